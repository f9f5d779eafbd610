package planar_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

var (
	nan, inf = float32(math.NaN()), float32(math.Inf(1))
	nearly   = cmpopts.EquateApprox(0, 1e-6)
)

func TestPoseOf(t *testing.T) {
	for _, heading := range []float64{0, 1, -2, 3} {
		sin, cos := math.Sincos(heading / 2)
		got, err := planar.PoseOf(rosmsgs.Pose{Position: rosmsgs.Point{X: 1, Y: 2}, Orientation: rosmsgs.Quaternion{Z: sin, W: cos}})
		if diff := cmp.Diff(planar.Pose{Position: planar.Vector{X: 1, Y: 2}, Heading: heading}, got, nearly); diff != "" || err != nil {
			t.Error(err, diff)
		}
	}
	for _, bad := range []rosmsgs.Pose{{}, {Position: rosmsgs.Point{X: math.NaN()}, Orientation: rosmsgs.Quaternion{W: 1}}} {
		if _, err := planar.PoseOf(bad); err == nil {
			t.Errorf("%+v was taken for a pose", bad)
		}
	}
}

func TestDistanceFromASegment(t *testing.T) {
	segment := planar.Segment{From: planar.Vector{X: 1}, To: planar.Vector{X: 3}}
	for point, want := range map[planar.Vector]float64{{X: 2, Y: -2}: 2, {X: 6, Y: 4}: 5, {}: 1} {
		if got := segment.Distance(point); got != want {
			t.Errorf("%v is %v away, not %v", point, want, got)
		}
	}
}

func TestLaserSortsItsRanges(t *testing.T) {
	const i, c, h = planar.Invalid, planar.Clear, planar.Hit
	message := &rosmsgs.LaserScan{AngleIncrement: 0.1, RangeMin: 0.1, RangeMax: 3, Ranges: []float32{1, -inf, inf, 4, nan, 0, 0.05, -1}}
	for invalidIsClear, want := range map[bool][]planar.Echo{false: {h, h, c, i, i, i, i, i}, true: {h, h, c, c, c, c, c, c}} {
		scan, err := planar.Laser{InvalidIsClear: invalidIsClear}.Read(message)
		var got []planar.Echo
		for _, beam := range scan {
			got = append(got, beam.Echo)
		}
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Error(invalidIsClear, err, diff)
		}
	}
}

func TestLaserPlacesItsHitsOnTheRobot(t *testing.T) {
	laser := planar.Laser{Mount: planar.Pose{Position: planar.Vector{X: 0.2}, Heading: math.Pi / 2}}
	scan, err := laser.Read(&rosmsgs.LaserScan{AngleIncrement: -math.Pi / 2, RangeMin: 0.1, RangeMax: 3, Ranges: []float32{1, -inf}})
	want := planar.Scan{{Echo: planar.Hit, Angle: math.Pi / 2, End: planar.Vector{X: 0.2, Y: 1}}, {Echo: planar.Hit, End: planar.Vector{X: 0.3}, TooNear: true}}
	if diff := cmp.Diff(want, scan, nearly); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestADeadLaserIsNoEmptyRoom(t *testing.T) {
	for name, message := range map[string]rosmsgs.LaserScan{
		"no ranges":      {AngleIncrement: 0.1, RangeMax: 3},
		"NaN":            {AngleIncrement: 0.1, RangeMax: 3, Ranges: []float32{nan, nan}},
		"zeros":          {AngleIncrement: 0.1, RangeMax: 3, Ranges: []float32{0, 0}},
		"all +Inf":       {AngleIncrement: 0.1, RangeMax: 3, Ranges: []float32{inf, inf}},
		"all too far":    {AngleIncrement: 0.1, RangeMax: 3, Ranges: []float32{4, 4}},
		"no range_max":   {AngleIncrement: 0.1, Ranges: []float32{1}},
		"no angles":      {RangeMax: 3, Ranges: []float32{1}},
		"NaN as a limit": {AngleIncrement: 0.1, RangeMax: nan, Ranges: []float32{1}},
	} {
		if _, err := (planar.Laser{InvalidIsClear: true}).Read(&message); err == nil {
			t.Errorf("a scan with %s was read", name)
		}
	}
}

func TestAnUpsideDownLaserSweepsTheOtherWay(t *testing.T) {
	mount := tf.Transform{Translation: tf.Vector{X: 0.2, Z: 0.3}, Rotation: rosmsgs.Quaternion{X: 1}}
	scan, err := planar.Laser{}.ReadFrom(mount, &rosmsgs.LaserScan{AngleMin: math.Pi / 2, AngleIncrement: 1, RangeMax: 3, Ranges: []float32{1}})
	want := planar.Scan{{Echo: planar.Hit, Angle: -math.Pi / 2, End: planar.Vector{X: 0.2, Y: -1}}}
	if diff := cmp.Diff(want, scan, nearly); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestATiltedLaserTakesTheFloorForNoObstacle(t *testing.T) {
	sin, cos := math.Sincos(math.Pi / 12) // 30° down, so it meets the floor after 0.6 m
	mount := tf.Transform{Translation: tf.Vector{Z: 0.3}, Rotation: rosmsgs.Quaternion{Y: sin, W: cos}}
	scan, err := planar.Laser{}.ReadFrom(mount, &rosmsgs.LaserScan{AngleIncrement: 0.01, RangeMax: 3, Ranges: []float32{0.4, 0.6}})
	if err != nil || math.Abs(scan[0].End.X-0.2*math.Sqrt(3)) > 1e-6 || scan[1].Echo != planar.Clear {
		t.Error(scan, err)
	}
}

func TestAPostIsPartOfTheRobotButAWallAsNearIsNot(t *testing.T) {
	message := &rosmsgs.LaserScan{AngleMin: -1, AngleIncrement: 0.05, RangeMin: 0.05, RangeMax: 3}
	for angle := -1.0; angle < 1; angle += 0.05 {
		message.Ranges = append(message.Ranges, float32(0.13/math.Cos(angle)))
	}
	message.Ranges = append(message.Ranges, inf, 0.13, 0.13, inf)
	scan, err := planar.Laser{Radius: 0.18}.Read(message)
	if err != nil || scan[20].Echo != planar.Hit || scan[len(scan)-2].Echo != planar.Own {
		t.Error(scan, err)
	}
}

func TestCellsCountFromTheGridsOrigin(t *testing.T) {
	grid := planar.Grid{Origin: planar.Pose{Position: planar.Vector{X: 1, Y: 2}, Heading: math.Pi / 2}, CellSize: 0.5}
	if cell := grid.Cell(planar.Vector{X: 1.7, Y: 3.2}); cell != (planar.Cell{X: 2, Y: -1}) {
		t.Errorf("the cell is %v", cell)
	}
	if diff := cmp.Diff(planar.Vector{X: 1.5, Y: 3}, grid.Centre(planar.Cell{X: 2, Y: -1}), nearly); diff != "" {
		t.Error(diff)
	}
}
