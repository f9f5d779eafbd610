package passage_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/internal/replay/passage"
)

func newTracker() *passage.Tracker {
	return &passage.Tracker{Grid: planar.Grid{CellSize: 1}, MaxGap: time.Second}
}

// drive goes straight from each point to the next, and lists the stays. A * marks a clipped one.
func drive(points ...planar.Vector) string {
	tracker, now := newTracker(), time.Unix(100, 0)
	var stays []*passage.Stay
	for i := 1; i < len(points); i++ {
		for share := 0.0; share <= 1; share += 1.0 / 128 {
			now = now.Add(50 * time.Millisecond)
			position := points[i-1].Plus(points[i].Minus(points[i-1]).Times(share))
			if stay := tracker.Add(passage.Fix{Time: now, Position: position, Odometry: position}); stay != nil {
				stays = append(stays, stay)
			}
		}
	}
	var names []string
	for _, stay := range stays {
		names = append(names, fmt.Sprint(stay.Cell, map[bool]string{true: "*"}[stay.Clipped], stay.Doubt))
	}
	return strings.Join(names, " ")
}

func TestStays(t *testing.T) {
	for want, points := range map[string][]planar.Vector{
		"{0 0} {1 0} {2 0} {1 0}": {{}, {X: 2}, {X: 1}},
		"{0 0} {1 1} {2 2}":       {{Y: 0.1}, {X: 2, Y: 2.1}},                               // a little off the corners
		"{0 0} {0 1}* {1 1}":      {{Y: 0.27}, {X: 1, Y: 1.27}},                             // further off
		"{0 0}":                   {{}, {X: 0.6}, {X: 0.4}, {X: 0.6}, {X: 0.4}, {Y: -0.55}}, // dithering on a border
	} {
		if got := drive(points...); got != want {
			t.Errorf("%v gives %s, not %s", points, got, want)
		}
	}
}

func TestPassagesThatMayNotHaveBeenDriven(t *testing.T) {
	start, east := time.Unix(100, 0), planar.Vector{X: 0.9}
	for name, c := range map[string]struct {
		elapsed  time.Duration
		odometry planar.Vector
		doubt    string
	}{
		"a drive":                 {time.Second, east, ""},
		"lost poses":              {2 * time.Second, east, "fell into a gap between the robot's poses"},
		"a localiser's jump":      {time.Second, planar.Vector{}, "came from a jump of the robot's pose"},
		"a reset of the odometry": {50 * time.Millisecond, east, "came from a jump of the robot's pose"},
	} {
		tracker := newTracker()
		tracker.Add(passage.Fix{Time: start})
		if got := tracker.Add(passage.Fix{Time: start.Add(c.elapsed), Position: east, Odometry: c.odometry}).Doubt; got != c.doubt {
			t.Errorf("%s gives %q", name, got)
		}
	}
}
