package plan_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

func activities(r plan.Result) (list []int) {
	for _, s := range r.Steps {
		list = append(list, s.Activity)
	}
	return list
}

func TestAFarGoalTakesTheFewestMovesAndLittleSearch(t *testing.T) {
	for name, c := range map[string]struct {
		problem
		moves, mostExpanded int
	}{
		"8 of 20 switches":   {switches(20, 8), 8, 400},
		"60 of 120 switches": {switches(120, 60), 60, 100},
		"dials":              {dials(4, 20), 76, 2000},
		"a corridor":         {floor(1000, 1), 999, 999},
		"a floor":            {floor(80, 50), 128, 128},
	} {
		result := c.solve(t)
		assert.Len(t, result.Steps, c.moves, name)
		assert.LessOrEqual(t, result.Expanded, c.mostExpanded, name)
	}
}

func TestTheEightPuzzleIsSolvedFromAnyStart(t *testing.T) {
	moves := 0
	for seed := range uint64(20) {
		moves += len(puzzle(3, seed).solve(t).Steps)
	}
	assert.Less(t, moves, 20*40, "the shortest plans have 22 moves on average, and those of greedy search alone about 50")
}

func TestThousandsOfActivitiesAreNoObstacle(t *testing.T) {
	for seed := range uint64(3) {
		assert.Less(t, blocks(25, seed).solve(t).Expanded, 5000)
	}
}

func TestInASmallWorldTheHeuristicChangesNoPlan(t *testing.T) {
	for seed := range uint64(20) {
		p := blocks(5, seed)
		if p.goal.Within(p.start) {
			continue
		}
		blind := p.agent()
		blind.task.Heuristic = nil
		assert.Equal(t, activities(blind.planFrom(p.start)), activities(p.solve(t)))
	}
}

func TestAPlanForManySwitchesTakesLittleMemory(t *testing.T) {
	var before, after runtime.MemStats
	p := switches(250, 250)
	runtime.ReadMemStats(&before)
	assert.Len(t, p.solve(t).Steps, 250)
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(40<<20))
}

// worths has those of the moves from each cell of a lake, by value iteration over all of it.
func worths(p problem, cells int) [][4]float64 {
	f, all := law.NewForecaster(p.Model), make([][4]float64, cells)
	for range 2000 {
		for cell := range all {
			for way := range 4 {
				worth := 0.0
				for _, o := range f.Move(law.State{Labels: of(cell)}, way).Outcomes {
					if p.goal.Within(o.Labels) {
						worth += o.Chance
					} else if !p.avoid.Meets(o.Labels) {
						worth += o.Chance * slices.Max(all[o.Labels[0]][:])
					}
				}
				all[cell][way] = 0.99 * worth
			}
		}
	}
	return all
}

func TestOnSlipperyGroundEachMoveIsTheBest(t *testing.T) {
	for _, ahead := range []int{4, 10} {
		for _, rows := range [][]string{{"....", ".H.H", "...H", "H..G"}, {"........", "........", "........", ".HHHHHHG"}} {
			p, cells := lake(ahead, rows...), len(rows)*len(rows[0])
			for cell, want := range worths(p, cells) {
				if here := of(cell); !p.goal.Within(here) && !p.avoid.Meets(here) {
					result := p.agent().planFrom(here)
					require.Equal(t, plan.Found, result.Status)
					assert.InEpsilon(t, slices.Max(want[:]), want[result.Steps[0].Activity], 1e-3, "cell %d of %v", cell, rows)
				}
			}
		}
	}
}

func TestAPlanStandsWhileChanceTakesItsCourse(t *testing.T) {
	p := lake(8, "......", "......", "......", ".....G")
	a, f, rng := p.agent(), law.NewForecaster(p.Model), rand.New(rand.NewPCG(1, 0))
	for here, moves := p.start, 0; !p.goal.Within(here); moves++ {
		result := a.planFrom(here)
		require.Equal(t, moves == 0, result.Expanded > 0, "after %d moves", moves)
		here = step(f, here, result.Steps[0].Activity, rng)
	}
}

func TestWhatEndsAStandingPlan(t *testing.T) {
	// The plan goes from 0 by 1 and 2 to 3. Law 2 is its last move.
	for name, c := range map[string]struct {
		change func(*law.Model)
		stands bool
	}{
		"not a count that grows":    {func(m *law.Model) { m.At(2).Effects[0].Held, m.At(2).Effects[0].Tried = 13, 13 }, true},
		"not one failure":           {func(m *law.Model) { m.At(2).Effects[0].Tried++ }, true},
		"not a law of elsewhere":    {func(m *law.Model) { m.Add(swap(0, of(7), of(8))) }, true},
		"not its own law, put anew": {func(m *law.Model) { m.Put(9, *m.At(2)); m.Drop(2) }, true},
		"many failures":             {func(m *law.Model) { m.At(2).Effects[0].Tried *= 3 }, false},
		"a law that is gone":        {func(m *law.Model) { m.Drop(2) }, false},
		"a move that leads back":    {func(m *law.Model) { m.Put(2, swap(0, of(2), of(1))) }, false},
	} {
		p := problem{Model: newModel(2), goal: of(3)}
		for _, l := range []law.Law{swap(0, of(0), of(1)), swap(0, of(1), of(2)), swap(0, of(2), of(3)), swap(1, of(2), of(4)), swap(1, of(4), of(3))} {
			p.Add(l)
		}
		a := p.agent()
		require.Equal(t, []int{0, 0, 0}, activities(a.planFrom(of(0))))
		c.change(p.Model)
		result := a.planFrom(of(1))
		assert.Equal(t, c.stands, result.Expanded == 0, name)
		assert.Equal(t, map[bool][]int{true: {0, 0}, false: {0, 1, 1}}[c.stands], activities(result), name)
	}
}

