package sense_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

var (
	// optical looks ahead along its z axis, with x to the right and y down.
	optical = tf.Transform{Translation: tf.Vector{X: 0.05, Z: 0.2}, Rotation: rosmsgs.Quaternion{X: -0.5, Y: 0.5, Z: -0.5, W: 0.5}}
	ahead   = sense.View{From: -0.5, To: 0.5}
)

func detector() sense.Detector {
	d := sense.Detector{Definition: definitionOf(&rosmsgs.Detection3DArray{})}
	d.Labels = must(fieldpath.Parse("detections[].results[].hypothesis.class_id", d.Definition))
	return d
}

func newDepthCamera() *robot {
	d := detector()
	d.Positions = must(fieldpath.Parse("detections[].bbox.center.position", d.Definition))
	return newRobot(&sense.Things{Detector: d, View: ahead}, &rosmsgs.Detection3DArray{}, optical)
}

func newPlainCamera() *robot {
	return newRobot(&sense.Panorama{Detector: detector(), View: ahead}, &rosmsgs.Detection3DArray{}, optical)
}

// things gives each thing's place on the floor.
type things map[string]tf.Vector

// picture is what a camera of 70° sees, from 0.25 m on.
func (r *robot) picture(all things) *rosmsgs.Detection3DArray {
	m := &rosmsgs.Detection3DArray{Header: r.header()}
	for name, place := range all {
		point := r.sensor().Inverse().Apply(place)
		if point.Z > 0.25 && math.Abs(point.X) < point.Z*math.Tan(35*degree) {
			found := rosmsgs.Detection3D{Results: []rosmsgs.ObjectHypothesisWithPose{{Hypothesis: rosmsgs.ObjectHypothesis{ClassID: name}}}}
			found.Bbox.Center.Position = rosmsgs.Point(point)
			m.Detections = append(m.Detections, found)
		}
	}
	return m
}

func (r *robot) look(all things, x, y, heading float64) string {
	r.moveTo(x, y, heading)
	return r.read(r.picture(all))
}

// turn goes round on the spot in steps of an angle, and returns the last reading.
func (r *robot) turn(all things, x, y, step float64) (features string) {
	for heading := 0.0; math.Abs(heading) < 2*math.Pi; heading += step {
		features = r.look(all, x, y, heading)
	}
	return features
}

