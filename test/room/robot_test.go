package room

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	tick = 50 * time.Millisecond
	// scanTicks gives the laser and the localiser the 5 Hz of a TurtleBot3.
	scanTicks = 4
)

// robot is a differential base with the habits of real ones. A test sets its fields, before or during a run.
type robot struct {
	walls, low walls // the laser does not see what is low
	pose       pose  // the truth
	tail       float64

	laser laser
	// drift is the share by which the odometry overstates distances and turns.
	drift float64
	// slips lets the wheels run on against an obstacle. Else they stall.
	slips        bool
	held         bool
	reverseLimit float64 // 0 for none
	skew         time.Duration

	noTF, noMap bool
	mapError    complex128
	mapTurn     float64 // an error of the localiser's heading
	mapStopped  bool
	// mapToBase has the localiser publish the robot's own pose, and not that of odom.
	mapToBase bool
	// mapEager corrects at every scan.
	mapEager bool
	// mapEvery, if set, corrects by the clock and not after some motion.
	mapEvery time.Duration
	// mapNoise is the deviation of each correction, in metres and in radians.
	mapNoise float64
	// delay is the time from a command to the wheels.
	delay time.Duration

	rng        *rand.Rand
	ticks      int
	command    rosmsgs.Twist
	underWay   []rosmsgs.Twist // to the wheels
	speed      complex128      // forward, and turning
	odometry   pose
	correction pose // the localiser's, from the map to odom
	corrected  pose // the odometry at that time
	reversed   float64
	touches    int
}

type laser struct {
	x, yaw     float64
	upsideDown bool
	field      float64 // 0 for all round
	blind      float64 // its range_min, if that is not 0.08 m; it reports -Inf within
	posts      walls   // on the robot
	spoil      func(ranges []float32)
}

func (r *robot) obey(m *rosmsgs.TwistStamped) {
	// As diff_drive_controller does.
	if age := time.Now().Add(r.skew).Sub(node.Time(m.Header.Stamp)); age < 500*time.Millisecond {
		r.command = m.Twist
	}
}

func (r *robot) roll() {
	r.underWay = append(r.underWay[max(len(r.underWay)-int(r.delay/tick), 0):], r.command)
	wanted := complex(r.underWay[0].Linear.X, r.underWay[0].Angular.Z)
	if r.held || r.reverseLimit > 0 && r.reversed >= r.reverseLimit && real(wanted) < 0 {
		wanted = 0
	}
	r.speed += 0.7 * (wanted - r.speed)
	if cmplx.Abs(r.speed) < 0.002 {
		r.speed = 0
	}
	distance, angle := real(r.speed)*tick.Seconds(), imag(r.speed)*tick.Seconds()
	r.reversed = max(r.reversed-distance, 0)
	next := r.pose.then(pose{complex(distance, 0), turn(angle)})
	if r.clearance(next) < min(r.clearance(r.pose), 0) {
		r.touches++
		next.at = r.pose.at
		if !r.slips {
			distance, r.speed = 0, complex(0, imag(r.speed))
		}
	}
	r.pose = next
	r.odometry = r.odometry.then(pose{complex(distance*(1+r.drift), 0), turn(angle*(1+r.drift) + distance*r.drift)})
}

func (r *robot) clearance(p pose) float64 {
	const tailRadius = 0.03
	tail := p.place(complex(tailRadius-max(r.tail, tailRadius), 0))
	return min(r.walls.distance(p.at)-bodyRadius, r.low.distance(p.at)-bodyRadius, r.walls.distance(tail)-tailRadius)
}

func transform(parent, child string, stamp time.Time, p pose) rosmsgs.TransformStamped {
	half := cmplx.Sqrt(p.facing / complex(cmplx.Abs(p.facing), 0))
	return rosmsgs.TransformStamped{
		Header: msgs.Header{Stamp: node.Stamp(stamp), FrameID: parent}, ChildFrameID: child,
		Transform: rosmsgs.Transform{
			Translation: rosmsgs.Vector3{X: real(p.at), Y: imag(p.at)}, Rotation: rosmsgs.Quaternion{Z: imag(half), W: real(half)},
		},
	}
}

