package storage

import (
	"math"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

func TestADetectorTooSlowForTheDriveStillGivesEachStep(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		ticks := 0
		r.along(toAndFro, func(pose tf.Transform) {
			r.odometry(pose)
			if ticks%6 == 1 { // once or twice in a cell
				r.write("/labels", &rosmsgs.String{Data: placeAt(pose)})
			}
			ticks++
		})
	})
	report := f.learn("bag --memory slow.snn" + f.writeSources(placeSource))
	f.wantSteps(report, 12)
	f.wantPrediction("slow.snn", "Hall", "E", "Mat")
	if report.Hurried["place"] != 13 {
		t.Errorf("the report owns up to %v", report.Hurried)
	}
}

// The label changes at the border, which the robot crosses before it has left its cell.
func TestALatchedLabelBelongsToTheCellWhoseCentreItHeldAt(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		var said string
		r.along(toAndFro, func(pose tf.Transform) {
			r.odometry(pose)
			if placeAt(pose) != said {
				said = placeAt(pose)
				r.write("/labels", &rosmsgs.String{Data: said})
			}
		})
	})
	f.wantSteps(f.learn("bag --memory rooms.snn"+f.writeSources("cell: {type: cell}, room: {topic: labels, type: std_msgs/String, latched: true}")), 12)
	f.wantPrediction("rooms.snn", "Hall cell_1_0", "E", "Mat cell_2_0")
	f.wantPrediction("rooms.snn", "Hall cell_1_0", "W", "Dock cell_0_0")
}

func TestALasersMountHoldsFromTheStartOrIsNamedAsMissing(t *testing.T) {
	f := newFolder(t)
	mount := tf.Planar(0, 0, math.Pi)
	drive := func(r *recorder) {
		r.along([][2]float64{{0, 0}, {3, 0}}, func(pose tf.Transform) {
			r.link("/tf", "odom", "base_link", pose)
			r.scan("laser", pose.Compose(mount), 4, 1)
		})
	}
	f.record("late", func(r *recorder) {
		drive(r)
		r.link("/tf_static", "base_link", "laser", mount)
	})
	f.wantSteps(f.learn("late --memory late.snn"+f.writeSources(cellAndWalls)), 3)
	f.wantPrediction("late.snn", "NorthWall SouthWall cell_2_0", "E", "EastWall NorthWall SouthWall cell_3_0")
	f.record("never", drive)
	f.expect(0, "bag learn never --memory never.snn --params-file my.yaml", `does not place the laser's frame "laser"`, "sources.walls.mount")
}

// Our recorder writes such a bag when a simulator is reset: its own time goes on.
func TestADriveGoesOnAfterTheRobotsClockIsSetBack(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		for range 2 {
			began := r.now
			r.along(toAndFro, func(pose tf.Transform) {
				r.link("/tf", "odom", "base_link", pose)
				r.scan("base_link", pose, 4, 1)
			})
			r.now, r.skew = began, r.skew+r.now.Sub(began)
		}
	})
	f.wantSteps(f.learn("bag --memory twice.snn"+f.writeSources(cellAndWalls)), 24)
}

func TestFramesAndTopicsOfOtherNamesAreNamed(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		r.along(toAndFro, func(pose tf.Transform) { r.link("/tf", "rover/odom", "rover/base", pose) })
	})
	f.expect(1, "bag learn bag --memory new.snn"+f.writeSources("cell: {type: cell}"), "pose of base_link in odom; tf has rover/odom -> rover/base")
	f.record("own", func(r *recorder) {
		r.along(toAndFro, func(pose tf.Transform) {
			r.odometry(pose)
			r.link("/rover/tf", "odom", "base_link", pose)
			r.write("/rover/labels", &rosmsgs.String{})
		})
	})
	f.expect(1, "bag learn own --memory new.snn"+f.writeSources(placeSource), "has some on /rover/tf", "give --namespace")
}

// The walk goes on where it was, so only the step numbers tell that something is missing.
func TestAnEpisodeBeginsWhereverALiveMemoryBeginsOne(t *testing.T) {
	f := newFolder(t)
	config := snnagent.DefaultConfig()
	config.Plasticity = snnagent.Evidence
	want, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	f.record("bag", func(r *recorder) {
		for i, step := range []uint64{1, 2, 3, 5, 6, 7, 8, 1} {
			r.now = r.now.Add(time.Second)
			e := snnagent.Experience{Before: corridor[i%4 : i%4+1], Activity: "E", After: corridor[(i+1)%4 : (i+1)%4+1]}
			r.write("/experience", &msgs.Experience{Step: step, Before: e.Before, Activity: e.Activity, After: e.After, Learned: step != 6})
			if step == 1 || step == 5 || step == 7 {
				want.BeginEpisode()
			}
			if step != 6 {
				require.NoError(t, want.Learn(e))
			}
		}
	})
	f.run("bag learn bag --memory agent.snn -p plasticity:=evidence -p paper_sizes:=true")
	content, err := want.MarshalBinary()
	require.NoError(t, err)
	f.wantContent("agent.snn", content)
}

func TestABagGivesAtomsAndRegions(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		r.along(toAndFro, func(pose tf.Transform) {
			r.odometry(pose)
			r.write("/labels", &msgs.Detections{Labels: []string{placeAt(pose), "a,b"}})
		})
	})
	learn := func(mapFrame, source string) string {
		text := `perception: {ros__parameters: {map_frame: "` + mapFrame + `", facts: [Day], regions: {east: [0.9, -1.0, 9.0, 1.0]},
  sources: {where: {type: region, kind: ""}, s: {` + source + `, atoms: ["sees({labels[]})"]}}}}`
		require.NoError(t, os.WriteFile(f.path("my.yaml"), []byte(text), 0o600))
		return "bag learn bag --memory atoms.snn --params-file my.yaml"
	}
	const topic = "topic: labels, type: snn_agent_msgs/Detections"
	f.expect(1, learn("map", topic), "cannot be placed in map")
	f.expect(1, learn("", "service: state, type: std_srvs/Trigger"), "my.yaml:2", "a service cannot be asked of a bag")
	f.expect(0, learn("", topic), `the name "a,b" has a bracket or a comma`)
	f.wantPrediction("atoms.snn", "Day sees(Hall)", "E", "Day at(east) sees(Mat)")
}
