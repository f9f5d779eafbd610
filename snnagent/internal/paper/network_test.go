package paper

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

func defaultParams() (params Params) {
	setting.SetDefaults(&params)
	return params
}

func compassShape(objects, actions int) network.Shape {
	shape := network.Shape{Features: 33, MotorFeatures: 10, Objects: objects, Actions: actions}
	for move := range 8 {
		shape.Activities = append(shape.Activities, []int{move, 8 + move%2})
	}
	return shape
}

// walk returns a random walk through the paper's story, and the groups of its features.
func walk(tb testing.TB, seed uint64, steps int, miss float64) (experiences []network.Experience, groups []network.Groups) {
	scenario := gridworld.Paper()
	scenario.Miss = miss
	world, rng, neurons := scenario.New(seed), random.New(seed, random.Trial, 0), map[string]int{}
	sense := func() (situation []int) {
		for _, label := range world.Sense() {
			if _, known := neurons[label]; !known {
				neurons[label], groups = len(groups), append(groups, 0)
				if label == "OK" || label == "KO" {
					groups[neurons[label]] = 1
				} else if strings.HasPrefix(label, "#") {
					groups[neurons[label]] = 2
				}
			}
			situation = append(situation, neurons[label])
		}
		slices.Sort(situation)
		return situation
	}
	for range steps {
		e := network.Experience{Before: sense(), Activity: rng.IntN(8)}
		var err error
		e.Failed, err = world.Move(world.Moves()[e.Activity])
		if err != nil {
			tb.Fatal(err)
		}
		if !e.Failed {
			e.After = sense()
		}
		experiences = append(experiences, e)
	}
	return experiences, groups
}

// twins are the network and the oracle, given the same life.
type twins struct {
	*Network
	oracle *oracle
}

func newTwins(params Params, shape network.Shape, seed uint64, groups []network.Groups) twins {
	tw := twins{New(params, shape, seed), newOracle(params, shape, seed)}
	for feature, g := range groups {
		tw.SetGroups(feature, g)
		tw.oracle.groups[feature] = g
	}
	return tw
}

// step teaches both, and returns any difference in what they predicted.
func (tw twins) step(e network.Experience) error {
	for activity, want := range tw.oracle.makeAStep(e) {
		outcome, got := tw.Predict(e.Before, activity), map[int]float64{}
		if outcome.Fails {
			got[failureI] = outcome.FailureConfidence
		}
		for _, expected := range outcome.Features {
			got[expected.Feature] = expected.Confidence
		}
		if !maps.Equal(got, want) {
			return fmt.Errorf("activity %d: predicted %v, want %v", activity, got, want)
		}
	}
	spikes := map[Spike]bool{}
	for _, s := range tw.QuerySpikes(e.Before, e.Activity) {
		if s.Tick >= 2 {
			spikes[s] = true
		}
	}
	if want := tw.oracle.queried[e.Activity]; !maps.Equal(spikes, want) {
		return fmt.Errorf("the query has the spikes %v, want %v", spikes, want)
	}
	tw.Learn(e)
	if tw.rng != tw.oracle.rng {
		return fmt.Errorf("learning %v drew other random numbers", e)
	}
	return nil
}

// compareState returns any difference in weights or ages, or a weight sum that is off.
func (tw twins) compareState() error {
	o := tw.oracle
	for s, want := range map[*synapses]matrix{tw.features: o.cnxLO, tw.departs: o.cnxOA1, tw.motors: o.cnxMA2, tw.outcomes: o.cnxOA3} {
		for target := range s.targets() {
			var links connections
			total := 0
			for source, row := range want {
				total += row[target]
				if row[target] > 0 {
					links = append(links, [2]int{source, row[target]})
				}
			}
			if got := s.export(target); !slices.Equal(got, links) || total != s.perTarget {
				return fmt.Errorf("neuron %d has %v, want %v with a sum of %d", target, got, links, s.perTarget)
			}
		}
	}
	for l, want := range map[*layer][]int{&tw.objects: o.lastSpikedO, &tw.actions: o.lastSpikedA} {
		for neuron, age := range want {
			if l.age(neuron) != int64(age) {
				return fmt.Errorf("neuron %d is %d steps old, want %d", neuron, l.age(neuron), age)
			}
		}
	}
	return nil
}