func (r *robot) publish(g *nodetest.Graph) {
	now := time.Now().Add(r.skew)
	base := transform("odom", "base_footprint", now, r.odometry)
	odometry := &rosmsgs.Odometry{Header: base.Header, ChildFrameID: base.ChildFrameID}
	odometry.Pose.Pose = rosmsgs.Pose{Position: rosmsgs.Point(base.Transform.Translation), Orientation: base.Transform.Rotation}
	odometry.Twist.Twist.Linear.X, odometry.Twist.Twist.Angular.Z = real(r.speed), imag(r.speed)
	g.Publish("odom", odometry)
	if !r.noTF {
		r.publishTF(g, base)
	}
	if r.ticks%scanTicks == 0 {
		g.Publish("scan", r.scan(now))
		g.Publish("labels", &rosmsgs.String{})
	}
	r.ticks++
}

// publishTF corrects the map as AMCL does: only after some motion, and dated a second ahead.
func (r *robot) publishTF(g *nodetest.Graph, base rosmsgs.TransformStamped) {
	now := node.Time(base.Header.Stamp)
	if r.ticks == 0 {
		mount := transform("base_link", "laser", now, pose{complex(r.laser.x, 0), turn(r.laser.yaw)})
		if q := &mount.Transform.Rotation; r.laser.upsideDown {
			*q = rosmsgs.Quaternion{X: q.W, Y: q.Z}
		}
		g.Publish("tf_static", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{transform("base_footprint", "base_link", now, origin), mount}})
	}
	g.Publish("tf", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{base}})
	if r.noMap || r.mapStopped || r.ticks%scanTicks != 0 {
		return
	}
	moved := r.corrected.inverse().then(r.odometry)
	due := cmplx.Abs(moved.at) > 0.25 || math.Abs(cmplx.Phase(moved.facing)) > 0.2
	if r.mapEvery > 0 {
		due = r.ticks%int(r.mapEvery/tick) == 0
	}
	if due || r.mapEager || r.correction == (pose{}) {
		noise := func() float64 { return r.mapNoise * r.rng.NormFloat64() }
		believed := r.pose.then(pose{complex(noise(), noise()), turn(noise())})
		r.correction, r.corrected = believed.then(r.odometry.inverse()), r.odometry
	}
	correction := pose{r.mapError, turn(r.mapTurn)}.then(r.correction)
	link := transform("map", "odom", now.Add(time.Second), correction)
	if r.mapToBase {
		link = transform("map", "base_footprint", now, correction.then(r.odometry))
	}
	g.Publish("tf", &rosmsgs.TFMessage{Transforms: []rosmsgs.TransformStamped{link}})
}

func (r *robot) scan(now time.Time) *rosmsgs.LaserScan {
	const step, reach = 2 * math.Pi / 180, 3.5
	l, field := r.laser, 2*math.Pi
	if l.field > 0 {
		field = l.field
	}
	m := &rosmsgs.LaserScan{
		Header:   msgs.Header{Stamp: node.Stamp(now), FrameID: "laser"},
		AngleMin: float32(-field / 2), AngleIncrement: step, RangeMin: float32(cmp.Or(l.blind, 0.08)), RangeMax: reach,
	}
	for i := range int(math.Round(field / step)) {
		angle := float64(i)*step - field/2
		if l.upsideDown {
			angle = -angle
		}
		beam := pose{complex(l.x, 0), turn(l.yaw + angle)}
		distance := min(r.walls.ray(r.pose.then(beam)), l.posts.ray(beam)) + 0.008*r.rng.NormFloat64()
		switch {
		case r.rng.Float64() < 0.03:
			distance = math.NaN()
		case distance < float64(m.RangeMin):
			distance = math.Inf(-1)
		case distance > reach:
			distance = math.Inf(1)
		}
		m.Ranges = append(m.Ranges, float32(distance))
	}
	if l.spoil != nil {
		l.spoil(m.Ranges)
	}
	return m
}

// add puts walls into the room, and returns what takes them out again.
func (r *robot) add(more walls) (remove func()) {
	before := r.walls
	r.walls = slices.Concat(before, more)
	return func() { r.walls = before }
}
