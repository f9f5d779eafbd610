package drive

import (
	"math"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const (
	// gain is the speed for each unit that is left to go, per second. It leaves
	// room for about a quarter of a second between a command and its odometry.
	gain = 2.5
	// gentle is the share of its top speeds at which the robot probes, makes room and looks around.
	gentle = 0.5
)

// hold is how long the wheels have been commanded without any effect.
type hold struct {
	at      planar.Pose
	seconds float64
}

// over tells whether the robot has moved, by twice what noise can do.
func (h hold) over(now planar.Pose) bool {
	return now.Position.Minus(h.at.Position).Length() > 2*leastDistance || math.Abs(planar.Turn(h.at.Heading, now.Heading)) > 2*leastTurn
}

func (c *Controller) steer(s Senses, dt float64) error {
	l, config := c.leg, c.config
	wanted := c.wanted(s)
	if wanted == (Velocity{}) {
		return nil
	}
	if l.spent == 0 {
		l.start = s.Pose
	}
	if c.hold.over(s.Pose) {
		c.hold = hold{at: s.Pose}
	}
	c.hold.seconds += dt
	if c.hold.seconds < config.StallTimeout {
		l.spent += dt
	}
	l.idle += dt
	if left := l.goal.Minus(s.Pose.Position).Length(); left < l.least-leastDistance {
		l.least, l.idle = left, 0
	}
	switch {
	case c.hold.seconds > config.longestHold():
		return ErrHeld
	case l.phase == driving && l.idle > config.StallTimeout:
		return c.stall(s)
	case l.spent > config.longestLeg()*float64(1+l.corrections):
		return ErrUnsteady
	}
	c.accelerate(wanted, dt)
	if l.phase != driving && math.Abs(c.velocity.Turn) > smearingTurnRate {
		c.guard.trustedFrom = s.Now
	}
	return nil
}

// wanted returns the velocity that the phase calls for.
func (c *Controller) wanted(s Senses) (v Velocity) {
	l, config := c.leg, c.config
	switch l.phase {
	case clearing:
		return c.makeRoom(s)
	case probing:
		return c.probe(s)
	case sweeping:
		return Velocity{Turn: approach(l.sweep, gentle*config.MaxTurnRate, config.MaxTurnAcceleration)}
	default:
	}
	goal, turn := c.aim(s)
	v.Turn = math.Copysign(approach(math.Abs(turn), config.MaxTurnRate, config.MaxTurnAcceleration), turn)
	if l.phase == driving {
		l.driven = true
		left := goal.Length()
		v.Linear = goal.Times(approach(left, config.MaxSpeed, config.MaxAcceleration) / left)
		if !config.Holonomic {
			v.Linear.Y = 0
		}
	}
	return v
}

// stall deals with a drive that makes no progress. Wheels that are held look just like
// a wall, so it is a Failure only if they then answer a probe, and stall in the same place again.
func (c *Controller) stall(s Senses) error {
	l, here := c.leg, s.Pose.Position
	c.Halt()
	switch {
	case l.backward && !c.config.Holonomic: // some bases reverse only a little
		l.backward, l.slip = false, slipMeter{}
		l.enter(starting)
	case l.stalledAt != nil && here.Minus(*l.stalledAt).Length() <= c.config.Tolerance:
		return c.fail()
	default:
		l.stalledAt = &here
		if l.outward && here.Minus(l.start.Position).Length() > 2*leastDistance {
			l.outcome = Interrupted // if it gets there after all, it may have shoved something aside
		}
		c.hold.at = s.Pose
		l.enter(probing)
	}
	return nil
}

// probe turns a little, which takes the robot nowhere once a lock is lifted.
// One that is wedged cannot turn, so in the end it tries backing off.
func (c *Controller) probe(s Senses) Velocity {
	const turningShare = 0.7
	if c.hold.seconds < turningShare*c.config.longestHold() {
		return Velocity{Turn: min(smearingTurnRate, c.config.MaxTurnRate)}
	}
	back := planar.Vector{X: -1}
	if goal, _ := c.aim(s); c.config.Holonomic {
		back = planar.Polar(-1, goal.Angle())
	}
	return Velocity{Linear: back.Times(gentle * c.config.MaxSpeed)}
}

// makeRoom edges away from what is inside the robot's radius. Where it cannot,
// it turns all the same if only the margin is at stake.
func (c *Controller) makeRoom(s Senses) Velocity {
	l, config := c.leg, c.config
	direction, curvature, found := c.guard.escape(s)
	switch {
	case found:
		l.cleared = true
		speed := direction * gentle * config.MaxSpeed
		if rate := math.Abs(speed * curvature); rate > config.MaxTurnRate {
			speed *= config.MaxTurnRate / rate
		}
		return Velocity{Linear: planar.Vector{X: speed}, Turn: speed * curvature}
	case c.guard.clearance(s.Pose.Position) >= config.Radius-config.Tolerance:
		c.Halt()
		l.enter(turning)
	default:
		c.wait("something is too near for the robot to turn, and it sees no room to edge away")
	}
	return Velocity{}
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
