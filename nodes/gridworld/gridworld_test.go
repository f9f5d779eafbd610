package gridworld

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// base is the simulator as a motor node sees it.
type base struct {
	*nodetest.Graph
	t        *testing.T
	running  *nodetest.Running
	feedback *nodetest.Inbox[*msgs.ActuatorFeedback]
	seen     *nodetest.Inbox[*msgs.Detections]
}

// withBase runs a test in a simulator that has opened run 7.
func withBase(t *testing.T, rosArgs string, test func(*testing.T, base)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		b := base{Graph: g, t: t}
		b.feedback, b.seen = nodetest.Listen[msgs.ActuatorFeedback](g, protocol.ActuatorFeedback), nodetest.Listen[msgs.Detections](g, protocol.Detections)
		b.running = g.Start(Node, strings.Fields(rosArgs)...)
		b.command(7, 0, "")
		b.wantAt("#12")
		test(t, b)
	})
}

func (b base) command(run uint32, step uint64, activity string) {
	b.Publish(protocol.ActuatorCommand, &msgs.ActuatorCommand{Run: run, Step: step, Activity: activity})
}

// wantAt checks the names of the boxes that were reported since the last check.
func (b base) wantAt(want ...string) {
	b.t.Helper()
	synctest.Wait()
	var got []string
	for _, d := range b.seen.Drain() {
		got = append(got, d.Labels[1])
	}
	if !slices.Equal(got, want) {
		b.t.Errorf("reported %q, want %q", got, want)
	}
}

func TestOnlyTheNextCommandMoves(t *testing.T) {
	withBase(t, "", func(t *testing.T, b base) {
		b.command(7, 1, "N")
		b.command(7, 1, "N")
		b.wantAt("#13", "#13")
		b.command(7, 0, "")
		b.command(7, 3, "N")
		b.command(0, 2, "N")
		b.wantAt()
		b.command(7, 2, "N")
		b.command(7, 3, "N")
		b.wantAt("#14", "#14")
		if all := b.feedback.Drain(); all[len(all)-1].Result != msgs.ActuatorFeedbackFailed {
			t.Errorf("the wall gave %+v", all[len(all)-1])
		}
		for _, text := range []string{"duplicate", "stale", "the step before it is not done"} {
			b.AwaitLog(text)
		}
	})
}

func TestARunThatIsUnknownOrOverMovesNothing(t *testing.T) {
	withBase(t, "", func(t *testing.T, b base) {
		b.command(8, 0, "")
		b.wantAt("#12")
		b.feedback.Drain()
		for _, stale := range []protocol.Tick{{Run: 7, Step: 1}, {Run: 7}, {Run: 9, Step: 1}} {
			b.command(stale.Run, stale.Step, "N")
			if f := b.feedback.Next(); f.Result != msgs.ActuatorFeedbackUnknownRun || f.Run != stale.Run {
				t.Errorf("%v got %+v", stale, f)
			}
		}
		b.command(8, 1, "E")
		b.wantAt("#17")
	})
}

func TestPauseStepAndRateHoldMovesBack(t *testing.T) {
	withBase(t, "-p start_paused:=true -p rate:=2", func(t *testing.T, b base) {
		b.command(7, 1, "N")
		b.command(7, 1, "N")
		b.wantAt()
		b.Call(protocol.StepOnce, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
		b.command(7, 2, "S")
		b.wantAt("#13")
		b.Call(protocol.Pause, &rosmsgs.SetBoolRequest{}, &rosmsgs.SetBoolResponse{})
		b.command(7, 3, "S")
		time.Sleep(499 * time.Millisecond)
		b.wantAt("#12")
		time.Sleep(time.Millisecond)
		b.wantAt("#11")
		b.command(7, 4, "S")
		require.NoError(t, nodetest.Set(b.Graph, "gridworld", "rate", 0.0))
		b.wantAt("#10")
	})
}

func TestItScoresEachPhaseAndEndsAfterItsLastStep(t *testing.T) {
	withBase(t, "-p steps:=2", func(t *testing.T, b base) {
		choose := func(step uint64, activity string, expected ...string) {
			b.Publish(protocol.Choice, &msgs.Choice{Run: 7, Step: step, Mode: "exploitation", Prediction: msgs.Prediction{
				MotorFeatures: []string{activity}, Features: expected, Confidences: make([]float64, len(expected)),
			}})
		}
		choose(1, "NE", "OK", "#18")
		b.command(7, 1, "NE")
		b.wantAt("#18")
		var applied msgs.ApplyChangeResponse
		b.Call(protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: "door opens"}, &applied)
		b.command(7, 2, "E")
		b.wantAt("#23")
		choose(2, "E", "KO") // after its move, as another topic may be
		synctest.Wait()
		b.command(7, 3, "E")
		if err := b.running.Wait(); err != nil || !applied.Success {
			t.Fatal(err, applied)
		}
		table := strings.Join(strings.Fields(b.Results()), " ")
		for _, row := range []string{"start 1-1 100.0% 100.0% 100.0% | 100.0% 0.0% 0.0%", "door opens 2-2 0.0% 50.0% 100.0% | 0.0% 100.0% 0.0%"} {
			if !strings.Contains(table, row) {
				t.Errorf("%q is not in\n%s", row, b.Results())
			}
		}
	})
}

func TestMarkersFollowTheAgentAndTheWorld(t *testing.T) {
	withBase(t, "", func(t *testing.T, b base) {
		scenes, agents := nodetest.Listen[rosmsgs.MarkerArray](b.Graph, "markers/world"), nodetest.Listen[rosmsgs.MarkerArray](b.Graph, "markers/agent")
		wallPoints := func() int {
			markers := scenes.Next().Markers
			return len(markers[slices.IndexFunc(markers, func(m rosmsgs.Marker) bool { return m.Ns == "walls" })].Points)
		}
		closed := wallPoints()
		agents.Next()
		b.command(7, 1, "NW")
		if at := agents.Next().Markers[0].Pose.Position; at.X != -1 || at.Y != 1 {
			t.Errorf("the agent is drawn at %+v", at)
		}
		b.Call(protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: "door opens"}, &msgs.ApplyChangeResponse{})
		if open := wallPoints(); closed-open != 3*2*2 {
			t.Errorf("the walls had %d points, and have %d with the door open", closed, open)
		}
	})
}

func TestAnAgentOfAnotherWorldIsToldWhatToChange(t *testing.T) {
	withBase(t, "", func(t *testing.T, b base) {
		b.command(7, 1, "Up")
		if err := b.running.Wait(); err == nil || !strings.Contains(err.Error(), "give semantic_memory those as its activities") {
			t.Errorf("got %v", err)
		}
	})
}
