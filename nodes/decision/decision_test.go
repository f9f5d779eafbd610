package decision

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

// rig is the decision node alone. Its test runs in a synctest bubble.
type rig struct {
	*nodetest.Graph
	t          *testing.T
	decision   *nodetest.Running
	activities *nodetest.Inbox[*msgs.MotorActivity]
	choices    *nodetest.Inbox[*msgs.Choice]
	plans      *nodetest.Inbox[*msgs.Plan]
}

func withRig(t *testing.T, test func(*testing.T, *rig), parameters ...string) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		r := &rig{
			Graph: g, t: t,
			activities: nodetest.Listen[msgs.MotorActivity](g, protocol.MotorActivity),
			choices:    nodetest.Listen[msgs.Choice](g, protocol.Choice),
			plans:      nodetest.Listen[msgs.Plan](g, protocol.Plan),
		}
		r.decision = g.Start(Node, arguments(parameters...)...)
		test(t, r)
	})
}

func arguments(parameters ...string) (rosArgs []string) {
	for _, parameter := range parameters {
		rosArgs = append(rosArgs, "-p", parameter)
	}
	return rosArgs
}

// answers publishes a situation, and returns the activities that follow at once.
func (r *rig) answers(s *msgs.Situation) []*msgs.MotorActivity {
	r.Publish(protocol.Situation, s)
	synctest.Wait()
	return r.activities.Drain()
}

func (r *rig) wantLog(text string) {
	r.t.Helper()
	if !strings.Contains(r.Logs(), text) {
		r.t.Errorf("the log lacks %q", text)
	}
}

func leadsTo(activity string, features ...string) msgs.Prediction {
	return msgs.Prediction{MotorFeatures: []string{activity, "Move"}, Features: features, Confidences: slices.Repeat([]float64{1}, len(features))}
}

// fork has a good move, a bad one and an unknown one.
func fork(run uint32, step uint64) *msgs.Situation {
	return &msgs.Situation{Run: run, Step: step, Features: []string{"Fork"}, Predictions: []msgs.Prediction{
		leadsTo("Bad", "KO"), leadsTo("Good", "OK"), leadsTo("Unknown"),
	}}
}

func TestASituationGetsAChoiceAndAnActivity(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.Publish(protocol.Situation, fork(7, 3))
		if a := r.activities.Next(); a.Run != 7 || a.Step != 4 || !slices.Equal(a.Features, []string{"Good", "Move"}) {
			t.Errorf("the activity is %+v", a)
		}
		if c := r.choices.Next(); c.Run != 7 || c.Step != 4 || c.Mode != "exploitation" || !slices.Equal(c.Prediction.Features, []string{"OK"}) {
			t.Errorf("the choice is %+v", c)
		}
	}, "exploration_share:=0")
}

func TestWhatIsSoughtIsAParameter(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		if got := r.answers(fork(1, 0))[0].Features[0]; got != "Bad" {
			t.Errorf("it chose %s", got)
		}
	}, "exploration_share:=0", "seek:=KO", "avoid:=OK")
}

func TestARepeatGetsTheSameAnswerAndNoNewChoice(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		first := r.answers(fork(1, 0))
		require.NoError(t, nodetest.Set(r.Graph, "decision", "exploration_share", 1.0))
		if again := r.answers(fork(1, 0)); len(again) != 1 || again[0].Step != 1 || !slices.Equal(again[0].Features, first[0].Features) {
			t.Errorf("the repeat got %+v, after %+v", again, first[0])
		}
		if choices := r.choices.Drain(); len(choices) != 1 {
			t.Errorf("there were %d choices", len(choices))
		}
	}, "exploration_share:=0")
}

func TestStaleSituationsAreDropped(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		for _, c := range []struct {
			why     string
			run     uint32
			step    uint64
			answers int
		}{
			{"the first", 1, 5, 1}, {"an earlier step", 1, 4, 0}, {"a gap", 1, 9, 1}, {"a new run", 2, 0, 1}, {"an ended run", 1, 10, 0},
		} {
			if got := r.answers(fork(c.run, c.step)); len(got) != c.answers {
				t.Errorf("%s got %d answers, want %d", c.why, len(got), c.answers)
			}
		}
		r.wantLog("dropped a stale message on situation")
	})
}

