package snnagent_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// testRoom1 scores the predictions of every move from every box of room 1.
func testRoom1(t *testing.T, memory *snnagent.Memory, world *gridworld.World) (tally score.Tally) {
	for _, box := range world.Boxes() {
		if world.Room(box) != "room 1" {
			continue
		}
		for _, p := range must(memory.PredictAll(world.Features(box), nil))(t) {
			arrival, failed, err := world.Outcome(box, p.Activity)
			require.NoError(t, err)
			tally.Add(p, failed, world.Features(arrival))
		}
	}
	return tally
}

func strangePlace(number, features int) (labels []string) {
	for i := range features {
		labels = append(labels, fmt.Sprintf("strange %d.%d", number, i))
	}
	return labels
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestOneExperienceIsEnough(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		memory, hall, kitchen := newMemory(t, rule, 1), []string{"hall"}, []string{"kitchen", "warm"}
		learn(t, memory,
			snnagent.Experience{Before: []string{"porch"}, Activity: "N", After: hall},
			snnagent.Experience{Before: hall, Activity: "W", Failed: true},
			snnagent.Experience{Before: hall, Activity: "E", After: kitchen})
		if got := must(memory.Predict(hall, "E"))(t); !slices.Equal(slices.Sorted(slices.Values(got.Features)), kitchen) {
			t.Errorf("east of the hall it expects %+v", got)
		}
		if got := must(memory.Predict(hall, "W"))(t); !got.Fails {
			t.Errorf("west of the hall it expects %+v", got)
		}
	})
}

// With no guard against it, the paper's rule keeps nothing.
func TestTwentyUnfamiliarPlacesDoNotEraseRoom1(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		for seed := range uint64(4) {
			agent, memory, world := newAgent(t, rule, seed)
			live(t, agent, 2048)
			before := testRoom1(t, memory, world)
			for place := range 20 {
				learn(t, memory, snnagent.Experience{Before: strangePlace(place, 3), Activity: "N", After: strangePlace(place+1, 3)})
			}
			after := testRoom1(t, memory, world)
			t.Logf("seed %d: %.0f/%.0f, then %.0f/%.0f", seed, before.HitRate(), before.Correctness(), after.HitRate(), after.Correctness())
			if after.HitRate() < 0.8*before.HitRate() || after.Correctness() < 0.8*before.Correctness() {
				t.Errorf("seed %d forgot room 1", seed)
			}
		}
	})
}

// renamed is a world in which every feature has another name.
type renamed struct{ *gridworld.World }

func (r renamed) Sense() (labels []string) {
	for _, label := range r.World.Sense() {
		labels = append(labels, "other "+label)
	}
	return labels
}

func TestATrainedMemoryLearnsAWorldWithNoLabelInCommon(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, memory, _ := newAgent(t, rule, 1)
		live(t, agent, 2048)
		policy := snnagent.DefaultPolicy()
		policy.Seek, policy.Avoid = []string{"other OK"}, []string{"other KO"}
		agent = snnagent.NewAgent(memory, must(snnagent.NewDecider(policy, 1))(t), renamed{gridworld.Paper().New(1)})
		live(t, agent, 1000)
		var tally score.Tally
		for range 500 {
			step := must(agent.Step())(t)
			tally.Add(step.Prediction, step.Failed, step.After)
		}
		if tally.HitRate() < 50 || tally.Correctness() < 50 {
			t.Errorf("hit rate %.0f, correctness %.0f", tally.HitRate(), tally.Correctness())
		}
	})
}

