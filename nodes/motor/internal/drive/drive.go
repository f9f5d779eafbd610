// Package drive steers a wheeled base from the centre of one cell to the next.
// It knows no node and no clock: the caller hands it what the robot senses, and
// gets a velocity.
//
// It steers in the odometry's frame, which is smooth. The cells may jump in that
// frame when a map corrects it, so the goal is looked up only while the robot is not
// driving. Every move ends at a centre, so that errors do not add up.
package drive

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Velocity is in the robot's frame.
type Velocity struct {
	Linear planar.Vector
	Turn   float64
}

// Senses is the latest that is known of the robot, in the odometry's frame.
type Senses struct {
	Now      time.Time
	Pose     planar.Pose
	Velocity Velocity
	Grid     planar.Grid
	// Scan is nil if there is no laser. It was made at ScanMade, with the robot at ScanPose.
	Scan     planar.Scan
	ScanMade time.Time
	ScanPose planar.Pose
	// Pressed is the bumper's state. Bumped says that it has closed since the last step.
	Pressed, Bumped bool
}

// onGrid returns the robot's position from the grid's origin, in metres east and north.
func (s Senses) onGrid() planar.Vector { return s.Grid.Origin.Inverse().Place(s.Pose.Position) }

// Outcome is how a move ended. The robot is then at rest.
type Outcome int

// The outcomes.
const (
	// Pending means that no move has ended in this step.
	Pending Outcome = iota
	Done
	Failed
	// Interrupted means that the move shows nothing about the world, wherever it ended.
	Interrupted
)

// The reasons to give up. Somebody should look at the robot before it moves again.
var (
	ErrOffCourse = errors.New("the robot is more than half a cell off its course: it was moved, or its odometry jumped")
	ErrStuck     = errors.New("the robot cannot get to the centre of its cell")
	ErrHeld      = errors.New("the wheels have not followed their commands for hold_timeout: is there a lock or an emergency stop, and are the motors on?")
	ErrUnsteady  = errors.New("the robot moves, but does not reach its goal: lower its speeds or raise the tolerance")
)

// Controller makes one move at a time.
type Controller struct {
	config Config
	guard  guard
	jumps  jumps

	home     planar.Vector  // where the last move ended, on the grid
	course   planar.Segment // where the robot may be
	leg      *leg           // nil at rest
	velocity Velocity       // as last commanded
	stepped  time.Time
	moved    time.Time // when the velocity was last not zero

	hold        hold
	obstruction string
	slipped     *planar.Grid // that the caller has not yet taken
}

// New returns a controller for a robot at rest, anywhere in a cell.
func New(config Config, s Senses) *Controller {
	c := &Controller{config: config, guard: guard{config: config}, home: s.onGrid()}
	c.course = planar.Segment{From: s.Pose.Position, To: s.Pose.Position}
	return c
}

// cells is the grid in its own frame.
func (c *Controller) cells() planar.Grid { return planar.Grid{CellSize: c.config.CellSize} }

// Centre starts a move to the nearest centre that is not blocked.
func (c *Controller) Centre(s Senses) {
	c.guard.follow(s)
	c.centre(s, Done)
}

func (c *Controller) centre(s Senses, outcome Outcome) {
	c.home = s.onGrid()
	here := s.Grid.Cell(s.Pose.Position)
	cells := []planar.Cell{here}
	for _, move := range planar.Moves {
		cells = append(cells, here.Plus(move))
	}
	distance := func(cell planar.Cell) float64 { return c.cells().Centre(cell).Minus(c.home).Length() }
	slices.SortFunc(cells, func(a, b planar.Cell) int {
		return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
	})
	free := slices.IndexFunc(cells, func(cell planar.Cell) bool {
		return !c.guard.blocked(planar.Segment{From: s.Pose.Position, To: s.Grid.Centre(cell)})
	})
	c.leg = &leg{target: c.cells().Centre(cells[max(free, 0)]), outcome: outcome}
}

// Begin starts one of [planar.Moves]. The move before it must have ended.
func (c *Controller) Begin(move planar.Cell) {
	c.leg = &leg{target: c.cells().Centre(c.cells().Cell(c.home).Plus(move)), outward: true, outcome: Done}
}

// LookAround starts a full turn on the spot, if there is room for it. It ends with the given outcome.
func (c *Controller) LookAround(outcome Outcome) {
	c.leg = &leg{target: c.home, outcome: outcome, sweep: fullTurn}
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
	c.guard = guard{config: c.config, trustedFrom: c.stepped}
	if l := c.leg; l != nil && (l.spent > 0 || l.outcome == Failed) {
		c.leg = &leg{target: c.home, outcome: Interrupted}
		if !l.outward {
			c.leg.target = l.target
		}
	}
}

// Obstruction says what the move is waiting for, if that needs attention.
func (c *Controller) Obstruction() string { return c.obstruction }

// TakeSlip reports once that the wheels have slipped. The odometry has then run on without the
// robot, so it returns where the laser now has the cells. The next step needs them there.
func (c *Controller) TakeSlip() (planar.Grid, bool) {
	grid := c.slipped
	c.slipped = nil
	if grid == nil {
		return planar.Grid{}, false
	}
	return *grid, true
}

// Step returns the velocity to command. After an error it is zero, and the controller is of no more use.
func (c *Controller) Step(s Senses) (Velocity, Outcome, error) {
	last := c.stepped
	c.stepped, c.obstruction = s.Now, ""
	if s.Now.Before(last) {
		c.Interrupt()
		c.moved = s.Now
	}
	// A step that comes late must not make up for lost acceleration.
	dt := min(max(s.Now.Sub(last), 0), c.config.Period()).Seconds()
	c.guard.follow(s)
	c.jumps.follow(s)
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
	if c.velocity != (Velocity{}) {
		c.moved = s.Now
	}
	return c.velocity, outcome, err
}

// fail stops at once. On the way out that is the paper's Failure, and the robot backs off.
func (c *Controller) fail() error {
	c.Halt()
	if !c.leg.outward {
		return ErrStuck
	}
	retreat := &leg{target: c.home, backward: true, outcome: Failed}
	if !c.leg.driven {
		retreat.phase = arriving
	}
	c.leg = retreat
	return nil
}

// finish reports only what perception will bear out: the robot must be in the cell that the outcome implies.
func (c *Controller) finish(s Senses) Outcome {
	l := c.leg
	c.leg, c.home = nil, l.target
	c.course = planar.Segment{From: s.Pose.Position, To: s.Pose.Position}
	if s.Grid.Cell(s.Pose.Position) != c.cells().Cell(l.target) {
		c.home = s.onGrid()
		return Interrupted
	}
	return l.outcome
}
