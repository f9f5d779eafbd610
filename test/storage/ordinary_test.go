package storage

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/internal/store/episode"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

// learn returns the report of bag learn, once it has checked that every message is accounted for.
func (f folder) learn(arguments string) (report episode.Report) {
	f.t.Helper()
	require.NoError(f.t, json.Unmarshal([]byte(f.run("bag learn --json "+arguments)), &report))
	for _, account := range report.Messages {
		counted := account.Used
		for _, count := range account.LeftOut {
			counted += count
		}
		if counted != account.Messages {
			f.t.Errorf("the account does not add up: %+v", account)
		}
	}
	return report
}

func (f folder) writeSources(sources string) string {
	f.write("my.yaml", []byte("/**/perception:\n  ros__parameters:\n    sources: {"+sources+"}\n"))
	return " --params-file my.yaml"
}

const (
	cellAndWalls = "cell: {type: cell}, walls: {topic: scan, type: sensor_msgs/LaserScan}"
	placeSource  = "place: {topic: labels, type: std_msgs/String}"
)

func (f folder) wantPrediction(memory, situation, activity, want string) {
	f.t.Helper()
	prediction, err := f.memory(memory).Predict(strings.Fields(situation), activity)
	require.NoError(f.t, err)
	if got := strings.Join(slices.Sorted(slices.Values(prediction.Features)), " "); got != want {
		f.t.Errorf("[%s] + %s leads to [%s], not [%s]", situation, activity, got, want)
	}
}

func (f folder) wantSteps(report episode.Report, steps int) {
	f.t.Helper()
	if report.Learned != steps || len(report.Skipped) > 0 {
		f.t.Errorf("learned %d steps, not %d, and left out %v", report.Learned, steps, report.Skipped)
	}
}

func TestAnOrdinaryBagIsLearnedWithTheShippedFile(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		r.write("/chatter", &rosmsgs.String{})
		r.along(toAndFro, r.senseCorridor)
	})
	report := f.learn("bag --memory shipped.snn" + robotFile)
	f.wantSteps(report, 12)
	if got := fmt.Sprint(report.Features["Dock"], report.Features["Hall"], report.Features["EastWall"], report.Features["OK"]); got != "3 4 2 13" {
		t.Errorf("the features are %v", report.Features)
	}
	if f.memory("shipped.snn").Config().Plasticity != snnagent.Evidence {
		t.Error("the robot's launch file would refuse the memory's rule")
	}
	text := f.run("bag learn bag --memory own.snn" + f.writeSources(cellAndWalls+", "+placeSource))
	wantText(t, text, "Learned 12 of the 12 steps", "1: not read", "made between two cells", "cell_1_0 4")
	f.wantPrediction("own.snn", "Mat NorthWall SouthWall cell_2_0", "E", "Door EastWall NorthWall SouthWall cell_3_0")
	f.wantPrediction("own.snn", "Mat NorthWall SouthWall cell_2_0", "W", "Hall NorthWall SouthWall cell_1_0")

	f.run("bag learn bag --memory again.snn --params-file my.yaml")
	f.wantContent("again.snn", f.read("own.snn"))
	f.expect(1, "bag learn bag --memory own.snn --params-file my.yaml -p motor:cell_size:=1.0", "cell_size is 1, but the memory has learned in cells of 0.5")
	f.wantSteps(f.learn("bag --memory wide.snn --params-file my.yaml -p motor:cell_size:=1.5"), 4)
}

