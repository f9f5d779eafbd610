//go:build soak && linux

package storage

import (
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
)

// recordWandering has tf and odometry at 20 Hz, and a laser, a camera and its detector at 5 Hz, in a room of 6 by 5 cells.
func (f folder) recordWandering(name string, length time.Duration) {
	random, noise := rand.New(rand.NewPCG(1, 2)), rand.NewChaCha8([32]byte{})
	image := make([]byte, 40_000) // a JPEG of 640 by 480 is as large, and as hard to compress
	f.record(name, func(r *recorder) {
		r.link("/tf_static", "base_link", "camera", tf.Identity())
		from := [2]float64{}
		for end := r.now.Add(length); r.now.Before(end); {
			to := [2]float64{5 * random.Float64(), 4 * random.Float64()}
			r.along([][2]float64{from, to}, func(pose tf.Transform) {
				began := r.now
				r.link("/tf", "map", "odom", tf.Identity())
				r.scan("base_link", pose, 6, 5)
				_, _ = noise.Read(image)
				r.write("/image/compressed", &rosmsgs.CompressedImage{Header: r.header("camera"), Format: "jpeg", Data: image})
				r.write("/detections", catSeenFrom(pose, r))
				for range 4 {
					r.odometry(pose)
					r.link("/tf", "odom", "base_link", pose)
					r.now = r.now.Add(50 * time.Millisecond)
				}
				r.now = began
			})
			from = to
		}
	})
}

func catSeenFrom(pose tf.Transform, r *recorder) *rosmsgs.Detection3DArray {
	m := &rosmsgs.Detection3DArray{Header: r.header("camera")}
	if cat := pose.Inverse().Apply(tf.Vector{X: 2, Y: 1}); math.Abs(math.Atan2(cat.Y, cat.X)) < 0.6 {
		found := rosmsgs.Detection3D{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: rosmsgs.ObjectHypothesis{ClassID: "cat", Score: 1}}}}
		found.Bbox.Center.Position = rosmsgs.Point(cat)
		m.Detections = append(m.Detections, found)
	}
	return m
}

func TestSoakAnHourWithACameraIsLearnedInFlatMemory(t *testing.T) {
	f := newFolder(t)
	sources := f.writeSources(cellAndWalls + ", camera: {topic: detections, type: vision_msgs/Detection3DArray}")
	var seconds, peaks []float64
	for _, length := range []time.Duration{6 * time.Minute, time.Hour} {
		name := length.String()
		f.recordWandering(name, length)
		learn := f.command("bag learn " + name + " --memory " + name + ".snn" + sources)
		learn.Stderr = os.Stderr
		report, err := learn.Output()
		require.NoError(t, err)
		seconds = append(seconds, (learn.ProcessState.UserTime() + learn.ProcessState.SystemTime()).Seconds())
		peaks = append(peaks, float64(learn.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024)
		info := strings.SplitAfter(f.run("bag info "+name), "\n")
		t.Logf("%s%s\n%.2f s of processor time, %.0f MiB", info[0], report, seconds[len(seconds)-1], peaks[len(peaks)-1])
	}
	if seconds[1] > 15*seconds[0] || peaks[1] > 1.5*peaks[0] {
		t.Errorf("ten times the bag took %.1f times the time, and %.1f times the memory", seconds[1]/seconds[0], peaks[1]/peaks[0])
	}
}