func expect(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestAThingIsKnownInItsCellWhicheverWayTheRobotFaces(t *testing.T) {
	r, all := newDepthCamera(), things{"cat": {X: 1, Y: 0.05}}
	for x := -0.5; x < 1; x += 0.02 { // up to it, until it is too near to see
		r.look(all, x, 0, 0)
	}
	for heading := 0.0; heading < 6; heading += 0.7 {
		expect(t, "in its cell", r.look(all, 1, 0, heading), "cat cat@near")
		expect(t, "south of it", r.look(all, 1, -0.5, heading), "cat@N cat@near")
		expect(t, "north-east of it", r.look(all, 1.5, 0.5, heading), "cat@SW cat@near")
		expect(t, "two cells away", r.look(all, 0, 0, heading), "")
	}
}

func TestAThingIsForgottenOnlyWhenItIsSeenToBeGone(t *testing.T) {
	r := newDepthCamera()
	r.turn(things{"cat": {X: 0.5}}, 0, 0, 0.1)
	for range 9 {
		expect(t, "facing away", r.look(nil, 0, 0, math.Pi), "cat@E cat@near")
	}
	for range 3 {
		expect(t, "facing it", r.look(nil, 0, 0, 0), "")
	}
	expect(t, "facing away again", r.look(nil, 0, 0, math.Pi), "")
}

func TestAThingOnABorderStaysInOneCell(t *testing.T) {
	r := newDepthCamera()
	for i := range 10 {
		expect(t, "a noisy position", r.look(things{"cup": {X: 0.75 + []float64{-0.03, 0.03}[i%2]}}, 0, 0, 0), "cup@E cup@near")
	}
	expect(t, "beyond it", r.look(nil, 1.5, 0, 0), "")
}

func TestALateDetectionIsPlacedByWhereTheRobotWasThen(t *testing.T) {
	r, all := newDepthCamera(), things{"cat": {X: 0.5}}
	for range 2 {
		r.moveTo(0, 0, 0)
		picture := r.picture(all)
		r.moveTo(0, 0, north)
		expect(t, "after a turn", r.read(picture), "cat@E cat@near")
	}
}

func TestAPositionThatCannotBePlacedIsNoReading(t *testing.T) {
	for says, spoil := range map[string]func(*rosmsgs.Detection3DArray){
		"cannot be placed": func(m *rosmsgs.Detection3DArray) { m.Header.FrameID = "elsewhere" },
		"names no frame":   func(m *rosmsgs.Detection3DArray) { m.Header.FrameID = "" },
	} {
		r := newDepthCamera()
		r.moveTo(0, 0, 0)
		picture := r.picture(things{"cat": {X: 0.5}})
		spoil(picture)
		if got := r.read(picture); !strings.Contains(got, says) {
			t.Errorf("got %q, want %q", got, says)
		}
	}
}

func TestADetectionWithoutDepthIsNeitherPlacedNorFoundGone(t *testing.T) {
	for _, blank := range []rosmsgs.Point{{}, {X: 0.1, Z: math.NaN()}, {Z: math.Inf(1)}} {
		r, all := newDepthCamera(), things{"cat": {X: 0.5}}
		withoutDepth := func() string {
			r.moveTo(0, 0, 0)
			picture := r.picture(all)
			picture.Detections[0].Bbox.Center.Position = blank
			return r.read(picture)
		}
		expect(t, "at first", withoutDepth(), "")
		r.look(all, 0, 0, 0)
		r.look(all, 0, 0, 0)
		for range 6 {
			expect(t, "once it is known", withoutDepth(), "cat@E cat@near")
		}
	}
}

func TestOneFalseDetectionIsNotRemembered(t *testing.T) {
	for _, r := range []*robot{newDepthCamera(), newPlainCamera()} {
		r.look(things{"ghost": {X: 0.5}}, 0, 0, 0)
		expect(t, "facing away", r.look(nil, 0, 0, math.Pi), "")
	}
}

func TestAfterATurnACameraGivesOneObservationForOneCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// These are cameras of 15 and of 2 frames a second, on a robot that turns at 1 rad/s.
	for _, step := range []float64{0.067, 0.5} {
		for bearing := 0.0; bearing < 2*math.Pi; bearing += 0.43 {
			r, all := newPlainCamera(), things{"cat": {X: 2 * math.Cos(bearing), Y: 2 * math.Sin(bearing)}}
			r.turn(all, 0, 0, step)
			r.look(all, 0, 0, 0)
			heading := 0.0
			for range 8 { // to and fro, as moves do
				target := north / 2 * float64(random.IntN(9)-4)
				for ; math.Abs(target-heading) > step; heading += math.Copysign(step, target-heading) {
					r.look(all, 0, 0, heading)
				}
				if got := r.look(all, 0, 0, target); got != "cat" {
					t.Fatalf("with steps of %v and the cat at %.2f, the heading %.2f gives %q", step, bearing, target, got)
				}
			}
			expect(t, "in another cell", r.look(nil, 0.5, 0, 0), "")
			expect(t, "once it has gone", r.turn(nil, 0, 0, -0.067), "")
		}
	}
}

func FuzzAnyMessageGivesLabelsOrAFlaw(f *testing.F) {
	sample := newDepthCamera()
	sample.moveTo(0, 0, 0)
	f.Add(encoded(sample.picture(things{"cat": {X: 0.5}})))
	f.Add(encoded(sample.scan(corner, 12)))
	f.Fuzz(func(t *testing.T, data []byte) {
		laser, _ := newLaser(optical)
		for _, r := range []*robot{newDepthCamera(), newPlainCamera(), laser} {
			r.moveTo(0, 0, 0)
			reading, _ := r.source.Take(data, r.now, r.scene)
			for _, feature := range reading.Features {
				if err := label.Check(feature); err != nil {
					t.Error(err)
				}
			}
		}
	})
}
