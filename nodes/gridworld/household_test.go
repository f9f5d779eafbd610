package gridworld

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

// servant is a scripted agent in the house that ships.
type servant struct {
	base
	step  uint64
	goals chan string
}

func withServant(t *testing.T, rosArgs string, test func(*testing.T, *servant)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		s := &servant{base: base{Graph: g, t: t}, goals: make(chan string, 8)}
		s.feedback, s.seen = nodetest.Listen[msgs.ActuatorFeedback](g, protocol.ActuatorFeedback), nodetest.Listen[msgs.Detections](g, protocol.Detections)
		g.Start(node.Definition{Name: "decision", Setup: func(n *node.Node) error {
			node.Serve(n, protocol.SetGoal, func(request *msgs.SetGoalRequest) *msgs.SetGoalResponse {
				s.goals <- strings.Join(request.Features, " ")
				return &msgs.SetGoalResponse{Success: true}
			})
			return nil
		}})
		s.running = g.Start(Node, strings.Fields("-p world:=house "+rosArgs)...)
		s.command(7, 0, "")
		s.feedback.Next()
		s.seen.Next()
		test(t, s)
	})
}

// do makes moves that must all have one result, and returns what is seen after the last.
func (s *servant) do(activities string, want uint8) (seen []string) {
	s.t.Helper()
	for activity := range strings.FieldsSeq(activities) {
		s.step++
		s.command(7, s.step, activity)
		require.Equal(s.t, want, s.feedback.Next().Result, "step %d, %s", s.step, activity)
		seen = s.seen.Next().Labels
	}
	return seen
}

func (s *servant) takeChore(want string) (seen []string) {
	s.t.Helper()
	seen = s.do("close", msgs.ActuatorFeedbackInterrupted)
	require.Equal(s.t, want, <-s.goals)
	return seen
}

func TestChoresFollowEachOtherAndEndTheRun(t *testing.T) {
	withServant(t, "", func(t *testing.T, s *servant) {
		const fetch = "go(kitchen) go(larder) open pick(THING) go(kitchen) go(hall) go(study) go(desk) place"
		require.NotContains(t, s.takeChore("lies(cup,desk)"), "is_thing(apple)")
		s.do("pick(cup) go(desk)", msgs.ActuatorFeedbackFailed)
		s.do(strings.Replace(fetch, "THING", "cup", 1), msgs.ActuatorFeedbackDone)
		require.Subset(t, s.takeChore("lies(apple,desk)"), []string{"lies(apple,larder)", "closed(larder)"})
		s.do("go(study) go(hall) "+strings.Replace(fetch, "THING", "apple", 1), msgs.ActuatorFeedbackDone)
		s.takeChore("is_fruit(?x) lies(?x,table) not lies(pear,cabinet)")
		s.do("go(study) go(cabinet) open pick(pear) go(study) go(hall) go(kitchen) go(table) place", msgs.ActuatorFeedbackDone)
		s.command(7, s.step+1, "open")
		require.NoError(t, s.running.Wait())
		table := strings.Join(strings.Fields(s.Results()), " ")
		for _, row := range []string{"34 steps", "1 11 2 9 [lies(cup,desk)] 2 11 0 11 [lies(apple,desk)], after an apple is bought 3 9 0 9 [is_fruit"} {
			require.Contains(t, table, row)
		}
		require.NotContains(t, table, "NOT")
		require.Contains(t, s.Logs(), "chore 2 of 3 is done by go(study) go(hall) go(kitchen)")
	})
}

func TestAChoreIsGivenAgainToAnAgentThatWronglyTakesItForDone(t *testing.T) {
	withServant(t, "-p steps:=4", func(t *testing.T, s *servant) {
		s.takeChore("lies(cup,desk)")
		s.Publish(protocol.Plan, &msgs.Plan{Run: 7, Status: "none"}) // from before the chore
		s.do("go(study)", msgs.ActuatorFeedbackDone)
		s.Publish(protocol.Plan, &msgs.Plan{Run: 7, Step: 2, Status: "reached"})
		s.takeChore("lies(cup,desk)")
		s.do("go(hall)", msgs.ActuatorFeedbackDone)
		s.command(7, 5, "open")
		require.NoError(t, s.running.Wait())
		require.Regexp(t, `(?s)1 +2 +0 +9 +\[lies\(cup,desk\)\]: NOT DONE.*NOT BEGUN`, s.Results())
	})
}

func TestNoMoveGetsTheCreditForAChange(t *testing.T) {
	withServant(t, "-p chores:=false", func(t *testing.T, s *servant) {
		worlds := nodetest.Listen[msgs.World](s.Graph, protocol.World)
		s.do("go(study)", msgs.ActuatorFeedbackDone)
		worlds.Drain()
		s.Call(protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: "a pear is hidden"}, &msgs.ApplyChangeResponse{})
		require.Subset(t, s.do("go(hall)", msgs.ActuatorFeedbackInterrupted), []string{"at(study)", "lies(pear,cabinet)"})
		s.do("go(hall)", msgs.ActuatorFeedbackDone)
		require.Equal(t, msgs.Change{Name: "a pear is hidden", Applied: true, Step: 1}, worlds.Next().Changes[0])
		require.Empty(t, s.goals)
		s.command(7, 4, "N")
		require.ErrorContains(t, s.running.Wait(), "snnagent launch house world:=FILE")
	})
}

func TestAnAgentOfAnotherWorldIsRefusedBeforeItMoves(t *testing.T) {
	withServant(t, "", func(t *testing.T, s *servant) {
		s.Publish(protocol.MemoryInfo, &msgs.MemoryInfo{Activities: []string{"go(?is_room)", "N"}})
		require.ErrorContains(t, s.running.Wait(), `the activity "N"`)
	})
}