func TestNoWayIsToldFromASearchCutShort(t *testing.T) {
	unknown := switches(100, 1)
	unknown.goal = unknown.goal.With(999)
	assert.Equal(t, plan.Result{Status: plan.NoWay}, unknown.agent().planFrom(unknown.start))

	for count, want := range map[int]plan.Status{6: plan.NoWay, 40: plan.CutShort} {
		both := switches(count, 0)
		both.goal = both.goal.With(1) // the first switch is to be on and off
		a := both.agent()
		a.task.Brief = true
		assert.Equal(t, want, a.planFrom(both.start).Status)
	}

	for limit, want := range map[int]plan.Status{58: plan.CutShort, 59: plan.Found} {
		corridor := floor(60, 1)
		a := corridor.agent()
		a.task.Limit = limit
		result := a.planFrom(corridor.start)
		assert.Equal(t, want, result.Status)
		assert.Equal(t, limit, result.Expanded)
	}
}

func TestWhatAPlanKeepsOff(t *testing.T) {
	const north, east, south, west = 0, 1, 2, 3
	for name, c := range map[string]struct {
		avoid   set.Set
		forbids func(set.Set, int) bool
		want    []int
	}{
		"nothing":                  {want: []int{east, east}},
		"an avoided cell":          {avoid: of(1), want: []int{south, east, east, north}},
		"avoided cells all round":  {avoid: of(1, 3)},
		"not an avoided goal":      {avoid: of(2), want: []int{east, east}},
		"not an avoided start":     {avoid: of(0), want: []int{east, east}},
		"a move that is forbidden": {forbids: func(s set.Set, way int) bool { return s.Has(0) && way == east }, want: []int{south, east, north, east}},
	} {
		p := floor(3, 2)
		p.goal, p.avoid = of(2), c.avoid
		a := p.agent()
		a.Forbids = c.forbids
		assert.Equal(t, c.want, activities(a.planFrom(p.start)), name)
	}
}

func TestInDoubtTheFirstMoveSuitsEveryStart(t *testing.T) {
	// The short cut leads to the goal from 0, but into a hole from 1, which looks the same.
	const hole, road, goal = 2, 3, 4
	p := problem{Model: newModel(2), goal: of(goal), avoid: of(hole)}
	for _, l := range []law.Law{
		swap(0, of(0), of(goal)), swap(0, of(1), of(hole)), swap(1, of(0), of(road)), swap(1, of(1), of(road)), swap(1, of(road), of(goal)),
	} {
		p.Add(l)
	}
	for doubt, want := range map[float64]int{0.001: 0, 0.1: 1} {
		a := p.agent()
		a.task.Starts = []plan.Branch{{a.Number(law.State{Labels: of(0)}), 1 - doubt}, {a.Number(law.State{Labels: of(1)}), doubt}}
		assert.Equal(t, want, a.Plan(a.task).Steps[0].Activity)
	}
}

func TestTheHeuristicReadsEveryKindOfLaw(t *testing.T) {
	const shut, open, outside, inside, lit, dark, done = 0, 1, 2, 3, 4, 5, 6
	p := problem{Model: newModel(3), start: of(shut, outside, dark), goal: of(done)}
	p.AddGroup(law.Group{Labels: of(shut, open)})
	enter, derived, exact := swap(1, of(outside), of(inside)), swap(0, of(inside), of(lit)), swap(2, of(open, inside, lit), of(done))
	enter.Absent, exact.Kind = of(shut), law.Exact
	derived.Kind, derived.Effects[0].Remove = law.Derived, of(dark)
	for _, l := range []law.Law{general(0, nil, effect(12, of(open), nil)), enter, derived, exact} {
		p.Add(l)
	}
	a := p.agent()
	start := a.Number(law.State{Labels: p.start})
	require.True(t, a.Aim(start, []float64{1, 0.5, 0.25}))
	moves, preferred := a.Estimate(start, false)
	assert.Equal(t, 3.0, moves)
	assert.Equal(t, []int{0}, preferred)
	cost, _ := a.Estimate(start, true)
	assert.Equal(t, 1.75, cost)
	assert.InDelta(t, 1, a.Bound(start), 0.75)
	assert.Len(t, p.solve(t).Steps, 3)
}

func TestExplorationLooksNoFurtherThanTheNearestReward(t *testing.T) {
	p := floor(1000, 1)
	p.goal = nil
	a, weighed := p.agent(), 0
	a.task.Starts = []plan.Branch{{a.Number(law.State{Labels: of(500)}), 1}}
	worths := a.Explore(a.task, func(state, _ int, _ *plan.Move) float64 {
		weighed++
		return map[set.Label]float64{497: 1, 505: 1, 501: 0.5}[a.State(state).Labels[0]]
	})
	assert.InDeltaSlice(t, []float64{0, 0.59, 0, 0.729}, worths, 0.001)
	assert.LessOrEqual(t, weighed, 4*7)
}
