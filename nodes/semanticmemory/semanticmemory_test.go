package semanticmemory

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// bench stands in for perception and motor.
type bench struct {
	*nodetest.Graph
	t           *testing.T
	situations  *nodetest.Inbox[*msgs.Situation]
	experiences *nodetest.Inbox[*msgs.Experience]
}

// withBench runs a test with a memory that has seen the porch at step 0 of run 7.
func withBench(t *testing.T, test func(*testing.T, bench), rosArgs ...string) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		b := bench{g, t, nodetest.Listen[msgs.Situation](g, protocol.Situation), nodetest.Listen[msgs.Experience](g, protocol.Experience)}
		g.Start(Node, rosArgs...)
		b.step(7, 0, "", "porch")
		test(t, b)
	})
}

func (b bench) see(run uint32, step uint64, features ...string) {
	b.Publish(protocol.Features, &msgs.FeatureSet{Run: run, Step: step, Features: features})
	synctest.Wait()
}

func (b bench) perform(run uint32, step uint64, activity string, result uint8) {
	b.Publish(protocol.Proprioception, &msgs.MotorActivity{Run: run, Step: step, Features: strings.Fields(activity), Result: result})
	synctest.Wait()
}

func (b bench) step(run uint32, step uint64, activity string, features ...string) {
	b.perform(run, step, activity, msgs.MotorActivityDone)
	b.see(run, step, features...)
}

func (b bench) wantLearned(want ...string) {
	b.t.Helper()
	var got []string
	for _, e := range b.experiences.Drain() {
		if e.Learned {
			got = append(got, strings.Join(slices.Concat(e.Before, []string{e.Activity}, e.After), " "))
		}
	}
	if !slices.Equal(got, want) {
		b.t.Errorf("learned %q, want %q", got, want)
	}
}

func TestAStepIsLearnedOnceWhicheverHalfComesFirst(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "N", "hall")
		b.see(7, 2, "kitchen")
		b.wantLearned("porch N hall")
		b.perform(7, 2, "E", msgs.MotorActivityDone)
		b.wantLearned("hall E kitchen")
		b.situations.Drain()

		b.step(7, 2, "E", "kitchen")
		b.step(7, 1, "N", "hall")
		b.wantLearned()
		if again := b.situations.Drain(); len(again) != 1 || again[0].Step != 2 || len(again[0].Predictions) != 8 {
			t.Errorf("a repeat and a stale step got %+v", again)
		}
		b.AwaitLog("stale")
	})
}

func TestAStepIsNotLearnedAcrossAGapARunOrAnInterruption(t *testing.T) {
	withBench(t, func(_ *testing.T, b bench) {
		b.step(7, 2, "N", "hall")
		b.step(8, 3, "N", "attic")
		b.step(7, 3, "N", "cellar")
		b.perform(8, 4, "E", msgs.MotorActivityInterrupted)
		b.see(8, 4, "stairs")
		b.wantLearned()
		b.step(8, 5, "S", "hall")
		b.wantLearned("stairs S hall")
	})
}

func TestMalformedAndStrayMessagesDoNotHoldUpTheStep(t *testing.T) {
	withBench(t, func(_ *testing.T, b bench) {
		b.see(7, 1, "")
		b.perform(7, 1, "Up", msgs.MotorActivityDone)
		b.perform(7, 1, "", msgs.MotorActivityDone)
		b.perform(7, 1, "N", 9)
		b.step(0, 1, "N", "nowhere")
		b.see(7, 1, "hall")
		b.see(7, 1000, "future")
		b.see(99, 0, "other run")
		b.perform(7, 1, "N", msgs.MotorActivityDone)
		b.wantLearned("porch N hall")
		b.AwaitLog("a label is empty")
		b.AwaitLog("is not among the activities")
	})
}

func TestItSaysWhichHalfItWaitsFor(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		b.perform(7, 1, "N", msgs.MotorActivityDone)
		time.Sleep(6 * time.Second)
		if logs := b.Logs(); !strings.Contains(logs, "waiting for step 1") || !strings.Contains(logs, "/features") {
			t.Errorf("the log is %q", logs)
		}
	})
}

func TestLearningCanBeSwitchedOff(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		require.NoError(t, nodetest.Set(b.Graph, "semantic_memory", "learning", false))
		b.step(7, 1, "N", "hall")
		b.wantLearned()
		var concepts msgs.ListConceptsResponse
		b.Call(protocol.ListConcepts, &msgs.ListConceptsRequest{}, &concepts)
		if len(concepts.Concepts) > 0 {
			t.Errorf("it holds %+v", concepts)
		}
	})
}

