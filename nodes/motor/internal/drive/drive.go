// Package drive steers a wheeled base from the centre of one cell to the next.
// It knows no node and no clock: the caller hands it what the robot senses, and
// gets a velocity.
//
// The cells are fixed in the odometry's frame, one of them centred on its
// origin. Every move ends at a centre, so that errors do not add up.
package drive

import (
	"errors"
	"math"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Config describes the base and its cells.
type Config struct {
	// Holonomic moves sideways where a differential base turns.
	Holonomic bool `json:"-"`

	CellSize            float64 `json:"cell_size" default:"0.5" range:"0.05,10" help:"Side of a cell, in metres"`
	Tolerance           float64 `json:"tolerance" default:"0.03" range:"0.005,1" help:"How near to a cell's centre a move ends, in metres"`
	Radius              float64 `json:"radius" default:"0.18" range:"0.01,5" help:"The robot's radius with a margin, in metres; what the laser finds this near to its way is an obstacle"`
	MaxSpeed            float64 `json:"max_speed" default:"0.15" range:"0.02,2" help:"In m/s"`
	MaxAcceleration     float64 `json:"max_acceleration" default:"0.5" range:"0.05,10" help:"In m/s²"`
	MaxTurnRate         float64 `json:"max_turn_rate" default:"1" range:"0.1,6" help:"In rad/s"`
	MaxTurnAcceleration float64 `json:"max_turn_acceleration" default:"2" range:"0.2,30" help:"In rad/s²"`
	StallTimeout        float64 `json:"stall_timeout" default:"1.5" range:"0.5,30" help:"Seconds without progress that make a stall"`
	ControlRate         float64 `json:"control_rate" default:"20" range:"10,200" help:"Velocity commands a second"`
}

// DefaultConfig suits a small indoor robot.
func DefaultConfig() (c Config) {
	setting.SetDefaults(&c)
	return c
}

// Check refuses numbers that do not fit together.
func (c Config) Check() error {
	if c.Tolerance > c.CellSize/4 {
		return setting.Errorf("tolerance", "%v is more than a quarter of the cell_size, %v", c.Tolerance, c.CellSize)
	}
	return setting.Check(&c)
}

// Period is the time between two calls of [Controller.Step].
func (c Config) Period() time.Duration { return time.Duration(float64(time.Second) / c.ControlRate) }

// Moves gives the cell that each activity leads to.
var Moves = map[string]planar.Vector{
	"N": {Y: 1}, "NE": {X: 1, Y: 1}, "E": {X: 1}, "SE": {X: 1, Y: -1},
	"S": {Y: -1}, "SW": {X: -1, Y: -1}, "W": {X: -1}, "NW": {X: -1, Y: 1},
}

// Velocity is in the robot's frame.
type Velocity struct {
	Linear planar.Vector
	Turn   float64
}

// Senses is the latest that is known of the robot.
type Senses struct {
	Now      time.Time
	Pose     planar.Pose
	Velocity Velocity
	// Scan is nil if there is no laser.
	Scan     planar.Scan
	ScanMade time.Time
	// Pressed is the bumper's state. Bumped says that it has closed since the last step.
	Pressed, Bumped bool
}

// Outcome is how a move ended. The robot then stands at a cell's centre.
type Outcome int

// The outcomes.
const (
	// Pending means that no move has ended in this step.
	Pending Outcome = iota
	Done
	Failed
	Interrupted
)

// The reasons to give up. Somebody should look at the robot before it moves again.
var (
	ErrOffCourse    = errors.New("the robot is more than half a cell off its course: it was moved, or its odometry jumped")
	ErrStuck        = errors.New("the robot cannot get to the centre of its cell")
	ErrUnresponsive = errors.New("the base has stalled three times in a row without moving at all: are its motors on?")
	ErrUnsteady     = errors.New("the robot moves, but does not reach its goal: lower its speeds or raise the tolerance")
)

// maxDeadStalls is the stall without any motion at which the base is blamed, and no longer the world.
const maxDeadStalls = 3

// Controller makes one move at a time.
type Controller struct {
	config Config
	guard  guard

	home     planar.Vector  // the centre that the robot was last at
	course   planar.Segment // where it may be
	leg      *leg           // nil at rest
	velocity Velocity       // as last commanded
	stepped  time.Time

	deadStalls  int
	obstruction string
}

// New returns a controller whose first move is to the nearest centre.
func New(config Config, at planar.Pose) *Controller {
	nearest := func(x float64) float64 { return math.Round(x/config.CellSize) * config.CellSize }
	c := &Controller{config: config, home: planar.Vector{X: nearest(at.Position.X), Y: nearest(at.Position.Y)}}
	c.course, c.leg = planar.Segment{From: at.Position, To: c.home}, &leg{goal: c.home, outcome: Done}
	return c
}

// Begin starts one of the [Moves]. The one before it must have ended.
func (c *Controller) Begin(move planar.Vector) {
	goal := c.home.Plus(move.Times(c.config.CellSize))
	c.course, c.leg = planar.Segment{From: c.home, To: goal}, &leg{goal: goal, outward: true, outcome: Done}
}

// Halt notes that the caller has stopped the wheels. The move goes on afterwards.
func (c *Controller) Halt() {
	c.velocity = Velocity{}
	if c.leg != nil {
		c.leg.idle = 0 // a pause is no stall
	}
}

// Interrupt is Halt for a robot that has lost its senses. If it has set out, it
// returns to its cell afterwards, and the move ends as [Interrupted].
func (c *Controller) Interrupt() {
	c.Halt()
	c.guard.distrust()
	if l := c.leg; l != nil && (l.spent > 0 || l.outcome == Failed) {
		c.leg = &leg{goal: c.home, outcome: Interrupted}
	}
}

// Obstruction says what the move is waiting for, if that needs attention.
func (c *Controller) Obstruction() string { return c.obstruction }

// Step returns the velocity to command. After an error it is zero, and the controller is of no more use.
func (c *Controller) Step(s Senses) (Velocity, Outcome, error) {
	if s.Now.Before(c.stepped) {
		c.Interrupt()
	}
	// A step that comes late must not make up for lost acceleration.
	dt := min(max(s.Now.Sub(c.stepped), 0), c.config.Period()).Seconds()
	c.stepped, c.obstruction = s.Now, ""
	c.guard.follow(s)
	if c.course.Distance(s.Pose.Position) > c.config.CellSize/2 {
		return Velocity{}, Pending, ErrOffCourse
	}
	if c.leg == nil {
		return Velocity{}, Pending, nil
	}
	outcome, err := c.advance(s, dt)
	if err != nil {
		c.Halt()
	}
	return c.velocity, outcome, err
}

// fail stops at once. On the way out that is the paper's Failure, and the robot backs off.
func (c *Controller) fail() error {
	c.Halt()
	if !c.leg.outward {
		return ErrStuck
	}
	retreat := &leg{goal: c.home, backward: true, outcome: Failed}
	if !c.leg.driven {
		retreat.phase = arriving
	}
	c.leg = retreat
	return nil
}

func (c *Controller) stall(s Senses) error {
	c.deadStalls++
	if c.leg.hasMoved(s.Pose) {
		c.deadStalls = 0
	}
	if c.deadStalls == maxDeadStalls {
		return ErrUnresponsive
	}
	return c.fail()
}

func (c *Controller) finish() Outcome {
	l := c.leg
	if l.outward {
		c.deadStalls = 0
	}
	c.leg, c.home, c.course = nil, l.goal, planar.Segment{From: l.goal, To: l.goal}
	return l.outcome
}
