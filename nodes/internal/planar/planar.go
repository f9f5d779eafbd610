// Package planar is the geometry of a robot on a floor, in metres and radians.
// As in REP 103, x is east or forward, y is north or left, and angles turn from x to y.
package planar

import (
	"errors"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// Vector is a point, or the offset from one to another.
type Vector struct{ X, Y float64 }

// Polar returns the vector of a length and an angle.
func Polar(length, angle float64) Vector {
	sin, cos := math.Sincos(angle)
	return Vector{length * cos, length * sin}
}

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{v.X + w.X, v.Y + w.Y} }

// Minus returns v - w.
func (v Vector) Minus(w Vector) Vector { return Vector{v.X - w.X, v.Y - w.Y} }

// Times scales v.
func (v Vector) Times(factor float64) Vector { return Vector{v.X * factor, v.Y * factor} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y }

// Length returns the Euclidean norm.
func (v Vector) Length() float64 { return math.Hypot(v.X, v.Y) }

// Angle returns the direction of v.
func (v Vector) Angle() float64 { return math.Atan2(v.Y, v.X) }

// Rotated turns v about the origin.
func (v Vector) Rotated(angle float64) Vector {
	sin, cos := math.Sincos(angle)
	return Vector{v.X*cos - v.Y*sin, v.X*sin + v.Y*cos}
}

// Shortened takes a length off v, down to nothing.
func (v Vector) Shortened(by float64) Vector {
	if length := v.Length(); length > by {
		return v.Times(1 - by/length)
	}
	return Vector{}
}

// Segment is a straight path.
type Segment struct{ From, To Vector }

// Distance returns how far a point is from the segment.
func (s Segment) Distance(point Vector) float64 {
	path, offset := s.To.Minus(s.From), point.Minus(s.From)
	if path == (Vector{}) {
		return offset.Length()
	}
	share := min(max(offset.Dot(path)/path.Dot(path), 0), 1)
	return offset.Minus(path.Times(share)).Length()
}

// Turn returns the shortest turn from one angle to another.
func Turn(from, to float64) float64 { return math.Remainder(to-from, 2*math.Pi) }

// Pose is a position with a heading.
type Pose struct {
	Position Vector
	Heading  float64
}

// Place takes a point from the pose's own frame to the one that the pose is in.
func (p Pose) Place(point Vector) Vector { return p.Position.Plus(point.Rotated(p.Heading)) }

// Compose takes a pose from p's own frame to the one that p is in.
func (p Pose) Compose(inner Pose) Pose {
	return Pose{p.Place(inner.Position), Turn(0, p.Heading+inner.Heading)}
}

// Inverse returns the pose, in p's own frame, of the frame that p is in.
func (p Pose) Inverse() Pose { return Pose{p.Position.Times(-1).Rotated(-p.Heading), -p.Heading} }

// Transform returns the pose in three dimensions.
func (p Pose) Transform() tf.Transform { return tf.Planar(p.Position.X, p.Position.Y, p.Heading) }

// Flatten projects a transform onto the floor.
func Flatten(t tf.Transform) Pose { return Pose{Vector{t.Translation.X, t.Translation.Y}, t.Yaw()} }

// PoseOf projects a pose onto the floor.
func PoseOf(m rosmsgs.Pose) (Pose, error) {
	q := m.Orientation
	if !finite(m.Position.X, m.Position.Y, q.X, q.Y, q.Z, q.W) {
		return Pose{}, errors.New("its pose is not finite")
	}
	if norm := q.X*q.X + q.Y*q.Y + q.Z*q.Z + q.W*q.W; math.Abs(norm-1) > 0.1 {
		return Pose{}, errors.New("its orientation is not a unit quaternion")
	}
	return Flatten(tf.Transform{Translation: tf.Vector(m.Position), Rotation: q}), nil
}

func finite(numbers ...float64) bool {
	for _, number := range numbers {
		if math.IsNaN(number) || math.IsInf(number, 0) {
			return false
		}
	}
	return true
}