func TestMalformedSituationsAreDropped(t *testing.T) {
	for cause, spoil := range map[string]func(*msgs.Situation){
		"names no run":                 func(s *msgs.Situation) { s.Run = 0 },
		"has no predictions":           func(s *msgs.Situation) { s.Predictions = nil },
		"names no activity":            func(s *msgs.Situation) { s.Predictions[2].MotorFeatures = nil },
		"a label is empty":             func(s *msgs.Situation) { s.Predictions[2].MotorFeatures = []string{""} },
		"1 features but 0 confidences": func(s *msgs.Situation) { s.Predictions[1].Confidences = nil },
	} {
		t.Run(cause, func(t *testing.T) {
			withRig(t, func(t *testing.T, r *rig) {
				spoilt := fork(1, 0)
				spoil(spoilt)
				if got := r.answers(spoilt); len(got) > 0 {
					t.Errorf("it was answered with %+v", got[0])
				}
				r.wantLog(cause)
				if got := r.answers(fork(1, 0)); len(got) != 1 {
					t.Errorf("the same step, sound, got %d answers", len(got))
				}
			})
		})
	}
}

func TestExplorationShareChangesInARun(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		step := uint64(0)
		for _, c := range []struct {
			share float64
			want  string
		}{{1, "Unknown"}, {0, "Good"}, {1, "Unknown"}} {
			require.NoError(t, nodetest.Set(r.Graph, "decision", "exploration_share", c.share))
			if nodetest.Set(r.Graph, "decision", "exploration_share", 1.5) == nil {
				t.Error("a share of 1.5 was accepted")
			}
			for end := step + 20; step < end; step++ {
				if got := r.answers(fork(1, step))[0].Features[0]; got != c.want {
					t.Fatalf("with a share of %v it chose %s", c.share, got)
				}
			}
		}
	})
}

func TestBadParametersAreRefused(t *testing.T) {
	for parameter, want := range map[string]string{
		"avoid:=OK":            `"avoid": "OK" is also sought`,
		"search_limit:=-1":     "from 0 to 16384",
		"retry_after:=-1":      "from 0 to",
		"costs:=NE":            `"costs": "NE" is not an activity and its cost`,
		"costs:=N=1,N=2":       `"N" has two costs`,
		"costs:=N=0":           `"costs": "N" costs 0`,
		"costs:=N=nan":         `"costs": "N" costs NaN`,
		"goal:=OK,,Sound":      `"goal": a label is empty`,
		`goal:="['OK']"`:       "leave out the ''",
		`goal:="'#12'"`:        "leave out the ''",
		"exploration_share:=2": "from 0 to 1",
	} {
		if err := nodetest.New(t).Refusal(Node, "-p", parameter); !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %q, want %q in it", parameter, err, want)
		}
	}
}

func TestWithObjectsAGoalMustBeSoundAtoms(t *testing.T) {
	info := &msgs.MemoryInfo{Activities: []string{"pick(?)"}}
	withRig(t, func(t *testing.T, r *rig) {
		r.Publish(protocol.MemoryInfo, info)
		for goal, cause := range map[string]string{"not lies(?x,desk)": "", "lies(cup": "has a ( with no )"} {
			var response msgs.SetGoalResponse
			r.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: []string{goal}}, &response)
			require.Equal(t, cause == "", response.Success)
			require.Contains(t, response.Message, cause)
		}
	}, "costs:=pick(?)=2")
	for parameter, cause := range map[string]string{"goal:=lies(cup,desk": `"goal"`, "avoid:=at(": `"avoid"`, "costs:=pick=2": `"costs"`} {
		withRig(t, func(t *testing.T, r *rig) {
			r.Publish(protocol.MemoryInfo, info)
			require.ErrorContains(t, r.decision.Wait(), cause)
		}, parameter)
	}
}

func TestWithObjectsEveryChoiceIsThePlanners(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
			protocol.ServeChoose(n, func(*msgs.ChooseRequest) *msgs.ChooseResponse {
				return &msgs.ChooseResponse{Success: true, Prediction: leadsTo("pick(pen)")}
			})
			return nil
		}})
		sample := msgs.Prediction{MotorFeatures: []string{"pick(cup)", "pick(?)"}}
		for step, predictions := range [][]msgs.Prediction{{leadsTo("wait"), sample}, nil} {
			answers := r.answers(&msgs.Situation{Run: 1, Step: uint64(step), Predictions: predictions})
			require.Len(t, answers, 1)
			require.Equal(t, "pick(pen)", answers[0].Features[0])
		}
	})
}
