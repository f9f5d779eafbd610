package snnagent_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// atlas is a memory that is written out. It gives the outcomes of the activities
// x, y and z from each situation: features, "" for no idea, or "!" for Failure.
// A final "?" makes an outcome less sure.
type atlas map[string][3]string

func (a atlas) PredictAll(situation []string, _ []snnagent.Prediction) (predictions []snnagent.Prediction, _ error) {
	for i, outcome := range a[strings.Join(slices.Sorted(slices.Values(situation)), " ")] {
		p, confidence := snnagent.Prediction{Activity: "xyz"[i : i+1]}, 0.9
		if sure, doubtful := strings.CutSuffix(outcome, "?"); doubtful {
			outcome, confidence = sure, 0.6
		}
		if outcome == "!" {
			p.Fails, p.FailureConfidence = true, confidence
		} else {
			p.Features = strings.Fields(outcome)
			p.Confidences = slices.Repeat([]float64{confidence}, len(p.Features))
		}
		predictions = append(predictions, p)
	}
	return predictions, nil
}

type predictorFunc func([]string) ([]snnagent.Prediction, error)

func (f predictorFunc) PredictAll(situation []string, _ []snnagent.Prediction) ([]snnagent.Prediction, error) {
	return f(situation)
}

func deciderWithGoal(t *testing.T, policy snnagent.Policy, goal ...string) *snnagent.Decider {
	decider := must(snnagent.NewDecider(policy, 1))(t)
	require.NoError(t, decider.SetGoal(goal...))
	return decider
}

// wantPlan makes a choice, and compares the plan's activities, or else its status.
func wantPlan(t *testing.T, decider *snnagent.Decider, step uint64, situation string, memory snnagent.Predictor, want string) {
	t.Helper()
	choice := must(decider.Choose(step, strings.Fields(situation), memory))(t)
	plan, got := decider.Plan(), ""
	for _, move := range plan.Moves {
		got += move.Activity
	}
	switch {
	case plan.Status != snnagent.PlanFollowing:
		got += string(plan.Status)
	case choice.Mode != snnagent.Planning || !strings.HasPrefix(got, choice.Prediction.Activity):
		t.Errorf("step %d: the choice %+v is not the first move of %q", step, choice, got)
	}
	if plan.Status == snnagent.PlanExploring && choice.Mode != snnagent.Exploration {
		t.Errorf("step %d: with no way known the mode is %s", step, choice.Mode)
	}
	if got != want {
		t.Errorf("step %d, from [%s]: the plan is %q, want %q", step, situation, got, want)
	}
}

func TestWhichWayIsPlanned(t *testing.T) {
	for name, c := range map[string]struct {
		memory     atlas
		goal, want string
	}{
		"the fewest moves, though less sure": {atlas{"a": {"b", "c?"}, "b": {"c"}, "c": {"g"}}, "g", "yx"},
		"the surer of two ways to one place": {atlas{"a": {"b?", "c"}, "b": {"g"}, "c": {"", "g"}}, "g", "yy"},
		"the surer of two places":            {atlas{"a": {"g h?", "g i"}}, "g", "y"},
		"all the goal's features at once":    {atlas{"a": {"g", "h", "b"}, "b": {"g h i"}}, "g h", "zx"},
		"round what fails":                   {atlas{"a": {"!", "b"}, "b": {"g"}}, "g", "yx"},
		"round what is avoided":              {atlas{"a": {"KO", "b"}, "KO": {"g"}, "b": {"c"}, "c": {"g"}}, "g", "yxx"},
		"never through what is avoided":      {atlas{"a": {"KO"}, "KO": {"g"}}, "g", "exploring"},
		"to a harmless end, though further":  {atlas{"a": {"KO g", "b"}, "b": {"g"}}, "g", "yx"},
		"to an avoided end if need be":       {atlas{"a": {"b", "KO g"}, "b": {"KO g h"}}, "g", "y"},
		"not through the unknown":            {atlas{"a": {""}, "": {"g"}}, "g", "exploring"},
		"not for ever in a circle":           {atlas{"a": {"a", "b"}, "b": {"a"}}, "g", "exploring"},
		"nowhere if the goal holds":          {atlas{"a": {"b"}, "b": {"a"}}, "a", "reached"},
	} {
		t.Run(name, func(t *testing.T) {
			wantPlan(t, deciderWithGoal(t, snnagent.DefaultPolicy(), strings.Fields(c.goal)...), 1, "a", c.memory, c.want)
		})
	}
	wantPlan(t, deciderWithGoal(t, snnagent.DefaultPolicy(), "g"), 1, "KO", atlas{"KO": {"g"}}, "x")
}

