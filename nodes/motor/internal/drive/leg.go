package drive

import (
	"math"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// A turn ends within aligned of the goal's bearing, and is taken up again beyond misaligned.
	aligned, misaligned = 0.06, 0.5
	// Less than these is noise, not motion.
	leastDistance, leastTurn  = 0.005, 0.02
	leastSpeed, leastTurnRate = 0.02, 0.1
	// maxCorrections bounds how often a leg follows a map that keeps moving its goal.
	maxCorrections = 3
	// secondLook is how long a robot that was moving stands before it believes
	// an obstacle. That brings a scan from rest, and the map's latest correction.
	secondLook = 500 * time.Millisecond
	fullTurn   = 2 * math.Pi
)

type phase int

const (
	starting phase = iota // coming to rest, before a turn or a drive
	clearing              // edging away from something that a turn would scrape
	turning
	driving
	probing   // finding out whether wheels that have stalled can move at all
	measuring // coming to rest, to see whether the wheels have slipped
	sweeping  // looking around
	arriving  // coming to rest at the goal
)

// leg is a straight path to a place on the grid.
type leg struct {
	target planar.Vector // on the grid
	goal   planar.Vector // the same in the odometry's frame, as last looked up
	// offset moves the goal clear of an obstacle that only an error of the map may have put in the way.
	offset planar.Vector
	// outward leads to another cell. The other legs lead home.
	outward bool
	// backward retraces the path just driven, in reverse.
	backward bool
	outcome  Outcome
	sweep    float64 // the angle that is left to look around by

	phase       phase
	start       planar.Pose // when it was first commanded
	heading     float64     // at the last step
	spent       float64     // seconds under command
	driven      bool        // it has been commanded further than a turn
	cleared     bool        // it has left its path to make room for a turn
	least       float64     // that was left to go in this phase
	idle        float64     // seconds since then
	waited      float64     // seconds for an obstacle to pass
	stalledAt   *planar.Vector
	corrections int // drives after the first, because the map had moved the goal
	sidesteps   int // changes of the offset
	fruitless   int // drives that the map showed to have gained nothing
	slip        slipMeter
}

func (l *leg) enter(p phase) { l.phase, l.least, l.idle = p, math.Inf(1), 0 }

// advance sets the velocity for one step of the leg.
func (c *Controller) advance(s Senses, dt float64) (Outcome, error) {
	switch {
	case s.Bumped && c.heedsBump(s):
		return Pending, c.fail()
	case s.Pressed && !c.leg.backward:
		c.wait("the bumper is pressed")
		return Pending, nil
	}
	c.lookUpGoal(s)
	c.choosePhase(s)
	l := c.leg
	if (l.phase == driving || l.phase == arriving) && c.guard.trusts(s) && l.slip.suspects(s) {
		c.Halt()
		l.enter(measuring)
	}
	if l.phase == starting || l.phase == measuring || l.phase == arriving {
		return c.comeToRest(s, dt)
	}
	if may, err := c.mayGo(s, dt); !may {
		return Pending, err
	}
	return Pending, c.steer(s, dt)
}

// heedsBump ignores a tap on a robot that has not set out, and the bounce of a bumper that is backing off.
func (c *Controller) heedsBump(s Senses) bool {
	l := c.leg
	return l.spent > 0 && (!l.backward || s.Pose.Position.Minus(l.start.Position).Length() > c.config.Tolerance)
}

func (c *Controller) wait(obstruction string) {
	c.Halt()
	c.obstruction = obstruction
}

// lookUpGoal follows the map, unless that would jerk the robot.
func (c *Controller) lookUpGoal(s Senses) {
	l := c.leg
	if l.phase == arriving || l.phase == measuring || l.phase == driving && c.velocity != (Velocity{}) {
		return
	}
	if route := (planar.Segment{From: c.home, To: l.target}); l.outward && !l.cleared && route.Distance(s.onGrid()) > c.config.CellSize/2 {
		c.centre(s, Interrupted) // the map now has the robot somewhere else
		l = c.leg
	}
	l.goal = s.Grid.Origin.Place(l.target).Plus(l.offset)
	c.course = planar.Segment{From: s.Pose.Position, To: l.goal}
}

// atRest does not wait for ever, as some odometry never reports a standstill.
func (c *Controller) atRest(s Senses) bool {
	still := s.Velocity.Linear.Length() < leastSpeed && math.Abs(s.Velocity.Turn) < leastTurnRate
	return c.velocity == Velocity{} && (still || c.leg.idle > c.config.StallTimeout)
}

// aim returns the goal in the robot's frame, and the turn that would line the robot up with it.
func (c *Controller) aim(s Senses) (goal planar.Vector, turn float64) {
	goal = s.Pose.Inverse().Place(c.leg.goal)
	switch {
	case c.config.Holonomic:
		return goal, 0
	case c.leg.backward:
		return goal, goal.Times(-1).Angle()
	}
	return goal, goal.Angle()
}

