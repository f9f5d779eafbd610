package drive_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

const bodyRadius = 0.12

// robot is a base that obeys late and inexactly, among posts. It holds its controller to the limits.
type robot struct {
	*drive.Controller
	t      *testing.T
	config drive.Config
	rng    *rand.Rand

	senses   drive.Senses
	commands []drive.Velocity // on their way to the wheels
	last     drive.Velocity
	steps    int

	posts             []planar.Vector
	touched           bool
	laser             float64 // how far to each side it sees; 0 if there is none
	bumper, powerless bool
}

func newRobot(t *testing.T, config drive.Config, at planar.Pose) *robot {
	const latency = 150 * time.Millisecond
	r := &robot{
		t: t, config: config, rng: rand.New(rand.NewPCG(1, 2)), laser: math.Pi,
		senses:   drive.Senses{Now: time.Unix(100, 0), Pose: at, Grid: planar.Grid{CellSize: config.CellSize}},
		commands: make([]drive.Velocity, latency/config.Period()),
	}
	r.Controller = drive.New(config, r.senses)
	r.Centre(r.senses)
	return r
}

// centred returns a default robot that rests at the origin and faces east.
func centred(t *testing.T) *robot {
	r := newRobot(t, drive.DefaultConfig(0.5, 0.18), planar.Pose{})
	r.expect(drive.Done, planar.Vector{})
	return r
}

func (r *robot) addWall(from, to planar.Vector) {
	for i := range 41 {
		r.posts = append(r.posts, from.Plus(to.Minus(from).Times(float64(i)/40)))
	}
}

// addEastWall closes the east side of the cell at the origin.
func (r *robot) addEastWall() {
	r.addWall(planar.Vector{X: 0.25, Y: -0.75}, planar.Vector{X: 0.25, Y: 0.75})
}

func (r *robot) step() (drive.Outcome, error) {
	r.t.Helper()
	r.roll()
	r.steps++
	if r.laser > 0 && r.steps%4 == 1 {
		r.scan()
	}
	v, outcome, err := r.Step(r.senses)
	const slack = 1 + 1e-9
	c, dt := r.config, r.config.Period().Seconds()
	switch {
	case !(v.Linear.Length() <= c.MaxSpeed*slack && math.Abs(v.Turn) <= c.MaxTurnRate*slack):
		r.t.Fatalf("%+v is too fast", v)
	case !c.Holonomic && v.Linear.Y != 0:
		r.t.Fatalf("%+v goes sideways", v)
	case v == drive.Velocity{}: // a stop may be sudden
	case err != nil || outcome != drive.Pending:
		r.t.Fatalf("the move has ended with the wheels at %+v", v)
	case v.Linear.Minus(r.last.Linear).Length() > c.MaxAcceleration*dt*slack, math.Abs(v.Turn-r.last.Turn) > c.MaxTurnAcceleration*dt*slack:
		r.t.Fatalf("%+v is too sudden after %+v", v, r.last)
	}
	r.last, r.commands = v, append(r.commands, v)[1:]
	return outcome, err
}

func (r *robot) roll() {
	s, dt := &r.senses, r.config.Period().Seconds()
	s.Now = s.Now.Add(r.config.Period())
	v := drive.Velocity{Linear: r.commands[0].Linear.Times(0.85 + 0.3*r.rng.Float64())}
	v.Turn = r.commands[0].Turn*1.1 + 0.2*v.Linear.X
	if r.powerless {
		v = drive.Velocity{}
	}
	next, touches := s.Pose.Place(v.Linear.Times(dt)), false
	for _, post := range r.posts {
		touches = touches || post.Minus(next).Length() < bodyRadius
	}
	if touches {
		r.touched, next, v.Linear = true, s.Pose.Position, planar.Vector{}
	}
	s.Pose, s.Velocity = planar.Pose{Position: next, Heading: s.Pose.Heading + v.Turn*dt}, v
	if r.bumper {
		s.Bumped, s.Pressed = touches && !s.Pressed, touches
	}
}

func (r *robot) scan() {
	s := &r.senses
	s.Scan, s.ScanMade, s.ScanPose = nil, s.Now, s.Pose
	for angle := -r.laser; angle < r.laser; angle += 0.2 {
		s.Scan = append(s.Scan, planar.Beam{Echo: planar.Clear, Angle: angle})
	}
	for _, post := range r.posts {
		if end := post.Minus(s.Pose.Position).Rotated(-s.Pose.Heading); math.Abs(end.Angle()) <= r.laser {
			s.Scan = append(s.Scan, planar.Beam{Echo: planar.Hit, Angle: end.Angle(), End: end})
		}
	}
}

// run goes on to the end of the move, or for five minutes.
func (r *robot) run() (outcome drive.Outcome, err error) {
	r.t.Helper()
	for range 5 * time.Minute / r.config.Period() {
		outcome, err = r.step()
		if outcome != drive.Pending || err != nil {
			break
		}
	}
	return outcome, err
}

// driveUntil goes on until the robot is some way from the origin.
func (r *robot) driveUntil(distance float64) {
	r.t.Helper()
	for r.senses.Pose.Position.Length() < distance {
		if outcome, err := r.step(); outcome != drive.Pending || err != nil {
			r.t.Fatalf("the move has ended early, with %v and %v", outcome, err)
		}
	}
}

func (r *robot) expect(want drive.Outcome, at planar.Vector) {
	r.t.Helper()
	if outcome, err := r.run(); outcome != want || err != nil {
		r.t.Fatalf("the outcome is %v and not %v; error %v; obstruction %q", outcome, want, err, r.Obstruction())
	}
	if position := r.senses.Pose.Position; position.Minus(at).Length() > r.config.Tolerance {
		r.t.Fatalf("the robot is at %v, not %v", position, at)
	}
}

func (r *robot) expectWait(obstruction string) {
	r.t.Helper()
	if outcome, err := r.run(); outcome != drive.Pending || err != nil || r.Obstruction() != obstruction || r.last != (drive.Velocity{}) {
		r.t.Fatalf("outcome %v, error %v, obstruction %q, velocity %+v", outcome, err, r.Obstruction(), r.last)
	}
}
