package sense_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/tf"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// room is where the walls are.
type room struct{ north, east, south, west float64 }

// corner has walls along the north and east of the cell at the origin, and one a whole cell to its west.
var corner = room{0.25, 0.25, -3, -0.75}

func newLaser(mount tf.Transform) (*robot, *sense.Walls) {
	walls := &sense.Walls{Features: sense.Sides}
	return newRobot(walls, &rosmsgs.LaserScan{}, mount), walls
}

// scan has a beam to each degree of its width.
func (r *robot) scan(in room, width int) *rosmsgs.LaserScan {
	m := &rosmsgs.LaserScan{Header: r.header(), AngleMin: float32(-width) / 2 * degree, AngleIncrement: degree, RangeMin: 0.02, RangeMax: 8}
	at := r.sensor().Translation
	for i := range width {
		sin, cos := math.Sincos(float64(m.AngleMin) + float64(i)*degree)
		d := r.sensor().Rotate(tf.Vector{X: cos, Y: sin})
		nearness := max(d.Y/(in.north-at.Y), d.X/(in.east-at.X), d.Y/(in.south-at.Y), d.X/(in.west-at.X))
		m.Ranges = append(m.Ranges, float32(1/nearness))
	}
	return m
}

func TestWallsGoByTheCompassWhereverTheRobotFacesAndTheLaserIs(t *testing.T) {
	upsideDown := tf.Planar(0.05, 0, 1).Compose(tf.Transform{Rotation: rosmsgs.Quaternion{X: 1}})
	for name, mount := range map[string]tf.Transform{
		"upright": tf.Identity(), "at 90°": tf.Planar(-0.04, 0, north), "at 180°": tf.Planar(0.1, 0, math.Pi), "upside down": upsideDown,
	} {
		for heading := -math.Pi; heading < math.Pi; heading += 0.3 {
			r, _ := newLaser(mount)
			r.moveTo(0, 0, heading)
			scan := r.scan(corner, 360)
			for i := 0; i < 360; i += 3 {
				scan.Ranges[i] = float32(math.NaN())
			}
			if got := r.read(scan); got != "east north" {
				t.Errorf("a laser %s, at a heading of %.1f, finds %q", name, heading, got)
			}
		}
	}
}

func TestAWallIsWhatWouldStopAMove(t *testing.T) {
	// A move of 0.5 m takes the robot's front to 0.68 m.
	for distance, want := range map[float64]string{0.45: "north", 0.66: "north", 0.70: ""} {
		for _, offCentre := range []planar.Vector{{}, {X: 0.2, Y: 0.2}, {X: -0.2, Y: -0.24}} {
			r, _ := newLaser(tf.Identity())
			r.moveTo(offCentre.X, offCentre.Y, 1)
			if got := r.read(r.scan(room{distance, 3, -3, -3}, 360)); got != want {
				t.Errorf("from %v, a wall at %v gives %q", offCentre, distance, got)
			}
		}
	}
	r, walls := newLaser(tf.Identity())
	walls.Within = 0.4
	r.moveTo(0, 0, 0)
	if got := r.read(r.scan(room{0.45, 0.35, -3, -3}, 360)); got != "east" {
		t.Errorf("within 0.4 m it finds %q", got)
	}
}

func TestTheCompassIsTheGrids(t *testing.T) {
	r, _ := newLaser(tf.Identity())
	r.scene.SetGrid(planar.Grid{Frame: "odom", CellSize: 0.5, Origin: planar.Pose{Heading: north}}, 0.18)
	r.moveTo(0, 0, 2)
	if got := r.read(r.scan(corner, 360)); got != "east south" {
		t.Errorf("it finds %q", got)
	}
}

func TestAPartialLaserReportsTheSidesThatItHasSeen(t *testing.T) {
	for _, width := range []int{180, 240, 270} {
		r, walls := newLaser(tf.Identity())
		look := func(x, y, heading float64) string {
			r.moveTo(x, y, heading)
			return r.read(r.scan(corner, width))
		}
		if got := look(0, 0, -north); got != "east" || !slices.Equal(walls.Unknown(), []string{"north"}) {
			t.Errorf("%d° to the south finds %q, and has not seen %q", width, got, walls.Unknown())
		}
		for heading := -north; heading < north; heading += 0.1 {
			look(0, 0, heading)
		}
		if got := look(0, -0.5, -north); got != "east" {
			t.Errorf("in the next cell %d° finds %q", width, got)
		}
		for _, heading := range []float64{-north, math.Pi, 0} {
			if got := look(0, 0, heading); got != "east north" || walls.Unknown() != nil {
				t.Errorf("back in the corner, %d° at %.1f finds %q", width, heading, got)
			}
		}
	}
}

func TestAnUnseenSideIsNotAnOpenOne(t *testing.T) {
	r, _ := newLaser(tf.Identity())
	for i := range 4 {
		r.moveTo(0, 0, 0)
		scan := r.scan(corner, 360)
		for beam := 155; beam < 205 && i == 3; beam++ { // to the east
			scan.Ranges[beam] = float32(math.NaN())
		}
		if got := r.read(scan); got != "east north" {
			t.Errorf("reading %d finds %q", i, got)
		}
	}
}

func TestWhatIsNoWall(t *testing.T) {
	for name, thing := range map[string]struct {
		beams    int
		distance float32
	}{"the leg of a chair": {5, 0.3}, "a wide post on the robot": {24, 0.11}} {
		r, _ := newLaser(tf.Identity())
		r.moveTo(0, 0, 0)
		scan := r.scan(corner, 360)
		for i := range thing.beams {
			scan.Ranges[90-thing.beams/2+i] = thing.distance // to the south
		}
		if got := r.read(scan); got != "east north" {
			t.Errorf("with %s it finds %q", name, got)
		}
	}
}

func TestACoveredLaserIsNoEmptyRoom(t *testing.T) {
	for _, distance := range []float64{math.Inf(1), 9, 0, 0.05, math.NaN()} {
		r, walls := newLaser(tf.Identity())
		read := func() string {
			r.moveTo(0, 0, 0)
			scan := r.scan(corner, 360)
			for i := range scan.Ranges {
				scan.Ranges[i] = float32(distance)
			}
			return r.read(scan)
		}
		if got := read(); !strings.Contains(got, "no valid range") && !strings.Contains(got, "covered") {
			t.Errorf("ranges of %v give %q", distance, got)
		}
		walls.Laser.OpenSpace = true
		if got := read(); (got == "") != (distance > 8) {
			t.Errorf("in a wide hall, ranges of %v give %q", distance, got)
		}
	}
}
