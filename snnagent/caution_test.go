package snnagent_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// errand is a memory and a decider, in a world that the test plays.
type errand struct {
	*testing.T
	memory  *snnagent.Memory
	decider *snnagent.Decider
	rng     *rand.Rand
	step    uint64
	// frozen stops the learning.
	frozen bool
}

func newErrand(t *testing.T, seed uint64, activities ...string) *errand {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities, config.Exclusive = snnagent.Evidence, nil, nil
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	decider := must(snnagent.NewDecider(snnagent.Policy{Avoid: []string{"Wet"}, ExplorationShare: 1, Curiosity: true}, seed))(t)
	return &errand{T: t, memory: must(snnagent.NewMemory(config, seed))(t), decider: decider, rng: rand.New(rand.NewPCG(seed, 0))}
}

func (e *errand) choose(reading ...string) string {
	e.step++
	return must(e.decider.Choose(e.step, reading, e.memory))(e).Prediction.Activity
}

func (e *errand) learn(before []string, activity string, failed bool, after []string) {
	if !e.frozen {
		learn(e, e.memory, snnagent.Experience{Before: before, Activity: activity, Failed: failed, After: after})
	}
}

func (e *errand) hasArrived() bool { return e.decider.Plan().Status == snnagent.PlanReached }

type cell struct{ x, y int }

func (c cell) String() string { return fmt.Sprint("c", c.x, "_", c.y) }

// flat is a square room of named cells. A cell may have a thing in it.
type flat struct {
	*errand
	size          int
	things        map[string]cell
	missed, wrong float64
	at            cell
	reading       []string
}

// newFlat has been wandered through.
func newFlat(t *testing.T, seed uint64, f flat) *flat {
	f.errand = newErrand(t, seed, "N", "E", "S", "W")
	f.sense()
	for range 120 * f.size * f.size {
		f.move(string("NESW"[f.rng.IntN(4)]))
	}
	return &f
}

func (f *flat) sense() {
	f.reading = nil
	report := func(name string, holds bool) {
		if draw := f.rng.Float64(); holds && draw >= f.missed || !holds && draw < f.wrong {
			f.reading = append(f.reading, name)
		}
	}
	for i := range f.size * f.size {
		c := cell{i % f.size, i / f.size}
		report(c.String(), c == f.at)
	}
	for _, name := range slices.Sorted(maps.Keys(f.things)) {
		report(name, f.things[name] == f.at)
	}
	report("Indoors", true)
}

func (f *flat) move(way string) {
	by, before := map[string]cell{"N": {0, 1}, "E": {1, 0}, "S": {0, -1}, "W": {-1, 0}}[way], f.reading
	f.at = cell{min(max(f.at.x+by.x, 0), f.size-1), min(max(f.at.y+by.y, 0), f.size-1)}
	f.sense()
	f.learn(before, way, false, f.reading)
}

// goTo returns the cells that the agent enters until it says that it has arrived, or its moves run out.
func (f *flat) goTo(goal string, moves int) (path []cell) {
	require.NoError(f, f.decider.SetGoal(goal))
	for way := f.choose(f.reading...); !f.hasArrived() && len(path) < moves; way = f.choose(f.reading...) {
		f.move(way)
		path = append(path, f.at)
	}
	f.step-- // the last choice was not carried out
	return path
}

func TestASpillOnTheRouteIsSoonGoneRound(t *testing.T) {
	for seed := range uint64(6) {
		size := 5 + 2*int(seed%2)
		f := newFlat(t, seed, flat{size: size, wrong: 0.01, things: map[string]cell{"Wet": {0, size - 1}}})
		spill, soaked := cell{size / 2, size / 2}, 0
		f.things["Wet"], f.frozen = spill, seed >= 4
		for trip := range 60 {
			path := f.goTo(cell{trip % 2 * (size - 1), size / 2}.String(), 30)
			require.True(t, f.hasArrived(), "trip %d, with seed %d", trip, seed)
			if slices.Contains(path, spill) {
				soaked++
			}
		}
		assert.LessOrEqual(t, soaked, 5, "seed %d", seed)
	}
}

func TestAGoalThatHasLeftIsNotReportedButSought(t *testing.T) {
	for seed := range uint64(6) {
		size := 4 + int(seed%3)
		f := newFlat(t, seed, flat{size: size, missed: 0.02 + 0.04*float64(seed%2), things: map[string]cell{"Cat": {2, 2}}})
		f.frozen = seed >= 3
		f.goTo("Cat", 30)
		require.True(t, f.hasArrived() && f.at == cell{2, 2}, "seed %d", seed)

		f.goTo("c0_0", 30)
		f.things["Cat"] = cell{-1, -1}
		visits := map[cell]int{}
		for _, c := range f.goTo("Cat", 120) {
			visits[c]++
		}
		assert.False(t, f.hasArrived(), "seed %d", seed)
		assert.GreaterOrEqual(t, visits[cell{2, 2}], 2, "the looks, with seed %d", seed)
		assert.Greater(t, len(visits), size*size/2, "the cells searched, with seed %d", seed)
	}
}

