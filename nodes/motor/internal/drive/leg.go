package drive

import (
	"math"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// gain is the speed for each unit that is left to go, per second. It leaves
	// room for about a quarter of a second between a command and its odometry.
	gain = 2.5
	// A turn ends within aligned of the goal's bearing, and is taken up again beyond misaligned.
	aligned, misaligned = 0.06, 0.5
	// Less than these is noise, not motion.
	leastWay, leastTurn       = 0.005, 0.02
	leastSpeed, leastTurnRate = 0.02, 0.1
)

type phase int

const (
	starting phase = iota // coming to rest, before a turn or a drive
	turning
	driving
	arriving // coming to rest at the goal
)

// leg is a straight way to a cell's centre.
type leg struct {
	goal planar.Vector
	// outward leads to another cell. The other legs lead home.
	outward bool
	// backward retraces the way just driven, in reverse.
	backward bool
	outcome  Outcome

	phase  phase
	start  planar.Pose // when it was first commanded
	spent  float64     // seconds under command
	driven bool        // it has been commanded further than a turn
	least  float64     // that was left to go in this phase
	idle   float64     // seconds since then
}

func (l *leg) enter(p phase) { l.phase, l.least, l.idle = p, math.Inf(1), 0 }

func (l *leg) hasMoved(now planar.Pose) bool {
	return now.Position.Minus(l.start.Position).Length() > leastWay || math.Abs(planar.Turn(l.start.Heading, now.Heading)) > leastTurn
}

// advance sets the velocity for one step of the leg.
func (c *Controller) advance(s Senses, dt float64) (Outcome, error) {
	l := c.leg
	switch {
	case s.Bumped && c.heedsBump(s):
		return Pending, c.fail()
	case s.Pressed && !l.backward:
		c.wait("the bumper is pressed")
		return Pending, nil
	}
	c.choosePhase(s)
	if l.phase == arriving || l.phase == starting {
		c.accelerate(Velocity{}, dt)
		l.idle += dt
		if l.phase == arriving && c.atRest(s) {
			return c.finish(), nil
		}
		return Pending, nil
	}
	if may, err := c.mayGo(s); !may {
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

// atRest does not wait for ever, as some odometry never reports a standstill.
func (c *Controller) atRest(s Senses) bool {
	still := s.Velocity.Linear.Length() < leastSpeed && math.Abs(s.Velocity.Turn) < leastTurnRate
	return c.velocity == Velocity{} && (still || c.leg.idle > c.config.StallTimeout)
}

// aim returns the way to the goal in the robot's frame, and the turn that would line the robot up with it.
func (c *Controller) aim(s Senses) (way planar.Vector, turn float64) {
	way = c.leg.goal.Minus(s.Pose.Position).Rotated(-s.Pose.Heading)
	switch {
	case c.config.Holonomic:
		return way, 0
	case c.leg.backward:
		return way, way.Times(-1).Angle()
	}
	return way, way.Angle()
}

func (c *Controller) choosePhase(s Senses) {
	l := c.leg
	way, turn := c.aim(s)
	switch {
	case l.phase == arriving, l.phase == starting && !c.atRest(s):
	case way.Length() <= c.config.Tolerance:
		l.enter(arriving)
	case l.phase != driving && math.Abs(turn) <= aligned:
		l.enter(driving)
	case l.phase == starting:
		l.enter(turning)
	case l.phase == driving && math.Abs(turn) > misaligned:
		l.enter(starting)
	}
}

// mayGo asks the laser. A turn on the spot needs no view, but is spared if the way is seen to be blocked.
func (c *Controller) mayGo(s Senses) (bool, error) {
	l := c.leg
	switch view := c.guard.look(s, l.goal, c.config.Radius); {
	case view == blocked && l.outward:
		return false, c.fail()
	case view == blocked:
		c.wait("an obstacle blocks the way to the cell's centre")
	case view == free || l.phase == turning || view == unseen && l.backward:
		return true, nil
	case view == unseen:
		c.wait("the laser has too few valid ranges in the direction of travel")
	default:
		c.wait("") // for the next scan
	}
	return false, nil
}

func (c *Controller) steer(s Senses, dt float64) error {
	l, config := c.leg, c.config
	if l.spent == 0 {
		l.start = s.Pose
	}
	way, turn := c.aim(s)
	wanted := Velocity{Turn: math.Copysign(approach(math.Abs(turn), config.MaxTurnRate, config.MaxTurnAcceleration), turn)}
	left, noise := math.Abs(turn), leastTurn
	if l.phase == driving {
		left, noise, l.driven = way.Length(), leastWay, true
		wanted.Linear = way.Times(approach(left, config.MaxSpeed, config.MaxAcceleration) / left)
		if !config.Holonomic {
			wanted.Linear.Y = 0
		}
	}

	l.spent, l.idle = l.spent+dt, l.idle+dt
	if left < l.least-noise {
		l.least, l.idle = left, 0
	}
	switch {
	case l.idle > config.StallTimeout:
		return c.stall(s)
	case l.spent > config.longestLeg():
		return ErrUnsteady
	}
	c.accelerate(wanted, dt)
	if l.phase == turning && math.Abs(c.velocity.Turn) > smearingTurnRate {
		c.guard.distrust()
	}
	return nil
}

// approach returns a speed from which half the acceleration can stop in what is left.
func approach(left, maxSpeed, acceleration float64) float64 {
	return min(maxSpeed, math.Sqrt(acceleration*left), gain*left)
}

func (c *Controller) accelerate(to Velocity, dt float64) {
	v, most := &c.velocity, c.config.MaxTurnAcceleration*dt
	v.Linear = to.Linear.Plus(v.Linear.Minus(to.Linear).Shortened(c.config.MaxAcceleration * dt))
	v.Turn = min(max(to.Turn, v.Turn-most), v.Turn+most)
}

// longestLeg is several times the seconds that a half turn and a diagonal take.
func (c Config) longestLeg() float64 {
	seconds := func(way, speed, acceleration float64) float64 { return way/speed + 3*math.Sqrt(way/acceleration) + 1 }
	return 3 * (seconds(math.Pi, c.MaxTurnRate, c.MaxTurnAcceleration) + seconds(math.Sqrt2*c.CellSize, c.MaxSpeed, c.MaxAcceleration))
}
