//go:build ros2

package ros2

import (
	"slices"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// At a step in 100 s, a loop that kept to the wall clock would never end this test.
func TestPaceAndStampsFollowSimulatedTime(t *testing.T) {
	t.Parallel()
	p := newProbe(t)
	feedback, commands := listen[msgs.ActuatorFeedback](p, protocol.ActuatorFeedback), listen[msgs.ActuatorCommand](p, protocol.ActuatorCommand)
	tick := p.advertise("clock", "rosgraph_msgs/msg/Clock")
	started := startNodes(p.Domain, rostest.RaceBinary(t), five, "use_sim_time:=true", "rate:=0.01", "start_paused:=true")

	var worldsTime int32
	rostest.Listen(p.Probe, protocol.Diagnostics, node.QoS{Depth: 100}, func(report *rosmsgs.DiagnosticArray) {
		if report.Status[0].HardwareID == "/gridworld" {
			worldsTime = report.Header.Stamp.Sec
		}
	})
	// holdAt keeps the clock at a time until the simulator has heard it, and the motor node has had to repeat the command of a step.
	holdAt := func(second int32, waiting uint64) {
		t.Helper()
		commands.messages = nil
		p.Until("the loop to stand still", func() bool {
			tick(&rosmsgs.Clock{Clock: msgs.Time{Sec: second}})
			commands.messages = slices.DeleteFunc(commands.messages, func(c *msgs.ActuatorCommand) bool { return c.Step < waiting })
			return worldsTime == second && len(commands.messages) >= 2
		})
		if step := commands.messages[len(commands.messages)-1].Step; step != waiting {
			t.Fatalf("at %d s the loop is at step %d, want %d", second, step, waiting)
		}
	}
	holdAt(1000, 1)
	p.pause(false)
	holdAt(1000, 2)
	holdAt(1099, 2)
	holdAt(1100, 3)
	holdAt(9000, 4) // a jump ahead makes up for no step
	holdAt(500, 4)  // after a jump back, the wait begins again
	holdAt(600, 5)

	moves := map[uint64]time.Time{}
	p.Until("the last move", func() bool {
		for _, f := range feedback.messages {
			moves[f.Step] = node.Time(f.Header.Stamp)
		}
		return !moves[4].IsZero()
	})
	for step, second := range map[uint64]int64{1: 1000, 2: 1100, 3: 9000, 4: 600} {
		if !moves[step].Equal(time.Unix(second, 0)) {
			t.Errorf("step %d was made at %d s, want %d", step, moves[step].Unix(), second)
		}
	}
	started.stop() // while time stands still
}
