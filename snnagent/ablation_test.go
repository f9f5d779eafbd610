//go:build acceptance

package snnagent_test

import (
	"math"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// yardstick is a figure in percent, of which more is better.
type yardstick struct {
	name    string
	world   testworld.World
	measure func(*testworld.Pupil) float64
}

func exactAfter(moves int) func(*testworld.Pupil) float64 {
	return func(p *testworld.Pupil) float64 {
		p.Teach(moves)
		return p.Exact()
	}
}

func goalsAfter(moves int) func(*testworld.Pupil) float64 {
	return func(p *testworld.Pupil) float64 {
		p.Teach(moves)
		goals, _ := p.Goals(100)
		return goals
	}
}

// honesty is 100 less the points by which the mean chance that is given misses the true one.
func honesty(p *testworld.Pupil) float64 {
	p.Teach(200)
	excess, answers := 0.0, p.Ask()
	for _, a := range answers {
		excess += a.Given - a.True
	}
	return 100 - 100*math.Abs(excess)/float64(len(answers))
}

// carriesOver is how often OK or KO is right in cells that have no name, after a life in cells that have one.
func carriesOver(p *testworld.Pupil) float64 {
	p.Teach(2000)
	p.MoveTo(testworld.Room(7, nil).Without("#"))
	return p.Exact()
}

// keepsThroughAChange is how much of a room is known after a long stay by one wall, where a cell is then blocked.
func keepsThroughAChange(p *testworld.Pupil) float64 {
	p.Teach(3000)
	p.Allow = func(from, _ testworld.State) bool { return slices.Contains(from.Labels, "NorthWall") }
	p.Teach(6000)
	p.MoveTo(testworld.Room(5, nil, testworld.Cell{X: 2, Y: 1}))
	p.Teach(600)
	return p.Exact()
}

// The log is the table in docs/evidence.md.
func TestEachMechanismEarnsItsPlace(t *testing.T) {
	world := func(name string) testworld.World {
		for _, w := range benchmarkWorlds {
			if w.name == name {
				return w.World
			}
		}
		t.Fatalf("there is no world %s", name)
		return testworld.World{}
	}
	for _, c := range []struct {
		name string
		off  evidence.Mechanism
		yardstick
	}{
		{"cleaning", evidence.Cleaning, yardstick{"false labels, exact after 1000", world("false"), exactAfter(1000)}},
		{"setting aside", evidence.SettingAside, yardstick{"blinking labels, exact after 1000", world("blinking"), exactAfter(1000)}},
		{"derivation", evidence.Derivation, yardstick{"doorkey, exact after 200", world("doorkey"), exactAfter(200)}},
		{"preconditions", evidence.Preconditions, yardstick{"blocks, exact after 200", world("blocks"), exactAfter(200)}},
		{"partial effects", evidence.PartialEffects, yardstick{"a room never seen, exact", plainRoom, carriesOver}},
		{"chances", evidence.Chances, yardstick{"all faults, exact after 5000", allFaults, exactAfter(5000)}},
		{"revision", evidence.Revision, yardstick{"revises", lives[1].world, revises}},
		{"variants", evidence.Variants, yardstick{"corridors, goals", world("corridors"), goalsAfter(5000)}},
		{"retention", evidence.Retention, yardstick{"a room after a long stay by one wall, exact", plainRoom, keepsThroughAChange}},
		{"calibration", evidence.Calibration, yardstick{"blocks, honesty after 200", world("blocks"), honesty}},
		{"coverage", evidence.Coverage, yardstick{"a larger doorkey, goals after 2000 moves of its own", testworld.DoorKey(4), practises(2000)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			crippled := examined
			crippled.off = c.off
			with, without := examined.mean(t, c.world, c.measure), crippled.mean(t, c.world, c.measure)
			t.Logf("%s: %.1f with it, %.1f without", c.yardstick.name, with, without)
			if with < without+1 {
				t.Error("it gains less than a point")
			}
		})
	}
}
