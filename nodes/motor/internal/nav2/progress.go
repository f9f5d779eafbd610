package nav2

import (
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

// Until its planner has answered, Nav2 before Lyrical measures distance_remaining on the path of the goal
// before. It does not drive meanwhile. So the path is new once one of these has been exceeded, in metres.
const (
	// newLength is a change of the distance. A path's poses are half of that apart, or less.
	newLength = 0.1
	// setOff is a way that the robot has come.
	setOff = 0.05
)

// progress is what the feedback has told of one goal.
type progress struct {
	here      Goal    // the robot's pose; it has no Frame while Nav2 has given none
	remaining float64 // 0 also while there is no path
	measured  bool    // there has been a path
	fresh     bool    // the path is this goal's
	recovered bool

	begun          bool
	start          planar.Vector
	firstRemaining float64
}

func (p *progress) add(feedback cdr.Fields) {
	here := Goal{
		Frame: field[string](feedback, "current_pose", "header", "frame_id"),
		Pose:  poseOf(field[cdr.Fields](feedback, "current_pose", "pose")),
	}
	p.remaining = field[float64](feedback, "distance_remaining")
	p.measured = p.measured || p.remaining > 0
	p.recovered = field[int64](feedback, "number_of_recoveries") > 0
	if p.here.Frame == "" {
		p.start = here.Pose.Position
	}
	if !p.begun {
		p.begun, p.firstRemaining = true, p.remaining
	}
	if here.Frame != "" { // Humble leaves the pose empty when tf fails
		p.here = here
	}
	p.fresh = p.fresh || math.Abs(p.remaining-p.firstRemaining) > newLength || p.here.Pose.Position.Minus(p.start).Length() > setOff
}

func poseOf(pose cdr.Fields) planar.Pose {
	return planar.Pose{
		Position: planar.Vector{X: field[float64](pose, "position", "x"), Y: field[float64](pose, "position", "y")},
		Heading:  2 * math.Atan2(field[float64](pose, "orientation", "z"), field[float64](pose, "orientation", "w")),
	}
}

// field returns the value under some nested names, or zero if there is none.
func field[T any](message cdr.Fields, names ...string) T {
	last := len(names) - 1
	for _, name := range names[:last] {
		message, _ = message[name].(cdr.Fields)
	}
	value, _ := message[names[last]].(T)
	return value
}