func TestAPlanIsFollowedWithNoFurtherSearch(t *testing.T) {
	world, questions := atlas{"a": {"b c"}, "b c": {"", "d"}, "d": {"", "", "g"}, "g": {"KO", "OK"}}, 0
	memory := predictorFunc(func(situation []string) ([]snnagent.Prediction, error) {
		questions++
		return world.PredictAll(situation, nil)
	})
	policy := snnagent.DefaultPolicy()
	policy.ExplorationShare = 0
	decider := deciderWithGoal(t, policy, "g")
	wantPlan(t, decider, 1, "a", memory, "xyz")
	decider.Plan().Moves[0].Features[0] = "scribbled on a copy"
	questions = 0
	wantPlan(t, decider, 2, "c b", memory, "yz")
	wantPlan(t, decider, 3, "d", memory, "z")
	wantPlan(t, decider, 4, "g", memory, "reached")
	if questions != 3 {
		t.Errorf("three steps asked the memory %d times", questions)
	}
	if choice := must(decider.Choose(5, []string{"a"}, memory))(t); choice.Mode != snnagent.Exploitation {
		t.Errorf("after the goal the mode is %s, and not the policy's", choice.Mode)
	}
}

func TestWhatMakesItPlanAgain(t *testing.T) {
	begin := func() (*snnagent.Decider, atlas) {
		memory := atlas{"a": {"b"}, "b": {"c", "d?"}, "c": {"g"}, "d": {"", "g"}}
		decider := deciderWithGoal(t, snnagent.DefaultPolicy(), "g")
		wantPlan(t, decider, 1, "a", memory, "xxx")
		return decider, memory
	}
	t.Run("a surprise", func(t *testing.T) {
		decider, memory := begin()
		wantPlan(t, decider, 2, "d", memory, "y")
		wantPlan(t, decider, 3, "lost", memory, "exploring")
		wantPlan(t, decider, 4, "c", memory, "x")
	})
	t.Run("a changed prediction", func(t *testing.T) {
		decider, memory := begin()
		memory["b"] = [3]string{"!", "d"}
		wantPlan(t, decider, 2, "b", memory, "yy")
	})
	t.Run("something new to avoid", func(t *testing.T) {
		decider, memory := begin()
		policy := snnagent.DefaultPolicy()
		policy.Avoid = []string{"c"}
		require.NoError(t, decider.SetPolicy(policy))
		wantPlan(t, decider, 2, "b", memory, "yy")
	})
	t.Run("another goal, or none", func(t *testing.T) {
		decider, memory := begin()
		for _, c := range []struct{ goal, want string }{{"d", "y"}, {"", "none"}} {
			require.NoError(t, decider.SetGoal(strings.Fields(c.goal)...))
			wantPlan(t, decider, 2, "b", memory, c.want)
		}
	})
}

func TestAMemoryThatCannotLearnDoesNotTrapTheAgent(t *testing.T) {
	memory := atlas{"a": {"g", "b"}, "b": {"g"}} // but x leaves the agent at a
	decider := deciderWithGoal(t, snnagent.DefaultPolicy(), "g")
	wantPlan(t, decider, 1, "a", memory, "x")
	wantPlan(t, decider, 2, "a", memory, "x")
	wantPlan(t, decider, 3, "a", memory, "yx")
	wantPlan(t, decider, 101, "a", memory, "yx")
	wantPlan(t, decider, 103, "a", memory, "x") // the door may be open by now
}

func TestSeeingMoreThanWasExpectedIsNoDeviation(t *testing.T) {
	memory := atlas{"a": {"b"}, "b": {"g"}, "b c": {"a"}}
	decider := deciderWithGoal(t, snnagent.DefaultPolicy(), "g")
	for step := uint64(1); step < 8; step += 2 {
		wantPlan(t, decider, step, "a", memory, "xx")
		wantPlan(t, decider, step+1, "b c", memory, "xxx")
	}
}

func TestTheSearchIsBounded(t *testing.T) {
	policy := snnagent.DefaultPolicy()
	policy.SearchLimit = 10
	for goal, want := range map[string]string{"9": "xxxxxxxxx", "10": "cut_short"} {
		questions := 0
		endless := predictorFunc(func(situation []string) ([]snnagent.Prediction, error) {
			questions++
			next := strconv.Itoa(must(strconv.Atoi(situation[0]))(t) + 1)
			return atlas{situation[0]: {next}}.PredictAll(situation, nil)
		})
		wantPlan(t, deciderWithGoal(t, policy, goal), 1, "0", endless, want)
		if questions > 1+policy.SearchLimit {
			t.Errorf("the search for %s asked %d times", goal, questions)
		}
	}
}

