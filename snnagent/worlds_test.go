package snnagent_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// This file has the worlds and lives of docs/measurements.md, in Go.

// figures are what an agent achieves in a world.
type figures struct {
	exact [3]float64 // in percent, after each of the stages
	goals float64    // in percent
	// length is that of its paths, over that of an agent that knows the true laws.
	length float64
}

var stages = [3]int{200, 1000, 5000}

func (s figures) String() string {
	return fmt.Sprintf("%.1f/%.1f/%.1f exact, %.1f%% of goals, %.2f times the moves", s.exact[0], s.exact[1], s.exact[2], s.goals, s.length)
}

func (s figures) meet(bound figures) bool {
	const rounding = 1e-9
	for i := range stages {
		if s.exact[i] < bound.exact[i] {
			return false
		}
	}
	return s.goals+rounding >= bound.goals && s.length <= bound.length
}

type benchmarkWorld struct {
	name string
	testworld.World
	bound figures
}

var (
	plainRoom  = testworld.Room(5, nil)
	slipRoom   = testworld.Room(5, testworld.Everywhere)
	allFaults  = slipRoom.With(testworld.Sensors{Missed: 0.05, False: 0.02, Blinking: 10})
	faulty     = testworld.Sensors{Missed: 0.05, False: 0.01}
	frozenLake = testworld.Lake(true, "....", ".H.H", "...H", "H..G")

	// The true laws reach 82% of the lake's goals.
	benchmarkWorlds = []benchmarkWorld{
		{"taxi", testworld.Taxi(), figures{[3]float64{91, 97.5, 99.5}, 98, 1.03}},
		{"blocks", testworld.Blocks(), figures{[3]float64{76.5, 98, 99.5}, 100, 1.01}},
		{"doorkey", testworld.DoorKey(3), figures{[3]float64{84, 95, 99.5}, 100, 1.01}},
		{"lake", frozenLake, figures{[3]float64{96.5, 99.5, 99.5}, 80, 1}},
		{"corridors", testworld.Maze("#######", "#....F#", "#.#####", "#....##", "#.#####", "#######"), figures{[3]float64{92.5, 97, 97}, 100, 1.06}},
		{"comb", testworld.Maze("#######", "#.....#", "#.#.#.#", "#.#F#.#", "#######"), figures{[3]float64{90, 93, 93}, 100, 1.09}},
		{"missed", plainRoom.With(testworld.Sensors{Missed: 0.1}), figures{[3]float64{58.5, 93.5, 94}, 100, 1.02}},
		{"false", plainRoom.With(testworld.Sensors{False: 0.05}), figures{[3]float64{45.5, 93, 94.5}, 100, 1.02}},
		{"blinking", plainRoom.With(testworld.Sensors{Blinking: 20}), figures{[3]float64{70, 99, 99.5}, 100, 1.01}},
		{"all faults", allFaults, figures{[3]float64{43, 79.5, 94}, 100, 1.04}},
		{"faulty taxi", testworld.Taxi().With(faulty), figures{[3]float64{26, 74.5, 79}, 95, 1.07}},
		{"faulty blocks", testworld.Blocks().With(faulty), figures{[3]float64{32.5, 88, 92}, 99, 1.06}},
		{"faulty doorkey", testworld.DoorKey(3).With(faulty), figures{[3]float64{31.5, 69.5, 82}, 99.5, 1.06}},
	}
)

// cohort makes the pupils of one measurement, a seed each.
type cohort struct {
	first, count uint64
	markFailures bool
}

// examined has the seeds that the rule is held to. The benchmark's page reports others, which no change has been tried on.
var examined = cohort{first: 101, count: 20}

// each calls a function for each pupil, with the weight that it has in a mean.
func (c cohort) each(tb testing.TB, world testworld.World, f func(p *testworld.Pupil, weight float64)) {
	for i := range c.count {
		p := testworld.NewPupil(tb, world, c.first+i)
		p.MarkFailures = c.markFailures
		f(p, 1/float64(c.count))
	}
}

func (c cohort) mean(tb testing.TB, world testworld.World, measure func(*testworld.Pupil) float64) (mean float64) {
	c.each(tb, world, func(p *testworld.Pupil, weight float64) { mean += weight * measure(p) })
	return mean
}

func (c cohort) score(tb testing.TB, world testworld.World) (mean figures) {
	c.each(tb, world, func(p *testworld.Pupil, weight float64) {
		for i, stage := range stages {
			p.Teach(stage - int(p.Memory.Steps()))
			mean.exact[i] += weight * p.Exact()
		}
		goals, length := p.Goals(100)
		mean.goals, mean.length = mean.goals+weight*goals, mean.length+weight*length
	})
	return mean
}

// life is a history that a stream of random moves does not have.
type life struct {
	name    string
	world   testworld.World
	measure func(*testworld.Pupil) float64
	bound   float64
}

var lives = []life{
	{"keeps", testworld.Lake(false, "........", "........", "...H....", ".....H..", "...H....", ".HH...H.", ".H..H.H.", "...H...G"), keeps, 99.5},
	{"revises", plainRoom, revises, 98},
	{"taxi by itself", testworld.Taxi(), practises(2000), 99},
	{"doorkey by itself", testworld.DoorKey(3), practises(1000), 99},
}

// keeps is how much of a lake is still known after a long stay in two of its rows.
func keeps(p *testworld.Pupil) float64 {
	p.Teach(5000)
	isHome := func(s testworld.State) bool {
		return slices.Contains(s.Labels, "row=0") || slices.Contains(s.Labels, "row=1")
	}
	p.Allow = func(from, to testworld.State) bool { return isHome(from) && isHome(to) }
	p.Teach(12000)
	return p.Exact()
}

// revises is how much of a room is known soon after three of its cells were blocked.
func revises(p *testworld.Pupil) float64 {
	p.Teach(5000)
	p.MoveTo(testworld.Room(5, nil, testworld.Cell{X: 1, Y: 1}, testworld.Cell{X: 2, Y: 3}, testworld.Cell{X: 3, Y: 1}))
	p.Teach(600)
	return p.Exact()
}

func practises(moves int) func(*testworld.Pupil) float64 {
	return func(p *testworld.Pupil) float64 {
		p.Practise(moves)
		goals, _ := p.Goals(100)
		return goals
	}
}
