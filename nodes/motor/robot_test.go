package motor_test

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

const tick = 50 * time.Millisecond

// robot is a perfect base with no timeout of its own, on an empty floor.
type robot struct {
	*nodetest.Graph
	t           *testing.T
	node        *nodetest.Running
	velocities  *nodetest.Inbox[*rosmsgs.TwistStamped]
	performed   *nodetest.Inbox[*msgs.MotorActivity]
	diagnostics *nodetest.Inbox[*rosmsgs.DiagnosticArray]

	now   time.Time // stands still except in pass
	pose  planar.Pose
	twist rosmsgs.Twist
	last  *msgs.MotorActivity
	// These may spoil a message. They return false if it is not to be sent.
	odometry func(*rosmsgs.Odometry) bool
	scan     func(*rosmsgs.LaserScan) bool
}

func withRobot(t *testing.T, parameters []string, test func(*testing.T, *robot)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		r := &robot{
			Graph: g, t: t, now: time.Now(),
			velocities:  nodetest.Listen[rosmsgs.TwistStamped](g, "cmd_vel"),
			performed:   nodetest.Listen[msgs.MotorActivity](g, protocol.Proprioception),
			diagnostics: nodetest.Listen[rosmsgs.DiagnosticArray](g, protocol.Diagnostics),
		}
		r.node = g.Start(motor.Node, arguments(parameters...)...)
		r.pass(time.Second)
		test(t, r)
	})
}

func arguments(parameters ...string) []string {
	all := []string{"-p", "base:=differential", "-p", "repeat_period:=60"}
	for _, parameter := range parameters {
		all = append(all, "-p", parameter)
	}
	return all
}

func (r *robot) pass(d time.Duration) {
	for range d / tick {
		now := msgs.Header{Stamp: node.Stamp(r.now)}
		sin, cos := math.Sincos(r.pose.Heading / 2)
		odometry := &rosmsgs.Odometry{Header: now, ChildFrameID: "base_link"}
		odometry.Pose.Pose.Position = rosmsgs.Point{X: r.pose.Position.X, Y: r.pose.Position.Y}
		odometry.Pose.Pose.Orientation, odometry.Twist.Twist = rosmsgs.Quaternion{Z: sin, W: cos}, r.twist
		if r.odometry == nil || r.odometry(odometry) {
			r.Publish("odom", odometry)
		}
		scan := &rosmsgs.LaserScan{Header: now, AngleIncrement: math.Pi / 18, RangeMin: 0.1, RangeMax: 3, Ranges: make([]float32, 36)}
		for i := range scan.Ranges {
			scan.Ranges[i] = 2
		}
		if r.scan == nil || r.scan(scan) {
			r.Publish("scan", scan)
		}
		r.Publish("/clock", &rosmsgs.Clock{Clock: now.Stamp})
		r.obey()
		time.Sleep(tick)
		r.now = r.now.Add(tick)
		r.pose.Position = r.pose.Place(planar.Vector{X: r.twist.Linear.X, Y: r.twist.Linear.Y}.Times(tick.Seconds()))
		r.pose.Heading += r.twist.Angular.Z * tick.Seconds()
		r.obey()
	}
}

// obey takes in what the node has sent, while no time passes.
func (r *robot) obey() {
	synctest.Wait()
	for _, velocity := range r.velocities.Drain() {
		r.twist = velocity.Twist
	}
	for _, performed := range r.performed.Drain() {
		r.last = performed
	}
}

func (r *robot) moving() bool {
	r.obey()
	return r.twist != rosmsgs.Twist{}
}

func (r *robot) until(what string, holds func() bool) {
	r.t.Helper()
	for start := time.Now(); !holds(); r.pass(tick) {
		if time.Since(start) > time.Minute {
			r.t.Fatalf("waited a minute for %s", what)
		}
	}
}

func (r *robot) setArmed(armed bool) (response rosmsgs.SetBoolResponse) {
	r.Call("motor/arm", &rosmsgs.SetBoolRequest{Data: armed}, &response)
	return response
}

// arm returns when the new run is open.
func (r *robot) arm() {
	r.t.Helper()
	r.obey()
	before := r.last.Run
	if response := r.setArmed(true); !response.Success {
		r.t.Fatal(response.Message)
	}
	r.until("a new run", func() bool { return r.last.Run != before })
}

func (r *robot) choose(activity string) {
	r.Publish(protocol.MotorActivity, &msgs.MotorActivity{Run: r.last.Run, Step: r.last.Step + 1, Features: []string{activity}})
}

// setOut returns with the robot well on its way east.
func (r *robot) setOut() {
	r.t.Helper()
	r.arm()
	r.choose("E")
	r.until("the robot to drive", func() bool { return r.pose.Position.X > 0.15 })
}

func (r *robot) expect(step uint64, result uint8, at planar.Vector) {
	r.t.Helper()
	r.until("the move to end", func() bool { return r.last.Step == step })
	if r.last.Result != result || r.pose.Position.Minus(at).Length() > 0.03 || r.moving() {
		r.t.Fatalf("the move ends with %+v at %v, and the wheels at %+v", r.last, r.pose.Position, r.twist)
	}
}

func (r *robot) expectStatus(part string, level uint8, text string) {
	r.t.Helper()
	r.pass(time.Second)
	all := r.diagnostics.Drain()
	for _, status := range all[len(all)-1].Status {
		if status.Name == "motor: "+part && status.Level == level && strings.Contains(status.Message, text) {
			return
		}
	}
	r.t.Errorf("%s does not say %q at level %d: %+v", part, text, level, all[len(all)-1].Status)
}
