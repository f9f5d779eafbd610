package snnagent

import "slices"

// valuation finds what each imagined situation and move is worth, by value iteration.
// It keeps its buffers from one use to the next.
type valuation struct {
	activities int
	// moves has one for each activity of each situation, and edges their branches.
	moves  []valuedMove
	edges  []Branch
	values []float64 // by situation
	// open are the situations whose value follows from their moves. The others keep the one that they are given.
	open []int

	indexOf    map[uint64]int
	remembered []int // by move: the latest of the past moves that were this one, plus one
	earlier    []int // by past move: the one before it, plus one
}

type valuedMove struct {
	first, end int // its edges, which lead elsewhere
	// stay is the chance that the agent is where it was.
	stay float64
	// repeats counts the times that it was made lately.
	repeats int

	// The move is worth its reward, or else this factor times what it leads to.
	reward, factor float64
}

// What the recent past counts for, beside the memory's chances.
const (
	// memoryWeight is how many remembered moves it takes to count as much as the memory.
	memoryWeight = 16
	// One surprise counts as much as the memory, and far more where that has never tried the move.
	surpriseWeight        = memoryWeight
	untriedSurpriseWeight = 64 * memoryWeight

	// A move that keeps ending one way may be made in a look-alike place, where it has no other outcome.
	// These are the odds of that beforehand. Each repeat multiplies them by how unlikely it was.
	runOdds = 1.0 / 64
	// mostRunChance makes a run of a likely outcome count too, so that the agent gives up after about 20.
	mostRunChance = 0.75
)

// load takes the moves of an outlook, corrected by the recent past. So a memory that is not
// learning, or cannot learn better, does not lead the agent in circles.
func (v *valuation) load(outlook []Imagined, activities int, past []pastMove) {
	v.activities, v.edges = activities, v.edges[:0]
	v.moves = resized(v.moves, len(outlook)*activities)
	v.values = resized(v.values, len(outlook))
	v.indexPast(outlook, past)
	for here := range outlook {
		for activity := range outlook[here].Moves {
			p, index := &outlook[here].Moves[activity], here*activities+activity
			m := &v.moves[index]
			m.first, m.stay = len(v.edges), p.Failure
			for _, b := range p.Branches {
				v.addEdge(m, here, b)
			}
			if v.remembered[index] > 0 {
				v.correct(index, p, past)
			}
			m.end = len(v.edges)
		}
	}
}

func resized[T any](list []T, length int) []T {
	list = slices.Grow(list[:0], length)[:length]
	clear(list)
	return list
}

func (v *valuation) addEdge(m *valuedMove, here int, b Branch) {
	if b.To == here {
		m.stay += b.Chance
	} else {
		v.edges = append(v.edges, b)
	}
}

func (v *valuation) indexPast(outlook []Imagined, past []pastMove) {
	if v.indexOf == nil {
		v.indexOf = map[uint64]int{}
	}
	clear(v.indexOf)
	for i := range outlook {
		v.indexOf[outlook[i].ID] = i
	}
	v.remembered, v.earlier = resized(v.remembered, len(v.moves)), resized(v.earlier, len(past))
	for i, move := range past {
		if from, known := v.indexOf[move.from]; known && move.activity < v.activities {
			latest := &v.remembered[from*v.activities+move.activity]
			v.earlier[i], *latest = *latest, i+1
		}
	}
}

// correct blends the last move that was loaded with the ways in which it ended lately.
func (v *valuation) correct(index int, p *Prospect, past []pastMove) {
	m, here := &v.moves[index], index/v.activities
	total, latest := 1.0, past[v.remembered[index]-1].to
	odds, inRun := runOdds, true
	for i := v.remembered[index]; i > 0; i = v.earlier[i-1] {
		m.repeats++
		to, imagined := v.indexOf[past[i-1].to]
		inRun = inRun && past[i-1].to == latest
		weight := 0.0 // if the memory has since learned that it ends otherwise now
		switch chance := p.chanceOf(to, here); {
		case imagined && chance > 0:
			weight = 1
			if inRun {
				odds = min(odds/min(chance, mostRunChance), untriedSurpriseWeight)
				weight += odds
			}
		case past[i-1].surprise && p.Tries == 0:
			weight = untriedSurpriseWeight
		case past[i-1].surprise:
			weight = surpriseWeight
		}
		weight = float64(weight / memoryWeight)
		total += weight
		if !imagined {
			to = here // where it led is not known, but not where the plan went on
		}
		v.addEdge(m, here, Branch{to, weight})
	}
	m.stay /= total
	for i := m.first; i < len(v.edges); i++ {
		v.edges[i].Chance /= total
	}
}

// chanceOf returns the chance that a move from one situation ends in another.
func (p *Prospect) chanceOf(to, from int) (chance float64) {
	if to == from {
		chance = p.Failure
	}
	for _, b := range p.Branches {
		if b.To == to {
			chance += b.Chance
		}
	}
	return chance
}

// discount sets a move's factor, given what is left of a value after one try of it.
// The move is tried until the agent is elsewhere.
func (m *valuedMove) discount(perTry float64) { m.factor = perTry / (1 - float64(perTry*m.stay)) }

func (v *valuation) move(situation, activity int) *valuedMove {
	return &v.moves[situation*v.activities+activity]
}

func (v *valuation) worth(m *valuedMove) float64 {
	sum := 0.0
	for _, e := range v.edges[m.first:m.end] {
		sum += float64(e.Chance * v.values[e.To])
	}
	if sum*m.factor > m.reward {
		return sum * m.factor
	}
	return m.reward
}

// best returns the first of a situation's best moves, and its worth.
func (v *valuation) best(situation int) (activity int, worth float64) {
	moves := v.moves[situation*v.activities:][:v.activities]
	for i := range moves {
		if w := v.worth(&moves[i]); w > worth {
			activity, worth = i, w
		}
	}
	return activity, worth
}

// iterate raises the open values until they settle. The farthest go first, as values flow back from there.
func (v *valuation) iterate() {
	const (
		settled = 1e-6
		// mostWork, in moves, bounds a search at some tens of milliseconds.
		mostWork = 4_000_000
	)
	for work, moving := 0, true; moving && work < mostWork; work += len(v.open) * v.activities {
		moving = false
		for _, situation := range slices.Backward(v.open) {
			_, value := v.best(situation)
			moving = moving || value-v.values[situation] > float64(settled*value)
			v.values[situation] = value
		}
	}
}
