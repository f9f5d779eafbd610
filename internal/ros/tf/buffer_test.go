package tf_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
)

var nearly = cmpopts.EquateApprox(0, 1e-9)

func link(parent, child string, second int32, transform tf.Transform) rosmsgs.TransformStamped {
	return rosmsgs.TransformStamped{
		Header: msgs.Header{FrameID: parent, Stamp: msgs.Time{Sec: second}}, ChildFrameID: child, Transform: rosmsgs.Transform(transform),
	}
}

func add(t *testing.T, b *tf.Buffer, static bool, links ...rosmsgs.TransformStamped) {
	t.Helper()
	for _, l := range links {
		require.NoError(t, b.Add(l, static))
	}
}

func TestALookupCrossesTheTreeInThreeDimensions(t *testing.T) {
	var b tf.Buffer
	upsideDown := tf.Transform{Translation: tf.Vector{X: 0.2, Z: 0.3}, Rotation: rosmsgs.Quaternion{X: 1}}
	add(t, &b, true, link("/base", "laser", 0, upsideDown), link("base", "/camera", 0, tf.Planar(0, 0.1, math.Pi/2)))
	pose, known, err := b.Lookup("camera", "laser", time.Unix(99, 0))
	// The point is at (1.2, -2, 0.3) on the base, and the camera looks to the left.
	diff := cmp.Diff(tf.Vector{X: -2.1, Y: -1.2, Z: 0.3}, pose.Apply(tf.Vector{X: 1, Y: 2}), nearly)
	if diff != "" || err != nil || !known.IsZero() {
		t.Error(diff, known, err)
	}
}

func TestALinkIsInterpolatedAndHeldAtItsEnds(t *testing.T) {
	var b tf.Buffer
	// Out of order, and across the seam at half a turn.
	add(t, &b, false, link("odom", "base", 14, tf.Planar(4, 0, -3)), link("odom", "base", 10, tf.Planar(0, 0, 3)))
	add(t, &b, false, link("map", "odom", 15, tf.Planar(0, 1, 0)))
	for at, want := range map[time.Time][3]float64{
		time.Unix(11, 0): {1, 1, 3 + (2*math.Pi-6)/4}, time.Unix(9, 0): {0, 1, 3}, time.Unix(20, 0): {4, 1, -3}, {}: {4, 1, -3},
	} {
		pose, known, err := b.Lookup("map", "base", at)
		diff := cmp.Diff(want, [3]float64{pose.Translation.X, pose.Translation.Y, pose.Yaw()}, nearly)
		if diff != "" || err != nil || known.Unix() != 14 {
			t.Error(at, diff, known, err)
		}
	}
}

func TestWhatTF2IgnoresIsRefused(t *testing.T) {
	var b tf.Buffer
	add(t, &b, false, link("odom", "base", 100, tf.Identity()))
	for says, bad := range map[string]rosmsgs.TransformStamped{
		"two frames":      link("/base", "base", 100, tf.Identity()),
		"not finite":      link("odom", "base", 101, tf.Planar(math.NaN(), 0, 0)),
		"unit quaternion": link("odom", "base", 101, tf.Transform{}),
		"10s older":       link("odom", "base", 89, tf.Identity()),
	} {
		if err := b.Add(bad, false); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%+v gives %v", bad, err)
		}
	}
}

func TestLoopsAndSeparateTreesAreNamed(t *testing.T) {
	var b tf.Buffer
	add(t, &b, true, link("a", "b", 0, tf.Identity()), link("b", "a", 0, tf.Identity()), link("c", "d", 0, tf.Identity()))
	for source, says := range map[string]string{"a": "loop", "e": "does not connect"} {
		if _, _, err := b.Lookup("d", source, time.Time{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v", source, err)
		}
	}
}

func TestOnlyStaticLinksOutliveAClockThatGoesBack(t *testing.T) {
	var b tf.Buffer
	add(t, &b, true, link("base", "laser", 100, tf.Planar(1, 0, 0)))
	add(t, &b, false, link("odom", "base", 100, tf.Planar(5, 0, 0)))
	b.Forget()
	add(t, &b, false, link("odom", "base", 1, tf.Planar(2, 0, 0)))
	if pose, _, err := b.Lookup("odom", "laser", time.Time{}); pose.Translation.X != 3 || err != nil {
		t.Error(pose, err)
	}
}
