package plan_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// problem is true laws, a start and a goal.
type problem struct {
	*law.Model
	start, goal, avoid set.Set
}

func newModel(activities int) *law.Model { return law.NewModel(law.Plain(activities)) }

func of(labels ...int) set.Set { return set.FromInts(nil, labels).Sorted() }

// effect comes in so many of 12 tries.
func effect(twelfths int, add, remove set.Set) law.Effect {
	return law.Effect{Change: law.Change{Add: add, Remove: remove}, Role: law.Whole, Held: twelfths, Tried: 12, Cases: 1}
}

func general(activity int, present set.Set, effects ...law.Effect) law.Law {
	return law.Law{Head: law.Head{Kind: law.General, Motor: activity}, Premise: law.Premise{Present: present}, Effects: effects}
}

// swap takes some labels away, and gives others.
func swap(activity int, from, to set.Set) law.Law {
	return general(activity, from, effect(12, to, from))
}

// switches are all off, and so many are to be turned on.
func switches(count, flips int) problem {
	p := problem{Model: newModel(count)}
	for i := range count {
		p.Add(swap(i, of(2*i), of(2*i+1)))
		p.Add(swap(i, of(2*i+1), of(2*i)))
		p.start, p.goal = append(p.start, set.Label(2*i)), append(p.goal, set.Label(2*i))
		if i >= count-flips {
			p.goal[i]++
		}
	}
	return p
}

// dials are all at the bottom, and are to be turned to the top.
func dials(count, size int) problem {
	p := problem{Model: newModel(2 * count)}
	for i := range count {
		for at := i * size; at < (i+1)*size-1; at++ {
			p.Add(swap(2*i, of(at+1), of(at)))
			p.Add(swap(2*i+1, of(at), of(at+1)))
		}
		p.start, p.goal = append(p.start, set.Label(i*size)), append(p.goal, set.Label((i+1)*size-1))
	}
	return p
}

// neighbour returns the cell to the north, east, south or west, or the same one at an edge.
func neighbour(cell, way, width, height int) int {
	x, y := cell%width+[]int{0, 1, 0, -1}[way%4], cell/width+[]int{-1, 0, 1, 0}[way%4]
	if x < 0 || x >= width || y < 0 || y >= height {
		return cell
	}
	return y*width + x
}

// floor is crossed from corner to corner.
func floor(width, height int) problem {
	p := problem{Model: newModel(4), start: of(0), goal: of(width*height - 1)}
	for cell := range width * height {
		for way := range 4 {
			if to := neighbour(cell, way, width, height); to != cell {
				p.Add(swap(way, of(cell), of(to)))
			}
		}
	}
	return p
}

// lake has holes (H) and a goal (G). A move goes ahead in so many of 12 tries, and else to either side.
func lake(ahead int, rows ...string) problem {
	width, height := len(rows[0]), len(rows)
	p := problem{Model: newModel(4), start: of(0)}
	for cell := range width * height {
		switch rows[cell/width][cell%width] {
		case 'H':
			p.avoid = append(p.avoid, set.Label(cell))
		case 'G':
			p.goal = of(cell)
		}
		for way := range 4 {
			l := general(way, of(cell))
			for turn, twelfths := range []int{(12 - ahead) / 2, ahead, (12 - ahead) / 2} {
				if to := neighbour(cell, way+turn+3, width, height); to != cell {
					l.Effects = append(l.Effects, effect(twelfths, of(to), of(cell)))
				}
			}
			p.Add(l)
		}
	}
	return p
}

// puzzle has sliding tiles, and starts from wherever many random moves lead.
func puzzle(side int, seed uint64) problem {
	cells, p := side*side, problem{Model: newModel(4)}
	for cell := range cells {
		p.goal = append(p.goal, set.Label(cell*cells+cell))
		for way := range 4 {
			for tile, to := 1, neighbour(cell, way, side, side); tile < cells && to != cell; tile++ {
				p.Add(swap(way, of(cell, tile*cells+to), of(to, tile*cells+cell)))
			}
		}
	}
	p.start = p.wander(p.goal, 1000, seed)
	return p
}