// It measures the heap, so it cannot run beside other tests.
func TestTenThousandLabelsDoNotGrowTheMemory(t *testing.T) {
	for _, rule := range snnagent.Plasticities() {
		memory := newMemory(t, rule, 1)
		visit := func(first, last int) {
			for place := first; place < last; place++ {
				learn(t, memory, snnagent.Experience{Before: strangePlace(place, 2), Activity: "E", After: strangePlace(place+1, 2)})
			}
		}
		visit(0, 500)
		before := heapInUse()
		visit(500, 5500)
		if grown := heapInUse() - before; grown > 32<<10 || len(memory.Vocabulary()) != memory.Config().FeatureNeurons {
			t.Errorf("%s grew by %d bytes, and holds %d labels", rule, grown, len(memory.Vocabulary()))
		}
	}
}

func TestARecycledNeuronLosesItsOldMeaning(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		config := snnagent.DefaultConfig()
		config.Plasticity, config.FeatureNeurons = rule, 4
		memory := must(snnagent.NewMemory(config, 1))(t)
		step := func(from, activity, to string) {
			learn(t, memory, snnagent.Experience{Before: []string{from}, Activity: activity, After: []string{to}})
		}
		for range 10 {
			step("home", "N", "old")
			step("old", "S", "home")
		}
		if got := must(memory.Predict([]string{"home"}, "N"))(t); !slices.Equal(got.Features, []string{"old"}) {
			t.Fatalf("it never learned the way: %+v", got)
		}
		// Failures bring in labels, and teach no way to them.
		for _, label := range []string{"a", "b", "home", "new"} {
			learn(t, memory, snnagent.Experience{Before: []string{label}, Activity: "E", Failed: true})
		}
		if got := memory.Vocabulary(); !slices.Equal(got, []string{"a", "b", "home", "new"}) {
			t.Fatalf("it holds %q", got)
		}
		if got := must(memory.Predict([]string{"home"}, "N"))(t); slices.Contains(got.Features, "new") {
			t.Errorf("the way to the old label leads to the new one: %+v", got)
		}
		if got := must(memory.Predict([]string{"new"}, "S"))(t); slices.Contains(got.Features, "home") {
			t.Errorf("the way from the old label leads from the new one: %+v", got)
		}
	})
}

// Loading a memory checks every weight sum and bound, so a reload after each life proves them.
func TestAnyInputLeavesASoundMemory(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		rapid.Check(t, func(rt *rapid.T) {
			config := snnagent.DefaultConfig()
			config.Plasticity, config.FeatureNeurons = rule, rapid.IntRange(8, 40).Draw(rt, "features")
			config.ObjectNeurons, config.ActionNeurons = rapid.IntRange(2, 30).Draw(rt, "objects"), rapid.IntRange(2, 30).Draw(rt, "actions")
			memory, err := snnagent.NewMemory(config, rapid.Uint64().Draw(rt, "seed"))
			situation := rapid.SliceOfN(rapid.StringMatching(`OK|KO|#?[a-z]`), 0, 4)
			for range rapid.IntRange(0, 60).Draw(rt, "steps") {
				if err == nil {
					err = memory.Learn(snnagent.Experience{
						Before: situation.Draw(rt, "before"), Activity: rapid.SampledFrom([]string{"N", "NE"}).Draw(rt, "activity"),
						Failed: rapid.Bool().Draw(rt, "failed"), After: situation.Draw(rt, "after"),
					})
				}
			}
			if err == nil {
				_, err = snnagent.UnmarshalMemory([]byte(bytesOf(t, memory)))
			}
			if err != nil {
				rt.Fatal(err)
			}
			for _, law := range memory.Laws() {
				if law.Strength <= 0 || law.Strength > 1 {
					rt.Fatalf("%v has a strength of %v", law, law.Strength)
				}
			}
		})
	})
}