func (c *Controller) choosePhase(s Senses) {
	l := c.leg
	goal, turn := c.aim(s)
	switch l.phase {
	case starting:
		if c.atRest(s) && c.guard.trusts(s) {
			l.heading = s.Pose.Heading
			l.enter(c.firstPhase(s))
		}
	case clearing:
		if c.guard.clearance(s.Pose.Position) >= c.config.Radius+rangeNoise {
			l.enter(starting)
		}
	case turning, driving:
		switch {
		case goal.Length() <= c.config.Tolerance:
			l.enter(arriving)
		case l.phase == turning && math.Abs(turn) <= aligned:
			l.enter(driving)
		case l.phase == driving && math.Abs(turn) > misaligned:
			l.enter(starting)
		}
	case probing:
		if c.hold.over(s.Pose) {
			l.enter(starting)
		}
	case sweeping:
		l.sweep -= planar.Turn(l.heading, s.Pose.Heading)
		l.heading = s.Pose.Heading
		if l.sweep <= aligned {
			l.sweep = 0
			l.enter(arriving)
		}
	case measuring, arriving:
	}
}

func (c *Controller) firstPhase(s Senses) phase {
	goal, turn := c.aim(s)
	crowded := c.guard.clearance(s.Pose.Position) < c.config.Radius-rangeNoise
	switch {
	case c.leg.sweep > 0 && !crowded:
		return sweeping
	case c.leg.sweep > 0, goal.Length() <= c.config.Tolerance:
		return arriving
	case math.Abs(turn) <= aligned:
		return driving
	case crowded:
		return clearing
	}
	return turning
}

func (c *Controller) comeToRest(s Senses, dt float64) (Outcome, error) {
	l := c.leg
	c.accelerate(Velocity{}, dt)
	l.idle += dt
	switch {
	case l.phase == starting || !c.atRest(s) || l.slip.awaitsScan(s):
		return Pending, nil
	case l.phase == measuring:
		return Pending, c.judgeSlip(s)
	}
	return c.arrive(s)
}

// judgeSlip fails the move if the laser confirms the slip.
func (c *Controller) judgeSlip(s Senses) error {
	l := c.leg
	slip, slipped := l.slip.measure(s)
	if !slipped {
		l.slip = slipMeter{}
		l.enter(starting)
		return nil
	}
	grid := l.slip.grid.In(s.Grid.Frame, slip)
	c.slipped = &grid
	return c.fail()
}

// arrive ends the leg, unless the map has moved the goal meanwhile. If it
// does so twice by all that was driven, the wheels are slipping.
func (c *Controller) arrive(s Senses) (Outcome, error) {
	l := c.leg
	left := s.Grid.Origin.Place(l.target).Plus(l.offset).Minus(s.Pose.Position)
	if !l.driven || left.Length() <= max(2*c.config.Tolerance, c.jumps.doubt()) {
		return c.finish(s), nil
	}
	const mostOfIt = 0.7
	if driven := s.Pose.Position.Minus(c.course.From); left.Dot(driven) > mostOfIt*driven.Dot(driven) {
		l.fruitless++
	}
	switch {
	case l.fruitless == 2:
		return Pending, c.fail()
	case l.corrections == maxCorrections:
		return c.finish(s), nil
	}
	l.corrections++
	l.slip = slipMeter{}
	l.enter(starting)
	return Pending, nil
}

// mayGo asks the laser. A turn on the spot needs no view of the path, but is spared if that is seen to be blocked.
func (c *Controller) mayGo(s Senses, dt float64) (bool, error) {
	l := c.leg
	if s.Scan == nil || l.phase != turning && l.phase != driving {
		return true, nil
	}
	path := planar.Segment{From: s.Pose.Position, To: l.goal}
	switch {
	case !c.guard.trusts(s) && l.phase == driving:
		c.wait("") // for the next scan
	case c.guard.trusts(s) && c.guard.blocked(path):
		return false, c.awaitPassage(s, path, dt)
	case l.phase == turning || l.backward || c.guard.sees(s, path.To.Minus(path.From).Angle()):
		return true, nil
	default:
		c.wait("the laser has too few valid ranges in the direction of travel")
	}
	return false, nil
}

// sidestep moves the goal by as much as the pose is in doubt, if that frees the path.
func (c *Controller) sidestep(s Senses) bool {
	l := c.leg
	if l.sidesteps == maxCorrections {
		return false
	}
	offset, found := c.guard.leeway(planar.Segment{From: s.Pose.Position, To: s.Grid.Origin.Place(l.target)}, c.jumps.doubt())
	if found {
		l.offset = offset
		l.sidesteps++
		l.enter(starting)
	}
	return found
}

// awaitPassage gives an obstacle time to pass, unless it has long been seen standing there.
func (c *Controller) awaitPassage(s Senses, path planar.Segment, dt float64) error {
	l := c.leg
	c.Halt()
	l.waited += dt
	standing := l.waited >= c.config.ObstaclePatience || c.guard.longBlocked(path)
	near := c.config.CellSize / 2 // on the way home, anywhere in the cell will do
	if l.outward {
		near = mostDoubt * c.config.CellSize // the pose was a little off, which is no fault of the move
	}
	switch {
	case s.Now.Sub(c.moved) < secondLook, c.sidestep(s):
	case standing && path.To.Minus(path.From).Length() <= near:
		l.corrections = maxCorrections
		l.enter(arriving)
	case standing && l.outward:
		return c.fail()
	case !l.outward:
		c.obstruction = "an obstacle blocks the way to the cell's centre"
	}
	return nil
}