// blocks has a hand, and an activity for each ground action. The start and the goal are random towers.
func blocks(count int, seed uint64) problem {
	const empty = 0
	label := func(kind, block int) int { return 1 + kind*count + block }
	held, free := func(b int) int { return label(0, b) }, func(b int) int { return label(1, b) }
	on := func(b, under int) int { return label(2+under, b) } // a block on itself is on the table
	p := problem{Model: newModel(2 * count * count)}
	for b := range count {
		for under := range count {
			down, up := of(empty, free(b), on(b, under)), of(held(b))
			if under != b {
				up = of(held(b), free(under))
			}
			p.Add(swap(2*(b*count+under), down, up))
			p.Add(swap(2*(b*count+under)+1, up, down))
		}
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	towers := func() (positions, tops set.Set) {
		under := -1
		for _, b := range rng.Perm(count) {
			if under < 0 || rng.IntN(4) == 0 {
				under = b
			}
			positions, tops = positions.With(set.Label(on(b, under))), tops.Without(set.Label(free(under))).With(set.Label(free(b)))
			under = b
		}
		return positions, tops
	}
	positions, tops := towers()
	p.start = positions.With(tops...).With(empty)
	p.goal, _ = towers()
	return p
}

// deliveries has trucks on a ring of places, and parcels that are each to go elsewhere.
func deliveries(places, trucks, parcels int, seed uint64) problem {
	truckAt := func(truck, place int) int { return truck*places + place }
	parcelAt := func(parcel, where int) int { return trucks*places + parcel*(places+trucks) + where }
	var laws []law.Law
	for truck := range trucks {
		for place := range places {
			here := truckAt(truck, place)
			laws = append(laws, swap(0, of(here), of(truckAt(truck, (place+1)%places))), swap(0, of(here), of(truckAt(truck, (place+places-1)%places))))
			for parcel := range parcels {
				out, in := parcelAt(parcel, place), parcelAt(parcel, places+truck)
				laws = append(laws, general(0, of(here, out), effect(12, of(in), of(out))), general(0, of(here, in), effect(12, of(out), of(in))))
			}
		}
	}
	p, rng := problem{Model: newModel(len(laws))}, rand.New(rand.NewPCG(seed, 0))
	for activity, l := range laws {
		l.Motor = activity
		p.Add(l)
	}
	for truck := range trucks {
		p.start = append(p.start, set.Label(truckAt(truck, rng.IntN(places))))
	}
	for parcel := range parcels {
		p.start, p.goal = append(p.start, set.Label(parcelAt(parcel, rng.IntN(places)))), append(p.goal, set.Label(parcelAt(parcel, rng.IntN(places))))
	}
	return p
}

// step makes a move.
func step(f *law.Forecaster, from set.Set, activity int, rng *rand.Rand) set.Set {
	draw := rng.Float64()
	for _, o := range f.Move(law.State{Labels: from}, activity).Outcomes {
		if draw -= o.Chance; draw < 0 {
			return slices.Clone(o.Labels)
		}
	}
	return from
}

func (p problem) wander(from set.Set, moves int, seed uint64) set.Set {
	f, rng := law.NewForecaster(p.Model), rand.New(rand.NewPCG(seed, 0))
	for range moves {
		from = step(f, from, rng.IntN(p.Activities()), rng)
	}
	return from
}

// agent plans for a problem.
type agent struct {
	plan.Planner
	*plan.Laws
	task plan.Task
}

func (p problem) agent() *agent {
	space := plan.NewLaws(p.Model, nil)
	space.Goal, space.Avoid = law.Premise{Present: p.goal}, p.avoid
	return &agent{Laws: space, task: plan.Task{Space: space, Heuristic: space, Costs: slices.Repeat([]float64{1}, p.Activities())}}
}

func (a *agent) planFrom(situation set.Set) plan.Result {
	a.Reset()
	a.task.Starts = append(a.task.Starts[:0], plan.Branch{State: a.Number(law.State{Labels: situation}), Chance: 1})
	return a.Plan(a.task)
}

// solve makes one plan, checks that its moves reach the goal, and returns it.
func (p problem) solve(tb testing.TB) plan.Result {
	tb.Helper()
	result := p.agent().planFrom(p.start)
	require.Equal(tb, plan.Found, result.Status)
	f, rng, here := law.NewForecaster(p.Model), rand.New(rand.NewPCG(0, 0)), p.start
	for _, s := range result.Steps {
		here = step(f, here, s.Activity, rng)
	}
	require.True(tb, p.goal.Within(here), "the plan ends at %v", here)
	return result
}
