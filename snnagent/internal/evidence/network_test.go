package evidence

import (
	"encoding/json"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

const testFeatures = 10

// drawNetwork returns one of a random size, mostly too small for its world.
func drawNetwork(rng *random.Source) *Network {
	var params Params
	setting.SetDefaults(&params)
	params.Proof, params.Synapses = 1+rng.IntN(4), 1+rng.IntN(6)
	return New(params, network.Shape{
		Features: testFeatures, MotorFeatures: 4, Objects: 2 + rng.IntN(60), Actions: 2 + rng.IntN(140),
		Activities: [][]int{{0, 3}, {1, 3}, {2}},
	})
}

// drawExperience follows laws of every kind, which have exceptions and change with the epoch.
func drawExperience(rng *random.Source, epoch int) network.Experience {
	e := network.Experience{Activity: rng.IntN(3)}
	for feature := range 6 {
		if rng.Chance(0.4) {
			e.Before = append(e.Before, feature)
		}
	}
	has := func(feature int) bool { return slices.Contains(e.Before, (feature+epoch)%6) }
	if e.Failed = e.Activity == 2 && has(0) || rng.Chance(0.01); e.Failed {
		return e
	}
	for feature, comes := range []bool{rng.Chance(0.2), has(1), has(2) && has(3), has(4) != has(5), e.Activity == 1, has(0) && e.Activity < 2} {
		if comes && !rng.Chance(0.01) {
			e.After = append(e.After, 4+feature)
		}
	}
	return e
}

func live(n *Network, rng *random.Source, steps int) {
	for range steps {
		if n.Learn(drawExperience(rng, int(n.now/700))); rng.Chance(0.003) {
			n.Forget(rng.IntN(testFeatures))
		}
	}
}

func encode(tb testing.TB, n *Network) []byte {
	data, err := json.Marshal(n.State())
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func restore(like *Network, data []byte) (*Network, error) {
	n := New(like.params, like.shape)
	return n, n.Restore(func(state any) error { return json.Unmarshal(data, state) })
}

// Restore builds the index afresh, so this also proves the one that learning keeps up.
func TestARestoredNetworkGoesOnAsTheOriginal(t *testing.T) {
	for seed := range uint64(40) {
		rng := random.New(seed, random.Trial, 0)
		original := drawNetwork(&rng)
		for range 8 {
			restored, err := restore(original, encode(t, original))
			if err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, original.now, err)
			}
			if !reflect.DeepEqual(restored.index, original.index) {
				t.Fatalf("seed %d, step %d: the index does not follow from the neurons", seed, original.now)
			}
			same := rng
			live(restored, &same, 200)
			if live(original, &rng, 200); !slices.Equal(encode(t, restored), encode(t, original)) {
				t.Fatalf("seed %d: they have parted by step %d", seed, original.now)
			}
		}
	}
}

func TestNothingRecallsAForgottenFeature(t *testing.T) {
	for seed := range uint64(20) {
		rng := random.New(seed, random.Trial, 0)
		n, feature := drawNetwork(&rng), int(seed%testFeatures)
		live(n, &rng, 600)
		n.Forget(feature)
		for _, law := range n.Laws() {
			if slices.Contains(slices.Concat(law.Premise, law.Unless, law.Outcome), feature) {
				t.Errorf("seed %d: %+v has the feature %d", seed, law, feature)
			}
		}
	}
}

func TestLearningAllocatesNothingWhenThePoolsAreFull(t *testing.T) {
	rng := random.New(1, random.Trial, 0)
	n, experiences := drawNetwork(&rng), make([]network.Experience, 1500)
	for i := range experiences {
		experiences[i] = drawExperience(&rng, i/700)
	}
	allocations := testing.AllocsPerRun(1, func() {
		for _, e := range experiences {
			n.Predict(e.Before, e.Activity)
			n.Learn(e)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func smallTrainedNetwork() *Network {
	rng := random.New(1, random.Trial, 0)
	drawn := drawNetwork(&rng)
	drawn.shape.Objects, drawn.shape.Actions, drawn.params.Proof = 16, 20, 1
	n := New(drawn.params, drawn.shape)
	live(n, &rng, 300)
	return n
}

// exercise fails if a state is accepted that the network cannot live on from.
func exercise(t *testing.T, like *Network, data []byte) (accepted bool) {
	n, err := restore(like, data)
	if err != nil {
		return false
	}
	rng := random.New(2, random.Trial, 0)
	for range 30 {
		e := drawExperience(&rng, 0)
		for _, law := range n.Explain(e.Before, e.Activity) {
			if !(law.Strength > 0 && law.Strength <= 1) {
				t.Fatalf("%+v comes of %s", law, data)
			}
		}
		n.Learn(e)
	}
	if _, err := restore(like, encode(t, n)); err != nil && n.now <= maxSteps {
		t.Fatalf("%v, some steps after %s", err, data)
	}
	return true
}

func TestNoNumberOfAStateIsTrusted(t *testing.T) {
	n := smallTrainedNetwork()
	data := encode(t, n)
	if n.index.laws.count() == 0 || !exercise(t, n, data) {
		t.Fatalf("the state has no law, or is refused as it is: %s", data)
	}
	for _, number := range regexp.MustCompile(`-?\d+`).FindAllIndex(data, -1) {
		for _, value := range []int{-2, 0, 1, math.MaxInt} {
			changed := slices.Concat(data[:number[0]], []byte(strconv.Itoa(value)), data[number[1]:])
			if exercise(t, n, changed) && (value < 0 || value == math.MaxInt) {
				t.Errorf("it accepts %d after %s", value, data[max(0, number[0]-30):number[0]])
			}
		}
	}
}

func FuzzRestore(f *testing.F) {
	n := smallTrainedNetwork()
	f.Add(encode(f, n))
	f.Fuzz(func(t *testing.T, data []byte) { exercise(t, n, data) })
}
