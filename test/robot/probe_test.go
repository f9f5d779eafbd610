//go:build ros2

package robot

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestMain(m *testing.M) { rostest.Main(m) }

// probe is the person who watches the robot, and now and then pulls a plug.
type probe struct {
	*rostest.Probe
	t      *testing.T
	script transport.Publisher

	experiences []*msgs.Experience
	performed   map[protocol.Tick]*msgs.MotorActivity
	modes       map[protocol.Tick]string
	statuses    map[string]rosmsgs.DiagnosticStatus
}

func newProbe(t *testing.T) *probe {
	p := &probe{
		Probe: rostest.NewProbe(t), t: t,
		performed: map[protocol.Tick]*msgs.MotorActivity{}, modes: map[protocol.Tick]string{}, statuses: map[string]rosmsgs.DiagnosticStatus{},
	}
	p.script = p.advertise("/script", new(rosmsgs.String))
	rostest.Listen(p.Probe, protocol.Experience, protocol.Sending, func(e *msgs.Experience) { p.experiences = append(p.experiences, e) })
	rostest.Listen(p.Probe, protocol.Choice, protocol.Sending, func(c *msgs.Choice) { p.modes[protocol.Tick{Run: c.Run, Step: c.Step}] = c.Mode })
	rostest.Listen(p.Probe, protocol.Proprioception, protocol.Sending, func(a *msgs.MotorActivity) { p.performed[protocol.Tick{Run: a.Run, Step: a.Step}] = a })
	rostest.Listen(p.Probe, protocol.Diagnostics, node.QoS{Depth: 100}, func(d *rosmsgs.DiagnosticArray) {
		for _, status := range d.Status {
			p.statuses[status.Name] = status
		}
	})
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("after %d steps, the diagnostics were: %+v", len(p.experiences), p.statuses)
		}
	})
	return p
}

func (p *probe) advertise(topic string, kind transport.Message) transport.Publisher {
	publisher, err := p.Port.Advertise(topic, kind.ROSType(), protocol.Receiving)
	require.NoError(p.t, err)
	return publisher
}

func (p *probe) launch(arguments ...string) *rostest.Process {
	return p.Start(rostest.Binary(p.t), append([]string{"launch", "robot", "--transport", "ros2"}, arguments...)...)
}

func (p *probe) tell(command string) {
	p.t.Helper()
	p.Until("the robot to listen", func() bool { return p.script.Matched() > 0 })
	require.NoError(p.t, p.script.Publish(&rosmsgs.String{Data: command}))
}

// awaitSteps is patient for as long as the agent makes progress.
func (p *probe) awaitSteps(total int) {
	p.t.Helper()
	for len(p.experiences) < total {
		before := len(p.experiences)
		p.Until("the next step", func() bool { return len(p.experiences) > before })
	}
}

// awaitStatus waits for a part of a node to report a level, with a text in its message.
func (p *probe) awaitStatus(name string, level uint8, text string) rosmsgs.DiagnosticStatus {
	p.t.Helper()
	delete(p.statuses, name)
	p.Until(name+" to say "+text, func() bool {
		status, reported := p.statuses[name]
		return reported && status.Level == level && strings.Contains(status.Message, text)
	})
	return p.statuses[name]
}

// truth is what robot.py knows at its end.
type truth struct {
	Clearance    float64
	Speed        float64
	TurnRate     float64 `json:"turn_rate"`
	StoppedAfter float64 `json:"stopped_after"`
	// Cells has the time in nanoseconds at which the robot entered each, then x and y.
	Cells [][3]int64
}

// lastLine stops a robot, and decodes its last words.
func (p *probe) lastLine(robot *rostest.Process, into any) {
	p.t.Helper()
	lines := strings.Split(strings.TrimSpace(robot.Stop()), "\n")
	require.NoError(p.t, json.Unmarshal([]byte(lines[len(lines)-1]), into))
}

func succeeded(e *msgs.Experience) bool { return !e.Failed }

func (p *probe) stopRobot(robot *rostest.Process) (known truth) {
	p.t.Helper()
	p.lastLine(robot, &known)
	if known.Clearance <= 0 {
		p.t.Errorf("the robot went %.3f m into a wall", -known.Clearance)
	}
	return known
}

func (known truth) cellAt(t time.Time) (x, y int64) {
	for _, cell := range known.Cells {
		if cell[0] <= t.UnixNano() {
			x, y = cell[1], cell[2]
		}
	}
	return x, y
}