func TestABagWithOnlyTFIsLearnedInTheMap(t *testing.T) {
	f := newFolder(t)
	mount, odom := tf.Planar(-0.04, 0, math.Pi/2), tf.Planar(3.1, -2, 1)
	f.record("bag", func(r *recorder) {
		r.skew = 400 * time.Hour // as when a simulator is recorded by the wall clock
		r.link("/tf_static", "base_link", "laser", mount)
		localised := r.now.Add(3500 * time.Millisecond)
		r.along([][2]float64{{0, 0}, {0, 1}, {0, 0}, {2, 2}, {2, 0}}, func(pose tf.Transform) {
			r.link("/tf", "odom", "base_link", odom.Inverse().Compose(pose))
			if r.now.After(localised) {
				r.link("/tf", "map", "odom", odom)
			}
			r.scan("laser", pose.Compose(mount), 3, 3)
		})
	})
	f.wantSteps(f.learn("bag --memory map.snn"+f.writeSources(cellAndWalls)), 4)
	f.wantPrediction("map.snn", "cell_1_1", "NE", "EastWall NorthWall cell_2_2")
	grid, err := semanticmemory.StoredGrid(f.memory("map.snn"))
	if err != nil || grid.ID == 0 || grid.Header.FrameID != "map" {
		t.Errorf("the memory's grid is %+v (%v)", grid, err)
	}
	f.record("lost", func(r *recorder) { r.along(toAndFro, r.senseCorridor) })
	f.expect(1, "bag learn lost --memory map.snn --params-file my.yaml", "fixed in the frame map, which the bag's tf does not have")
}

func TestALateDetectorIsCreditedToTheCellThatItSaw(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		var onTheWay []*msgs.Detections
		r.along(append(toAndFro, [2]float64{0, 0.3}, [2]float64{0, -0.3}), func(pose tf.Transform) {
			r.odometry(pose)
			onTheWay = append(onTheWay, &msgs.Detections{Header: r.header(""), Labels: []string{placeAt(pose)}})
			if len(onTheWay) > 9 { // 1.8 s, and so nearly a cell
				r.write("/seen", onTheWay[0])
				onTheWay = onTheWay[1:]
			}
		})
	})
	f.wantSteps(f.learn("bag --memory late.snn"+f.writeSources("cell: {type: cell}, eye: {topic: seen, type: snn_agent_msgs/Detections}")), 12)
	f.wantPrediction("late.snn", "Hall cell_1_0", "E", "Mat cell_2_0")
	f.wantPrediction("late.snn", "Hall cell_1_0", "W", "Dock cell_0_0")
}

func TestMovesThatWereNotSeenAreCountedAndNotLearned(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		r.write("/battery", &rosmsgs.BatteryState{Header: r.header(""), Percentage: 0.1})
		r.along([][2]float64{{0, 0}, {3, 0}}, func(pose tf.Transform) {
			r.odometry(pose)
			if placeAt(pose) != "Hall" {
				r.write("/labels", &rosmsgs.String{Data: placeAt(pose)})
			}
		})
		r.now = r.now.Add(5 * time.Second)
		r.along([][2]float64{{2, 0}, {1, 0}}, r.senseCorridor)
	})
	report := f.learn("bag --memory gaps.snn" + f.writeSources(placeSource+`,
      bell: {topic: bell, type: rover_msgs/Bell, value: ringing, feature: Sound, required: false},
      battery: {topic: battery, type: sensor_msgs/BatteryState, feature: Low, below: 0.2, readings: 0, timeout: 60}`))
	want := "map[fell into a gap between the robot's poses:1 had too few readings of the source place:2]"
	if report.Learned != 2 || fmt.Sprint(report.Skipped) != want || report.Silent["bell"] != "the bag has no message on /bell" {
		t.Errorf("reported %d steps, %v and %v", report.Learned, report.Skipped, report.Silent)
	}
	f.wantPrediction("gaps.snn", "Low Mat", "E", "Door Low")
}

func TestAPassageThatClipsACornerIsADiagonalStep(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		r.along([][2]float64{{0, 0}, {0.4, 0.3}, {0.4, 0.68}, {1, 1}}, func(pose tf.Transform) {
			r.odometry(pose)
			if at := pose.Translation; at.X >= side/2 || at.Y <= side/2 {
				r.write("/labels", &rosmsgs.String{})
			}
		})
	})
	report := f.learn("bag --memory corner.snn" + f.writeSources("cell: {type: cell}, "+placeSource))
	if report.Learned != 1 || report.Skipped["only clipped the corner of a cell"] != 1 {
		t.Errorf("reported %d steps and %v", report.Learned, report.Skipped)
	}
	f.wantPrediction("corner.snn", "cell_0_0", "NE", "cell_1_1")
}

