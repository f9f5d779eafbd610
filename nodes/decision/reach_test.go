package decision

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// reach sends a goal from a new client of the given name.
func (r *rig) reach(name string, features ...any) (*nodetest.ActionClient, *nodetest.Goal) {
	client := r.ActionClient(name, protocol.Reach, msgs.ReachAction)
	goal := client.Send(cdr.Fields{"features": features})
	synctest.Wait()
	return client, goal
}

// wantEnd compares a goal's result as "outcome moves message".
func (r *rig) wantEnd(goal *nodetest.Goal, wantErr error, want string) {
	r.t.Helper()
	synctest.Wait()
	ended, result, err := goal.End()
	if got := fmt.Sprintf("%v %v %v", result["outcome"], result["moves"], result["message"]); !ended || !errors.Is(err, wantErr) || got != want {
		r.t.Errorf("ended: %v, with %q and %v; want %q and %v", ended, got, err, want, wantErr)
	}
}

func (r *rig) wantMove(s *msgs.Situation, want string) {
	r.t.Helper()
	var got []string
	for _, activity := range r.answers(s) {
		got = append(got, activity.Features[0])
	}
	if strings.Join(got, " ") != want {
		r.t.Errorf("at step %d the moves are %q, want %q", s.Step, got, want)
	}
}

func (r *rig) startMotor() {
	r.Start(node.Definition{Name: "motor", Setup: func(n *node.Node) error {
		protocol.BackUpGoal(n)
		return nil
	}})
}

func (r *rig) restart(parameters ...string) {
	r.t.Helper()
	synctest.Wait()
	require.NoError(r.t, r.decision.Stop())
	synctest.Wait()
	r.plans.Drain()
	r.decision = r.Start(Node, arguments(parameters...)...)
}

func TestReachTellsOfEachMoveAndOfTheEnd(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.startMemory(func() {})
		_, goal := r.reach("client", "p2")
		for step := range 3 {
			r.answers(corridor(uint64(step), step))
		}
		var got []string
		for _, f := range goal.Feedback() {
			got = append(got, fmt.Sprint(f["status"], " ", f["moves"], " ", f["situation"], " ", f["plan"]))
		}
		if want := []string{"pending 0 [] []", "following 0 [p0] [On On]", "following 1 [p1] [On]"}; !slices.Equal(got, want) {
			t.Errorf("the feedback is %q, want %q", got, want)
		}
		r.wantEnd(goal, nil, "1 2 reached the goal [p2]")
	})
}

func TestFeedbackIsRepeatedWhileTheAgentStandsStill(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		client, goal := r.reach("client", "p2")
		time.Sleep(2500 * time.Millisecond)
		client.Cancel()
		time.Sleep(time.Minute)
		if feedback := goal.Feedback(); len(feedback) != 3 || feedback[2]["status"] != "pending" {
			t.Errorf("the feedback is %v", feedback)
		}
	})
}

func TestReachSaysWhyAGoalEndedEarly(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		_, first := r.reach("first", "p1")
		_, second := r.reach("second", "p2")
		r.wantEnd(first, node.ErrAborted, "3 0 the goal [p2] took its place")
		r.setGoal()
		r.wantEnd(second, node.ErrAborted, "3 0 a call of decision/set_goal cleared the goal")
		client, third := r.reach("third", "p3")
		client.Cancel()
		r.wantEnd(third, node.ErrCanceled, "2 0 the goal was canceled")
		r.wantPlans("0 [] none", "0 [p1] pending", "0 [p2] pending", "0 [] none", "0 [p3] pending", "0 [] none")
	})
}

func TestARejectedGoalLeavesThePresentOneAlone(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		_, present := r.reach("client", "p0")
		for i, features := range [][]any{{}, {"p1", ""}} {
			_, goal := r.reach(fmt.Sprint("wrong", i), features...)
			if _, _, err := goal.End(); !errors.Is(err, node.ErrRejected) {
				t.Errorf("%q got %v", features, err)
			}
		}
		r.wantLog("it has no features")
		r.answers(corridor(0, 0))
		r.wantEnd(present, nil, "1 0 reached the goal [p0]")
	})
}

func TestAnAgentThatWaitsAtGoalsAlsoWaitsWhenOneIsCanceled(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startMemory(func() {})
		client, _ := r.reach("client", "p5")
		r.wantMove(corridor(0, 0), "On")
		client.Cancel()
		synctest.Wait()
		r.wantMove(corridor(1, 1), "")
	}, "wait_at_goal:=true")
}

func TestTheServicesGoalGoesOnAfterARestart(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startMemory(func() {})
		r.startMotor()
		r.setGoal("p3")
		r.restart("goal:=p0", "wait_at_goal:=true")
		r.wantMove(corridor(7, 2), "On")
		r.wantLog("going on with the goal [p3] from before the restart")
		r.wantMove(corridor(8, 3), "")
		r.restart("goal:=p0", "wait_at_goal:=true")
		r.wantMove(corridor(8, 3), "")
		r.restart("goal:=p1") // a goal that the user has changed is the newer one
		r.wantMove(corridor(8, 3), "Back")
	}, "goal:=p0", "wait_at_goal:=true")
}

func TestTheActionsClientIsToldOfAStop(t *testing.T) {
	withRig(t, func(_ *testing.T, r *rig) {
		r.startMotor()
		_, goal := r.reach("client", "p3")
		r.restart()
		r.wantEnd(goal, node.ErrAborted, "4 0 the decision node was stopped")
		r.wantPlans("0 [] none", "0 [] none")
	})
}

func TestARestartedNodeWaitsForTheBackupBeforeItMoves(t *testing.T) {
	for backup, want := range map[string]string{`{"Features": ["p0"]}`: "Back", "": "On", "{": "On"} {
		withRig(t, func(t *testing.T, r *rig) {
			r.startMemory(func() {})
			r.Start(node.Definition{Name: "motor", Setup: func(n *node.Node) error {
				out := node.Advertise[*rosmsgs.String](n, protocol.GoalBackup, protocol.Latched)
				n.After(time.Second, func() { out.Publish(&rosmsgs.String{Data: backup}) })
				return nil
			}})
			r.wantMove(corridor(7, 2), "")
			if got := r.activities.Next().Features[0]; got != want {
				t.Errorf("after the backup %q it chose %s", backup, got)
			}
		}, "seek:=p3", "exploration_share:=0")
	}
}

// No time passes while the test waits for the goal's feedback, and the memory never answers before that.
func TestAGoalIsAcceptedWhileASearchIsHeldUp(t *testing.T) {
	for name, start := range map[string]func(r *rig, hold func()){
		"choose": func(r *rig, hold func()) {
			r.startPlanner(func(request *msgs.ChooseRequest) *msgs.ChooseResponse { hold(); return goTo(request) })
		},
		"imagine": func(r *rig, hold func()) {
			r.serveImagine(func(*msgs.ImagineRequest) *msgs.ImagineResponse { hold(); return ring() })
		},
		"predict": func(r *rig, hold func()) { r.startMemory(hold) },
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, func(t *testing.T, r *rig) {
				asked, release := make(chan struct{}, 1024), make(chan struct{})
				start(r, func() {
					asked <- struct{}{}
					<-release
				})
				r.wantMove(corridor(0, 0), "")
				<-asked
				_, goal := r.reach("client", "p9")
				feedback := goal.Feedback()
				close(release)
				require.Len(t, feedback, 1)
				require.Equal(t, "planning", r.choices.Next().Mode)
				r.wantLog("found a way to the goal [p9]")
			}, "goal:=p5")
		})
	}
}