func TestAGoalThatIsMissedOnceIsLookedForAgain(t *testing.T) {
	for seed := range uint64(3) {
		f := newFlat(t, seed, flat{size: 5, missed: 0.1, things: map[string]cell{"Cat": {2, 2}}})
		f.missed, f.at, f.reading = 0, cell{2, 2}, []string{"c2_2", "Indoors"}
		assert.Len(t, f.goTo("Cat", 30), 2, "it leaves and comes back, with seed %d", seed)
	}
}

func TestWithSoundSensorsAYoungAgentReportsAnArrivalAtOnce(t *testing.T) {
	late := 0
	for seed := range uint64(40) {
		f := flat{errand: newErrand(t, seed, "N", "E", "S", "W"), size: 5}
		f.sense()
		path := f.goTo("c3_3", 200)
		require.True(t, f.hasArrived())
		if slices.Index(path, cell{3, 3}) < len(path)-1 {
			late++
		}
	}
	assert.LessOrEqual(t, late, 4)
}

func TestASkillThatFailedByBadLuckIsTriedAgain(t *testing.T) {
	for _, c := range []struct {
		failures, others int
		marked           bool
	}{{1, 1, true}, {5, 3, true}, {100, 1, true}, {3, 60, true}, {40, 200, true}, {1, 1, false}, {30, 10, false}} {
		for seed := range uint64(3) {
			activities := []string{"grasp"}
			for i := range c.others {
				activities = append(activities, fmt.Sprint("wait", i))
			}
			e, here := newErrand(t, seed, activities...), []string{"empty"}
			require.NoError(t, e.decider.SetGoal("held"))
			for tries := 0; tries <= c.failures; {
				require.LessOrEqual(t, int(e.step), 20*c.failures+c.others, "%d tries in %+v, with seed %d", tries, c, seed)
				activity := e.choose(here...)
				if e.learn(here, activity, c.marked && activity == "grasp", here); activity == "grasp" {
					tries++
				}
			}
		}
	}
}

// Grasping has failed in every room but the last, where it was never tried. All else is well known.
func TestABroadLawOfFailureIsTestedWhereItNeverWas(t *testing.T) {
	for _, rooms := range []int{3, 8, 20} {
		e := newErrand(t, 1, "grasp", "next")
		room := func(i int) []string { return []string{fmt.Sprint("room", i%rooms), "empty"} }
		for i := range 5 * rooms {
			if i%rooms < rooms-1 {
				e.learn(room(i), "grasp", true, nil)
			}
			e.learn(room(i), "next", false, room(i+1))
		}
		require.True(t, must(e.memory.Predict(room(rooms-1), "grasp"))(t).Fails)
		require.NoError(t, e.decider.SetGoal("held"))
		for at := 0; ; {
			require.Less(t, int(e.step), 3*rooms, "with %d rooms", rooms)
			if e.choose(room(at)...) == "next" {
				e.learn(room(at), "next", false, room(at+1))
				at++
			} else if e.learn(room(at), "grasp", true, nil); at%rooms == rooms-1 {
				break
			}
		}
	}
}

func TestAGoalThatCannotBeReachedDoesNotKeepTheAgentFailing(t *testing.T) {
	decider, failures := deciderWithGoal(t, snnagent.DefaultPolicy(), "nowhere"), 0
	agent := snnagent.NewAgent(newMemory(t, snnagent.Evidence, 1), decider, gridworld.Paper().New(1))
	live(t, agent, 500)
	for range 1000 {
		if must(agent.Step())(t).Failed {
			failures++
		}
	}
	assert.Less(t, failures, 200)
}

// A long run of like cells is just what the laws expect, so the recent past must not turn the agent back.
func TestACorridorOfLikeCellsIsCrossed(t *testing.T) {
	for seed, length := range []int{5, 15, 30, 30, 60, 100} {
		e := newErrand(t, uint64(seed), "L", "R")
		labels := func(at int) []string {
			return []string{cmp.Or(map[int]string{0: "west", length - 1: "east"}[at], "hall")}
		}
		move := func(at int, way string) int {
			to := min(max(at+map[string]int{"L": -1, "R": 1}[way], 0), length-1)
			e.learn(labels(at), way, false, labels(to))
			return to
		}
		for at, i := 0, 0; i < 2000; i++ { // it drifts to and fro
			at = move(at, string("RRRLLL"[i/(4*length)%2*2+e.rng.IntN(4)]))
		}
		e.frozen = true
		require.NoError(t, e.decider.SetGoal("east"))
		for at := 0; at < length-1; at = move(at, e.choose(labels(at)...)) {
			require.Less(t, int(e.step), length+5, "with %d cells", length)
		}
	}
}