func checkWalk(t *testing.T, seed uint64, objects, actions, steps int, miss float64) {
	t.Run(fmt.Sprintf("seed %d, %d O, %d A, %d steps, miss %v", seed, objects, actions, steps, miss), func(t *testing.T) {
		t.Parallel()
		experiences, groups := walk(t, seed, steps, miss)
		tw := newTwins(defaultParams(), compassShape(objects, actions), seed, groups)
		for i, e := range experiences {
			err := tw.step(e)
			if err == nil && (i%100 == 0 || i == steps-1) {
				err = tw.compareState()
			}
			if err != nil {
				t.Fatalf("step %d: %v", i+1, err)
			}
		}
	})
}

func TestMatchesThePseudocodeInThePapersWorld(t *testing.T) {
	checkWalk(t, 1, 100, 400, 500, 0)
	checkWalk(t, 2, 30, 70, 2500, 0.1)
}

// Small layers and odd constants meet the ties and the empty sets that the paper's world does not.
func TestMatchesThePseudocodeUnderAnyInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(least, most int) int { return rapid.IntRange(least, most).Draw(t, "") }
		params := defaultParams()
		params.WiredFeatures, params.ObjectInitialAge, params.ActionInitialAge = between(1, 20), between(1, 50), between(1, 50)
		params.ObjectFiring, params.ObjectLearning, params.ObjectQuerying = between(1, 12), between(1, 8), between(1, 8)
		params.ActionFiring, params.ActionLearning, params.ActionQuerying = between(1, 10), between(1, 6), between(1, 10)
		params.FeatureThreshold, params.FailureThreshold = between(0, 60), between(0, 50)
		params.ObjectNoise, params.ActionNoise, params.ModulationMax = between(0, 4), between(0, 4), between(1, 16)
		params.ModulationMin = between(1, params.ModulationMax)
		params.ObjectThresholdMin, params.ActionSynapses = between(0, 31), between(1, 255)
		params.ActionLearningThreshold = between(0, 2*params.ActionSynapses)
		shape := compassShape(between(2, 40), between(2, 70))
		shape.Features = between(2, 40)
		groups := rapid.SliceOfN(rapid.SampledFrom([]network.Groups{0, 0, 1, 2, 3}), shape.Features, shape.Features).Draw(t, "groups")
		seed := rapid.Uint64().Draw(t, "seed")
		tw := newTwins(params, shape, seed, groups)

		situation := rapid.SliceOfNDistinct(rapid.IntRange(0, shape.Features-1), 0, min(6, shape.Features), rapid.ID)
		situations := rapid.SliceOfN(situation, 1, 30).Draw(t, "situations")
		for _, each := range situations {
			slices.Sort(each)
		}
		rng := random.New(seed, random.Trial, 0)
		for step := range 60 {
			if rng.Chance(0.03) {
				feature := rng.IntN(shape.Features)
				tw.Forget(feature)
				tw.oracle.forget(feature)
			}
			if rng.Chance(0.05) {
				feature, g := rng.IntN(shape.Features), network.Groups(rng.IntN(4))
				tw.SetGroups(feature, g)
				tw.oracle.groups[feature] = g
			}
			e := network.Experience{Before: situations[rng.IntN(len(situations))], Activity: rng.IntN(3), Failed: rng.Chance(0.2)}
			if !e.Failed {
				e.After = situations[rng.IntN(len(situations))]
			}
			if err := tw.step(e); err != nil {
				t.Fatalf("step %d: %v", step+1, err)
			}
		}
		require.NoError(t, tw.compareState())
	})
}

func live(n *Network, experiences []network.Experience) time.Duration {
	start := time.Now()
	for _, e := range experiences {
		for activity := range n.shape.Activities {
			n.Predict(e.Before, activity)
		}
		n.Learn(e)
	}
	return time.Since(start)
}

func BenchmarkTenTimesTheNeurons(b *testing.B) {
	experiences, _ := walk(b, 1, 7048, 0)
	var usual, tenfold time.Duration
	for b.Loop() {
		usual += live(New(defaultParams(), compassShape(100, 400), 1), experiences)
		tenfold += live(New(defaultParams(), compassShape(1000, 4000), 1), experiences)
	}
	b.ReportMetric(tenfold.Seconds()/usual.Seconds(), "times-the-time")
}
