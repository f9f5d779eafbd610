package room

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

const (
	shippedFile = "../../config/robot.yaml"

	fine    = rosmsgs.DiagnosticStatusOK
	warning = rosmsgs.DiagnosticStatusWarn
	fault   = rosmsgs.DiagnosticStatusError

	done        = msgs.MotorActivityDone
	failed      = msgs.MotorActivityFailed
	interrupted = msgs.MotorActivityInterrupted
)

// run is a robot with some nodes.
type run struct {
	*robot
	*nodetest.Graph
	t     *testing.T
	nodes *nodetest.Running

	velocities     *nodetest.Inbox[*rosmsgs.TwistStamped]
	proprioception *nodetest.Inbox[*msgs.MotorActivity]
	diagnostics    *nodetest.Inbox[*rosmsgs.DiagnosticArray]

	steps    []step
	statuses map[string]rosmsgs.DiagnosticStatus
	// onTick, if set, is called in every tick.
	onTick func()
}

// step is what the motor node reported, with the truth at that moment.
type step struct {
	*msgs.MotorActivity
	cell    cell
	touches int // so far
}

// simulate gives a test its robot, in simulated time. The odometry starts at zero, wherever the robot stands.
func simulate(t *testing.T, body robot, test func(*run)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		body.rng, body.odometry, body.pose = rand.New(rand.NewPCG(1, 2)), origin, cmp.Or(body.pose, origin)
		if body.walls == nil {
			body.walls = dividedRoom()
		}
		test(&run{
			robot: &body, Graph: g, t: t, statuses: map[string]rosmsgs.DiagnosticStatus{},
			velocities:     nodetest.Listen[rosmsgs.TwistStamped](g, "cmd_vel"),
			proprioception: nodetest.Listen[msgs.MotorActivity](g, protocol.Proprioception),
			diagnostics:    nodetest.Listen[rosmsgs.DiagnosticArray](g, protocol.Diagnostics),
		})
	})
}

// launch starts those nodes of the shipped launch file that keep accepts.
func (r *run) launch(keep func(node.Member) bool, parameters []string, arguments ...string) {
	r.t.Helper()
	file, err := launch.Find("robot")
	require.NoError(r.t, err)
	launcher := launch.Launcher{Nodes: nodes.All(), ReadFile: userfile.ReadFile, LookupEnv: os.LookupEnv}
	launched, err := launcher.Load(file, append([]string{"params_file:=" + shippedFile}, arguments...))
	require.NoError(r.t, err)
	var members []node.Member
	for _, n := range launched {
		if !keep(n.Member) {
			continue
		}
		for _, parameter := range parameters {
			if name, value, _ := strings.Cut(parameter, ":"); name == n.Name {
				n.RosArgs = append(n.RosArgs, "-p", name+":"+value)
			}
		}
		members = append(members, nodetest.Member(r.t, n.Definition, n.RosArgs...))
	}
	r.nodes, err = r.Launch(members...)
	require.NoError(r.t, err)
	r.pass(time.Second)
}

// startAgent takes launch arguments.
func (r *run) startAgent(arguments ...string) {
	r.launch(everyNode, nil, arguments...)
}

// startMotor leaves the choice of moves to the test. It takes parameters such as "radius:=0.2".
func (r *run) startMotor(parameters ...string) {
	var addressed []string
	for _, parameter := range parameters {
		addressed = append(addressed, "motor:"+parameter)
	}
	r.launch(func(m node.Member) bool { return m.Name == motor.Node.Name }, addressed)
}

func (r *run) pass(d time.Duration) {
	for range d / tick {
		if r.onTick != nil {
			r.onTick()
		}
		r.publish(r.Graph)
		time.Sleep(tick)
		r.listen()
		r.roll()
	}
}

func (r *run) listen() {
	synctest.Wait()
	for _, velocity := range r.velocities.Drain() {
		r.obey(velocity)
	}
	for _, p := range r.proprioception.Drain() {
		if n := len(r.steps); n == 0 || r.last().Run != p.Run || r.last().Step != p.Step {
			r.steps = append(r.steps, step{p, cellAt(r.pose.at), r.touches})
		}
	}
	for _, array := range r.diagnostics.Drain() {
		for _, status := range array.Status {
			r.statuses[status.Name] = status
		}
	}
}

func (r *run) last() step { return r.steps[len(r.steps)-1] }

func (r *run) until(what string, holds func() bool) {
	r.t.Helper()
	for start := time.Now(); !holds(); r.pass(tick) {
		if time.Since(start) > 2*time.Minute {
			r.t.Fatalf("waited two minutes for %s, with the robot at %.2f: %v", what, r.pose.at, r.troubles())
		}
	}
}

func (r *run) troubles() (messages []string) {
	for _, name := range slices.Sorted(maps.Keys(r.statuses)) {
		if status := r.statuses[name]; status.Level != fine {
			messages = append(messages, name+": "+status.Message)
		}
	}
	return messages
}

func (r *run) requestArming() (response rosmsgs.SetBoolResponse) {
	r.Call("motor/arm", &rosmsgs.SetBoolRequest{Data: true}, &response)
	return response
}

// arm returns when the robot stands at a centre.
func (r *run) arm() {
	r.t.Helper()
	if response := r.requestArming(); !response.Success {
		r.t.Fatal(response.Message)
	}
	r.awaitStep()
}

func (r *run) awaitStep() step {
	r.t.Helper()
	before := len(r.steps)
	r.until("the next step", func() bool { return len(r.steps) > before })
	return r.last()
}

func (r *run) choose(move string) {
	r.Publish(protocol.MotorActivity, &msgs.MotorActivity{Run: r.last().Run, Step: r.last().Step + 1, Features: []string{move}})
}

// setOut returns with the robot well on its way.
func (r *run) setOut(move string) {
	r.t.Helper()
	r.choose(move)
	r.until("the robot to drive", func() bool { return real(r.speed) > 0.1 })
	r.pass(time.Second)
}

// expect waits for the end of the move under way.
func (r *run) expect(result uint8, at cell) {
	r.t.Helper()
	if s := r.awaitStep(); s.Result != result || s.cell != at {
		r.t.Fatalf("%v ends with the result %d at %.2f, and not with %d in %v", s.Features, s.Result, r.pose.at, result, at)
	}
}

// move expects what the walls make of a move.
func (r *run) move(move string) {
	r.t.Helper()
	from := r.last().cell
	r.choose(move)
	if slices.Concat(r.walls, r.low).open(from, move) {
		r.expect(done, from.after(move))
	} else {
		r.expect(failed, from)
	}
}

// wander makes random moves, each of which must end as the walls say, with no touch.
func (r *run) wander(count int) {
	r.t.Helper()
	names, rng := slices.Sorted(maps.Keys(moves)), rand.New(rand.NewPCG(3, 4))
	for range count {
		r.move(names[rng.IntN(len(names))])
	}
	r.expectNoTouch()
}

func (r *run) expectNoTouch() {
	r.t.Helper()
	if r.touches > 0 {
		r.t.Error("the robot has touched something")
	}
}

func (r *run) expectStatus(name string, level uint8, text string) {
	r.t.Helper()
	r.pass(time.Second)
	if status, reported := r.statuses[name]; !reported || status.Level != level || !strings.Contains(status.Message, text) {
		r.t.Errorf("%s does not say %q at level %d: %+v", name, text, level, status)
	}
}