func TestServicesAnswerFromTheMemory(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "N", "hall")
		b.step(7, 2, "E", "kitchen")
		predict := func(activity string) (response msgs.PredictResponse) {
			b.Call(protocol.Predict, &msgs.PredictRequest{Features: []string{"hall"}, Activity: activity}, &response)
			return response
		}
		laws := func() []msgs.Law {
			var response msgs.ListLawsResponse
			b.Call(protocol.ListLaws, &msgs.ListLawsRequest{}, &response)
			return response.Laws
		}
		const law = "[hall] + E -> [kitchen]"
		if r := predict("E"); !r.Success || !slices.Equal(r.Predictions[0].Features, []string{"kitchen"}) || r.Laws[0].Text != law {
			t.Errorf("one activity got %+v", r)
		}
		if r := predict(""); len(r.Predictions) != 8 || !slices.Equal(r.Predictions[1].MotorFeatures, []string{"NE", "Diag"}) {
			t.Errorf("all activities got %+v", r)
		}
		if r := predict("e"); r.Success || !strings.Contains(r.Message, `did you mean "E"`) {
			t.Errorf("an unknown activity got %+v", r)
		}
		if got := laws(); len(got) != 1 || got[0].Text != law {
			t.Errorf("the laws are %+v", got)
		}

		var saved, reset rosmsgs.TriggerResponse
		b.Call(protocol.SaveMemory, &rosmsgs.TriggerRequest{}, &saved)
		b.Call(protocol.ResetMemory, &rosmsgs.TriggerRequest{}, &reset)
		if saved.Success || !strings.Contains(saved.Message, "memory:=FILE") || !reset.Success || len(laws()) > 0 {
			t.Errorf("save got %+v, reset got %+v, and the laws are %+v", saved, reset, laws())
		}
	})
}

func TestSomeFeaturesAreCompleted(t *testing.T) {
	for _, rule := range []string{"paper", "evidence"} {
		withBench(t, func(t *testing.T, b bench) {
			for step := uint64(1); step < 40; step += 2 {
				b.step(7, step, "N", "hall", "cold")
				b.step(7, step+1, "S", "kitchen", "warm")
			}
			complete := func(features ...string) (response msgs.CompleteResponse) {
				b.Call(protocol.Complete, &msgs.CompleteRequest{Features: features}, &response)
				return response
			}
			if r := complete("warm"); !r.Success || !slices.Equal(label.Set(r.Features), []string{"kitchen", "warm"}) || len(r.Confidences) != 2 {
				t.Errorf("%s: warm got %+v", rule, r)
			}
			if r := complete("warm", ""); r.Success || !strings.Contains(r.Message, "empty") {
				t.Errorf("%s: an empty label got %+v", rule, r)
			}
		}, "-p", "plasticity:="+rule)
	}
}

func TestALawsMessageHasAllOfIt(t *testing.T) {
	law := snnagent.Law{
		Premise: []string{"Key"}, Unless: []string{"Dark"}, Exact: true, Motor: []string{"E"},
		Fails: true, Outcome: []string{"Open"}, Strength: 0.5, Neurons: []int{3},
	}
	want := []msgs.Law{{
		Premise: []string{"Key"}, Unless: []string{"Dark"}, Exact: true, Motor: []string{"E"},
		Fails: true, Outcome: []string{"Open"}, Strength: 0.5, Neurons: []uint32{3}, Text: "exactly [Key, not Dark] + E -> Failure",
	}}
	if diff := cmp.Diff(want, lawMessages([]snnagent.Law{law})); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyADetailedLawSaysWhatALawCannot(t *testing.T) {
	laws := []snnagent.Law{
		{Premise: []string{"a"}, Exact: true, Variant: 2, Motor: []string{"E"}, Outcome: []string{"b"}, Removes: []string{"a"}, Held: 3, Tried: 4},
		{Premise: []string{"b"}, Derived: true, Outcome: []string{"c"}},
	}
	want := []msgs.DetailedLaw{{
		Premise: []string{"a"}, Exact: true, Variant: 2, Motor: []string{"E"}, Outcome: []string{"b"}, Removes: []string{"a"}, Held: 3, Tried: 4,
		Neurons: []uint32{}, Text: "exactly [a] (place 2) + E -> [b]",
	}, {
		Premise: []string{"b"}, Derived: true, Outcome: []string{"c"}, Neurons: []uint32{}, Text: "[b] => [c]",
	}}
	if diff := cmp.Diff(want, detailedLaws(laws)); diff != "" {
		t.Error(diff)
	}
	if got := lawMessages(laws); len(got) > 0 {
		t.Errorf("the first release's message says %+v", got)
	}
}

func TestExplainGivesTheLawsBehindAPredictionOrAll(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "N", "hall")
		b.step(7, 2, "E", "kitchen")
		explain := func(activity string, features ...string) (response msgs.ExplainResponse) {
			b.Call(protocol.Explain, &msgs.ExplainRequest{Features: features, Activity: activity}, &response)
			return response
		}
		r := explain("E", "hall")
		if len(r.Laws) != 1 || r.Laws[0].Held != 1 || r.Prediction.MotorFeatures[0] != "E" || !slices.Equal(r.Prediction.Features, []string{"kitchen"}) {
			t.Errorf("one prediction got %+v", r)
		}
		if r := explain(""); len(r.Laws) != 2 {
			t.Errorf("all laws are %+v", r)
		}
		for cause, r := range map[string]msgs.ExplainResponse{"name an activity": explain("", "hall"), "no activity": explain("Up")} {
			if r.Success || !strings.Contains(r.Message, cause) {
				t.Errorf("got %+v, want %q", r, cause)
			}
		}
	}, "-p", "plasticity:=evidence")
}