func TestWhatABagLacksIsNamed(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) { r.along(toAndFro, r.senseCorridor) })
	const learn = "bag learn bag --memory new.snn"
	f.expect(1, learn, "holds no episode", "give --params-file")
	f.expect(1, learn+f.writeSources("eye: {topic: label, type: std_msgs/String}"),
		"no whole step", "The source eye said nothing: the bag has no message on /label, but has that type on /labels")
	f.expect(1, learn+f.writeSources("eye: {topic: labels, type: std_msgs/Bool, feature: Lit}"), "/labels is of the type std_msgs/msg/String")
	f.expect(1, learn+f.writeSources("eye: {topic: labels, type: std_msgs/String, labels: text}"), "my.yaml:3", "std_msgs/msg/String has data")
	f.expect(1, learn+robotFile+" --namespace rover", "does not say where the robot was", "has that type on /odom")
	f.write("other.yaml", []byte("planner:\n  ros__parameters: {rate: 1}\n"))
	f.expect(1, learn+" --params-file other.yaml", "other.yaml addresses none")
	if _, err := os.Stat(f.path("new.snn")); err == nil {
		t.Error("a memory was saved")
	}
}

// recordExperiences stores a walk east, in the order given.
func (f folder) recordExperiences(name string, steps ...int) {
	f.record(name, func(r *recorder) {
		start := r.now
		for _, step := range steps {
			r.now = start.Add(time.Duration(step) * time.Second)
			r.write("/experience", &msgs.Experience{
				Step: uint64(step), Before: []string{fmt.Sprint("#", step-1)}, Activity: "E", After: []string{fmt.Sprint("#", step)}, Learned: true,
			})
		}
	})
}

func TestStepsAreLearnedInTheOrderOfTheirTimes(t *testing.T) {
	f := newFolder(t)
	f.recordExperiences("sorted", 1, 2, 3, 4, 5, 6)
	f.recordExperiences("shuffled", 5, 6, 1, 2, 3, 4)
	f.wantSteps(f.learn("sorted --memory sorted.snn"), 6)
	f.wantSteps(f.learn("shuffled --memory shuffled.snn"), 6)
	f.wantContent("shuffled.snn", f.read("sorted.snn"))
}

func TestARecordedRunBringsItsGridAndItsSensorsCanBeReadAnew(t *testing.T) {
	f := newFolder(t)
	f.record("bag", func(r *recorder) {
		for i, id := range []uint32{0, 7, 7, 8} {
			r.write("/grid", &msgs.Grid{Header: r.header("odom"), ID: id, X: float64(i), CellSize: side})
		}
		r.write("/experience", &msgs.Experience{Step: 1, Before: []string{"Dock"}, Activity: "E", After: []string{"Hall"}, Learned: true})
		r.along(toAndFro, r.senseCorridor)
	})
	f.wantSteps(f.learn("bag --memory run.snn"), 1)
	if grid, err := semanticmemory.StoredGrid(f.memory("run.snn")); err != nil || grid.ID != 7 || grid.X != 2 {
		t.Errorf("the memory's grid is %+v (%v)", grid, err)
	}
	f.wantSteps(f.learn("bag --sensors --memory anew.snn"+robotFile), 12)
	f.expect(0, "bag learn bag --memory anew.snn", "another grid than the memory")
}

func TestWithLearningOffABagIsOnlyScored(t *testing.T) {
	f := newFolder(t)
	f.recordExperiences("bag", 1, 2, 3)
	f.run("bag learn bag --memory agent.snn -p plasticity:=evidence")
	before := f.read("agent.snn")
	wantText(t, f.run("bag learn bag --memory agent.snn -p learning:=false"), "Learned 0 of the 3 steps", "100.0%")
	f.wantContent("agent.snn", before)
}

func TestTheCommandLineWinsOverAnyKeyOfAFile(t *testing.T) {
	f := newFolder(t)
	f.recordExperiences("bag", 1, 2, 3)
	f.write("my.yaml", []byte("/**:\n  ros__parameters: {seed: 2}\n/**/semantic_memory:\n  ros__parameters: {memory: theirs.snn}\n"))
	f.write("other.yaml", []byte("planner:\n  ros__parameters: {rate: 1}\n"))
	f.expect(0, "bag learn bag --memory mine.snn --params-file my.yaml --params-file other.yaml", "other.yaml addresses none")
	if f.memory("mine.snn").Steps() != 3 {
		t.Error("--memory was not used")
	}
}
