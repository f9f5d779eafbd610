// Package tf keeps the tree of coordinate frames that ROS 2 sends on /tf and
// /tf_static. It knows no node and no clock.
package tf

import (
	"errors"
	"math"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// normTolerance is how far a rotation's squared norm may be from 1. It is tf2's.
const normTolerance = 0.01

// Vector is a point or a direction, in metres.
type Vector = rosmsgs.Vector3

// Transform is the pose of a child frame in its parent. It takes points from the child to the parent.
type Transform rosmsgs.Transform

// Identity returns the transform that changes nothing.
func Identity() Transform { return Planar(0, 0, 0) }

// Planar returns a shift on the floor with a turn about the vertical.
func Planar(x, y, yaw float64) Transform {
	sin, cos := math.Sincos(yaw / 2)
	return Transform{Translation: Vector{X: x, Y: y}, Rotation: rosmsgs.Quaternion{Z: sin, W: cos}}
}

// FromMessage refuses what tf2 refuses.
func FromMessage(m rosmsgs.Transform) (Transform, error) {
	v, q := m.Translation, m.Rotation
	if sum := v.X + v.Y + v.Z + dot(q, q); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return Transform{}, errors.New("it is not finite")
	}
	if math.Abs(dot(q, q)-1) >= normTolerance {
		return Transform{}, errors.New("its rotation is not a unit quaternion")
	}
	return Transform{Translation: v, Rotation: scale(q, 1/math.Sqrt(dot(q, q)))}, nil
}

// Rotate takes a direction from the child frame to the parent.
func (t Transform) Rotate(v Vector) Vector {
	q := multiply(multiply(t.Rotation, rosmsgs.Quaternion{X: v.X, Y: v.Y, Z: v.Z}), conjugate(t.Rotation))
	return Vector{X: q.X, Y: q.Y, Z: q.Z}
}

// Apply takes a point from the child frame to the parent.
func (t Transform) Apply(point Vector) Vector { return combine(t.Rotate(point), 1, t.Translation, 1) }

// Compose returns the pose in t's parent of a frame whose pose in t's child is inner.
func (t Transform) Compose(inner Transform) Transform {
	return Transform{Translation: t.Apply(inner.Translation), Rotation: multiply(t.Rotation, inner.Rotation)}
}

// Inverse returns the parent's pose in the child.
func (t Transform) Inverse() Transform {
	back := Transform{Rotation: conjugate(t.Rotation)}
	back.Translation = back.Rotate(combine(t.Translation, -1, Vector{}, 0))
	return back
}

// Yaw returns where the child's x axis points, seen from above.
func (t Transform) Yaw() float64 {
	forward := t.Rotate(Vector{X: 1})
	return math.Atan2(forward.Y, forward.X)
}

// interpolate goes a share of the way to another transform, turning at a steady rate by the shorter way round.
func (t Transform) interpolate(to Transform, share float64) Transform {
	p, q := t.Rotation, to.Rotation
	if dot(p, q) < 0 {
		q = scale(q, -1)
	}
	if angle := math.Acos(min(dot(p, q), 1)); angle > 0 {
		p = scale(p, math.Sin((1-share)*angle)/math.Sin(angle))
		q = scale(q, math.Sin(share*angle)/math.Sin(angle))
		p = rosmsgs.Quaternion{X: p.X + q.X, Y: p.Y + q.Y, Z: p.Z + q.Z, W: p.W + q.W}
	}
	return Transform{Translation: combine(t.Translation, 1-share, to.Translation, share), Rotation: p}
}

// combine returns a·v + b·w.
func combine(v Vector, a float64, w Vector, b float64) Vector {
	return Vector{X: a*v.X + b*w.X, Y: a*v.Y + b*w.Y, Z: a*v.Z + b*w.Z}
}

func dot(p, q rosmsgs.Quaternion) float64 { return p.X*q.X + p.Y*q.Y + p.Z*q.Z + p.W*q.W }

func scale(q rosmsgs.Quaternion, factor float64) rosmsgs.Quaternion {
	return rosmsgs.Quaternion{X: q.X * factor, Y: q.Y * factor, Z: q.Z * factor, W: q.W * factor}
}

func conjugate(q rosmsgs.Quaternion) rosmsgs.Quaternion {
	return rosmsgs.Quaternion{X: -q.X, Y: -q.Y, Z: -q.Z, W: q.W}
}

func multiply(p, q rosmsgs.Quaternion) rosmsgs.Quaternion {
	return rosmsgs.Quaternion{
		X: p.W*q.X + p.X*q.W + p.Y*q.Z - p.Z*q.Y,
		Y: p.W*q.Y - p.X*q.Z + p.Y*q.W + p.Z*q.X,
		Z: p.W*q.Z + p.X*q.Y - p.Y*q.X + p.Z*q.W,
		W: p.W*q.W - p.X*q.X - p.Y*q.Y - p.Z*q.Z,
	}
}