func TestReadingAndTheOrderOfLabelsChangeNothing(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, original, _ := newAgent(t, rule, 3)
		twin := newMemory(t, rule, 3)
		shuffled := func(labels []string) []string {
			labels = slices.Concat(labels, labels[:1])
			slices.Reverse(labels)
			return labels
		}
		for i := range 400 {
			e := must(agent.Step())(t).Experience
			must(twin.Explain(e.After, "N"))(t)
			must(twin.PredictAll([]string{"OK", "never seen"}, nil))(t)
			if i%50 == 0 {
				twin.Laws()
				twin.Concepts()
				twin.Ages()
			}
			learn(t, twin, snnagent.Experience{Before: shuffled(e.Before), Activity: e.Activity, Failed: e.Failed, After: shuffled(e.After)})
		}
		if bytesOf(t, twin) != bytesOf(t, original) {
			t.Error("the two memories differ")
		}
	})
}

func TestAStepAllocatesNothing(t *testing.T) {
	for _, rule := range snnagent.Plasticities() {
		agent, _, _ := newAgent(t, rule, 1)
		live(t, agent, 5000)
		if allocations := testing.AllocsPerRun(20, func() { live(t, agent, 50) }); allocations > 0 {
			t.Errorf("%s allocates %v times in 50 steps", rule, allocations)
		}
	}
}

func TestABadExperienceIsRefusedWhole(t *testing.T) {
	memory, fine := newMemory(t, snnagent.Paper, 1), []string{"fine"}
	before := bytesOf(t, memory)
	for want, e := range map[string]snnagent.Experience{
		`no activity "ne"; did you mean "NE"?`: {Before: fine, Activity: "ne", After: fine},
		"before the move: a label is empty":    {Before: []string{""}, Activity: "N", After: fine},
		"control character":                    {Before: fine, Activity: "N", After: []string{"two\nlines"}},
		"not UTF-8":                            {Before: fine, Activity: "N", After: []string{"\xff"}},
		"257 bytes":                            {Before: fine, Activity: "N", After: []string{strings.Repeat("x", 257)}},
		"129 features at once":                 {Before: fine, Activity: "N", After: strangePlace(0, 129)},
	} {
		assert.ErrorContains(t, memory.Learn(e), want)
	}
	if bytesOf(t, memory) != before {
		t.Error("the memory changed")
	}
}

func TestAnEvidenceMemoryTakesAtMost2MB(t *testing.T) {
	world := testworld.Room(5, testworld.Everywhere).With(testworld.Sensors{Missed: 0.05, Blinking: 10})
	before := heapInUse()
	pupil := testworld.NewPupil(t, world, 1)
	pupil.Teach(6000) // which fills the store
	size := heapInUse() - before
	t.Logf("%d bytes after %d steps", size, pupil.Memory.Steps())
	if size > 2_000_000 {
		t.Fail()
	}
}

func TestAFewFeaturesRecallTheirConcept(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		agent, memory, _ := newAgent(t, rule, 1)
		live(t, agent, 2048)
		got := must(memory.Complete([]string{"#0"}))(t)
		if want := []string{"#0", "Cold", "OK", "SouthWall", "WestWall"}; !slices.Equal(slices.Sorted(slices.Values(got.Features)), want) {
			t.Errorf("got %+v, want %q", got, want)
		}
		if got := must(memory.Complete([]string{"never seen"}))(t); len(got.Features) > 0 {
			t.Errorf("a strange label recalled %+v", got)
		}
	})
}

func TestLearningAllocatesNothingWithFaultySensorsAndAFullStore(t *testing.T) {
	pupil := testworld.NewPupil(t, allFaults, 1)
	config := pupil.Memory.Config()
	config.ActionNeurons, config.Evidence.Experiences = 100, 500
	pupil.Memory = must(snnagent.NewMemory(config, 1))(t)
	pupil.Teach(600)
	var lessons []snnagent.Experience
	for range 1000 {
		lessons = append(lessons, pupil.Lesson())
	}
	// The first run is not counted. Were the second the same again, the faults would repeat, and seem to be none.
	next := func() {
		learn(t, pupil.Memory, lessons[:500]...)
		lessons = lessons[500:]
	}
	if allocations := testing.AllocsPerRun(1, next); allocations > 0 {
		t.Errorf("it allocates %v times in 500 steps", allocations)
	}
}