// flakyMemory asks for leave before each answer.
type flakyMemory struct {
	memory *snnagent.Memory
	leave  func() error
}

func (f flakyMemory) PredictAll(situation []string, reuse []snnagent.Prediction) ([]snnagent.Prediction, error) {
	if err := f.leave(); err != nil {
		return nil, err
	}
	return f.memory.PredictAll(situation, reuse)
}

func (f flakyMemory) Imagine(query snnagent.Query, reuse []snnagent.Imagined) ([]snnagent.Imagined, error) {
	if err := f.leave(); err != nil {
		return nil, err
	}
	return f.memory.Imagine(query, reuse)
}

func TestAChoiceThatIsRetriedIsTheSame(t *testing.T) {
	forEachRule(t, testRetriedChoices)
}

func testRetriedChoices(t *testing.T, rule snnagent.Plasticity) {
	trace := func(failEvery int) (choices []string) {
		memory, world, questions := newMemory(t, rule, 1), gridworld.Paper().New(1), 0
		flaky := flakyMemory{memory, func() error {
			questions++
			if questions%failEvery == 0 {
				return errors.New("no answer")
			}
			return nil
		}}
		decider := deciderWithGoal(t, snnagent.DefaultPolicy())
		for step := range uint64(400) {
			if step%8 == 0 {
				require.NoError(t, decider.SetGoal(fmt.Sprint("#", step%25)))
			}
			before := slices.Clone(world.Sense())
			choice, err := decider.Choose(step+1, before, flaky)
			if err != nil {
				choice = must(decider.Choose(step+1, before, memory))(t)
			}
			failed := must(world.Move(choice.Prediction.Activity))(t)
			learn(t, memory, snnagent.Experience{Before: before, Activity: choice.Prediction.Activity, Failed: failed, After: world.Sense()})
			choices = append(choices, fmt.Sprint(choice, decider.Plan()))
		}
		return choices
	}
	if diff := cmp.Diff(trace(1<<30), trace(7)); diff != "" {
		t.Error(diff)
	}
}

func TestABadGoalChangesNothing(t *testing.T) {
	decider := deciderWithGoal(t, snnagent.DefaultPolicy(), "b", "a", "b")
	assert.ErrorContains(t, decider.SetGoal("a", ""), "goal: a label is empty")
	assert.ErrorContains(t, decider.SetGoal("a\nb"), "control character")
	assert.ErrorContains(t, decider.SetGoal(slices.Repeat([]string{"a"}, 257)...), "the limit is 256")
	if diff := cmp.Diff(snnagent.Plan{Goal: []string{"a", "b"}, Status: snnagent.PlanPending}, decider.Plan()); diff != "" {
		t.Error(diff)
	}
}

func TestImaginingMoreFeaturesThanFitIsADeadEnd(t *testing.T) {
	config := snnagent.DefaultConfig()
	config.FeatureNeurons = 4
	small := must(snnagent.NewMemory(config, 1))(t)
	memory := predictorFunc(func(situation []string) ([]snnagent.Prediction, error) {
		if err := small.Check(situation); err != nil {
			return nil, err
		}
		return atlas{"a": {"b c d", "e"}, "b c d": {"g"}, "e": {"f"}, "f": {"g"}}.PredictAll(situation, nil)
	})
	wantPlan(t, deciderWithGoal(t, snnagent.DefaultPolicy(), "g"), 1, "a", memory, "yxx")
}

func TestAnAgentThatKnowsNothingFindsItsGoal(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule snnagent.Plasticity) {
		for seed := range uint64(5) {
			decider, world := deciderWithGoal(t, snnagent.DefaultPolicy(), "#24"), gridworld.Paper().New(seed)
			agent := snnagent.NewAgent(newMemory(t, rule, seed), decider, world)
			for decider.Plan().Status != snnagent.PlanReached && world.Steps() < 2000 {
				live(t, agent, 1)
			}
			if !slices.Contains(world.Sense(), "#24") {
				t.Errorf("seed %d: after %d steps it is at %v", seed, world.Steps(), world.Sense())
			}
		}
	})
}

func TestARepeatedSearchAllocatesNothing(t *testing.T) {
	agent, memory, world := newAgent(t, snnagent.Evidence, 1)
	live(t, agent, 500)
	decider, here := deciderWithGoal(t, snnagent.DefaultPolicy(), "nowhere"), world.Sense()
	search := func() { must(decider.Choose(1, here, memory))(t) }
	if allocations := testing.AllocsPerRun(20, search); allocations > 0 {
		t.Errorf("a search allocates %v times", allocations)
	}
}
