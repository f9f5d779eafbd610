package sense_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/perception/internal/sense"
)

func TestLabels(t *testing.T) {
	found, scores := []string{"person", "cat", "dog"}, []float64{0.9, 0.5, 0.49}
	rename := map[string]string{"person": "Human"}
	for want, rule := range map[string]sense.Labels{
		"person cat dog": {},
		"person cat":     {MinScore: 0.5},
		"Human cat dog":  {Rename: rename},
		"Human":          {Rename: rename, Allow: []string{"Human"}},
		"Human dog":      {Rename: rename, Allow: []string{"person", "dog"}},
	} {
		if got, err := rule.Read(found, scores); err != nil || strings.Join(got, " ") != want {
			t.Errorf("%+v gives %q and %v, not %q", rule, got, err, want)
		}
	}
	if got, _ := (sense.Labels{MinScore: 1}).Read(found, nil); !slices.Equal(got, found) {
		t.Errorf("without scores, only %q are certain", got)
	}
}

func TestBrokenLabelsAreNoEmptyWorld(t *testing.T) {
	for name, reading := range map[string]struct {
		labels []string
		scores []float64
	}{
		"a NaN":          {[]string{"cat"}, []float64{math.NaN()}},
		"too few scores": {[]string{"cat", "dog"}, []float64{1}},
		"an empty label": {[]string{""}, nil},
		"two lines":      {[]string{"c\nat"}, nil},
	} {
		if _, err := (sense.Labels{}).Read(reading.labels, reading.scores); err == nil {
			t.Errorf("a reading with %s was taken", name)
		}
	}
}

func TestThresholdHasHysteresis(t *testing.T) {
	numbers, want := []float64{9.5, 10, 10.5, 9.5, 9, 9.5, math.Inf(1), math.Inf(-1)}, []bool{false, false, true, true, false, false, true, false}
	for _, sign := range []float64{1, -1} {
		rule, held := sense.Threshold{Limit: 10 * sign, Below: sign < 0, Hysteresis: 1}, false
		for i, number := range numbers {
			held = rule.Holds(number*sign, held)
			if held != want[i] {
				t.Errorf("%+v gives %v for reading %d, %v", rule, held, i, number*sign)
			}
		}
	}
}

func TestNumbersThatMeasureNothing(t *testing.T) {
	for _, number := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if _, err := sense.Finite(number); err == nil {
			t.Errorf("%v was taken", number)
		}
	}
	read := func(distance float64) (float64, error) {
		return sense.Distance(&rosmsgs.Range{MinRange: 0.25, MaxRange: 2, Range: float32(distance)})
	}
	for distance, want := range map[float64]float64{0.25: 0.25, 2: 2, 3: math.Inf(1), math.Inf(1): math.Inf(1), math.Inf(-1): math.Inf(-1)} {
		if got, err := read(distance); got != want || err != nil {
			t.Errorf("a range of %v gives %v and %v", distance, got, err)
		}
	}
	for _, distance := range []float64{0, math.NaN()} {
		if _, err := read(distance); err == nil {
			t.Errorf("a range of %v was taken", distance)
		}
	}
}

var walls = sense.Walls{Features: [4]string{"north", "east", "south", "west"}, Within: 0.4}

// corner is what a robot sees with walls 0.25 m to its north and east, and one 0.75 m to its west.
func corner(t *testing.T, heading float64, spoil func(beam int, direction float64) bool) planar.Scan {
	message := &rosmsgs.LaserScan{AngleMin: -math.Pi, AngleIncrement: math.Pi / 180, RangeMin: 0.1, RangeMax: 2}
	for i := range 360 {
		direction := heading + float64(i-180)*math.Pi/180
		sin, cos := math.Sincos(direction)
		distance := 1 / max(sin/0.25, cos/0.25, -cos/0.75, 0)
		if distance > float64(message.RangeMax) {
			distance = math.Inf(1)
		}
		if spoil(i, direction) {
			distance = math.NaN()
		}
		message.Ranges = append(message.Ranges, float32(distance))
	}
	scan, err := planar.Laser{}.Read(message)
	if err != nil {
		t.Fatal(err)
	}
	return scan
}

func TestWallsGoByTheCompassWhereverTheRobotFaces(t *testing.T) {
	for heading := -math.Pi; heading < math.Pi; heading += 0.1 {
		got, err := walls.Read(corner(t, heading, func(beam int, _ float64) bool { return beam%3 == 0 }), heading)
		if err != nil || !slices.Equal(got, []string{"north", "east"}) {
			t.Errorf("at a heading of %.1f it finds %q and %v", heading, got, err)
		}
	}
}

func TestAnUnseenSideIsNotAnOpenOne(t *testing.T) {
	scan := corner(t, 1, func(_ int, direction float64) bool { return math.Cos(direction) > 0.9 })
	if _, err := walls.Read(scan, 1); err == nil || !strings.Contains(err.Error(), "east") {
		t.Errorf("the error is %v", err)
	}
}

func TestALegOfAChairIsNoWall(t *testing.T) {
	scan := corner(t, 0, func(int, float64) bool { return false })
	for i := 88; i < 93; i++ { // to the south
		scan[i].Echo, scan[i].End = planar.Hit, planar.Polar(0.2, scan[i].Angle)
	}
	if got, _ := walls.Read(scan, 0); slices.Contains(got, "south") {
		t.Errorf("it finds %q", got)
	}
}

func TestDefaults(t *testing.T) {
	defaults := sense.Defaults{{"OK", "KO", "Mud"}, {"nowhere", "#*"}}
	for given, want := range map[string]string{"": "OK nowhere", "Mud": "Mud nowhere", "OK #3": "OK #3", "Cold #3": "Cold #3 OK"} {
		if got := strings.Join(defaults.Fill(strings.Fields(given)), " "); got != want {
			t.Errorf("%q becomes %q, not %q", given, got, want)
		}
	}
}

func TestBallot(t *testing.T) {
	var ballot sense.Ballot
	for _, reading := range []string{"steady half crowd crowd crowd", "steady half", "steady", ""} {
		ballot.Add(strings.Fields(reading))
	}
	for share, want := range map[float64]string{0: "crowd half steady", 0.5: "steady", 0.75: ""} {
		if got := strings.Join(ballot.Winners(share), " "); got != want {
			t.Errorf("more than %v of the votes went to %q, not %q", share, got, want)
		}
	}
}
