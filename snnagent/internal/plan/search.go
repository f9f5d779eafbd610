package plan

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// The searches look for one path to the goal, as if the agent could choose the outcome of each move.

// hope is at least a state's value.
func (p *Planner) hope(state int) float64 {
	if p.Heuristic == nil || p.nodes[state].goal {
		return 1
	}
	bound := p.Heuristic.Bound(state)
	if math.IsInf(bound, 1) {
		return 0
	}
	return portable.Exp2(float64(bound * portable.Log2(goalDiscount)))
}

// searchOptimally is A*, on values in place of costs. With a heuristic it leaves most of the limits to the other searches.
func (p *Planner) searchOptimally() Status {
	open := &p.open[0]
	open.reset()
	p.newPass()
	p.nodes[p.start()].weight = 1
	open.push(0, p.start())
	for nearest, charged := 0.0, 0; !open.empty(); {
		_, state := open.pop()
		switch {
		case !p.visit(state):
			continue
		case p.nodes[state].goal:
			return Found
		case !p.mayExpand(state), p.Heuristic != nil && (charged > optimalWork || p.Limit > 0 && 2*p.expanded >= p.Limit):
			return CutShort
		}
		began := p.Space.Work()
		p.complete(state)
		for a := p.nodes[state].first; a < p.nodes[state].end; a++ {
			p.offer(p.follow(a))
		}
		if hope := p.hope(int(state)); hope > nearest {
			nearest = hope
		} else {
			charged += p.Space.Work() - began
		}
	}
	return NoWay
}

// offer queues the outcomes of a move. Each is given the chance of them all, so the weights are upper bounds too.
func (p *Planner) offer(m move) {
	chance := 0.0
	for _, e := range p.edgesOf(m) {
		chance += e.chance
	}
	weight := p.nodes[m.from].weight * m.factor * chance
	for _, e := range p.edgesOf(m) {
		if n := &p.nodes[e.to]; weight > n.weight*(1+equal) {
			n.weight = weight
			// Of states that are as promising, the nearest to the goal comes first.
			const nudge = 1e-4
			if hope := p.hope(int(e.to)); hope > 0 {
				p.open[0].push(-weight*hope*(1+float64(nudge*portable.Log2(hope))), e.to)
			}
		}
	}
}

// searchLazily is best-first search with deferred evaluation, as in Fast Downward: an arc is queued by the estimate of the state that
// it leaves, and preferred arcs have a queue of their own. The cost of the path so far counts by some share, which is 0 in a greedy search.
func (p *Planner) searchLazily(share float64) Status {
	// boost is how many turns the preferred arcs gain whenever a greedy search gets nearer.
	const boost = 1000
	all, preferred := &p.open[0], &p.open[1]
	all.reset()
	preferred.reset()
	p.newPass()
	nearest, turns := math.Inf(1), 0
	enter := func(state int32, weight float64) {
		distance, activities := p.Heuristic.Estimate(int(state), share > 0)
		if math.IsInf(distance, 1) {
			return
		}
		if distance < nearest {
			nearest, turns = distance, turns+boost
		}
		p.expand(state)
		n := &p.nodes[state]
		n.weight = max(weight, math.SmallestNonzeroFloat64)
		key := distance + float64(share*portable.Log2(n.weight)/portable.Log2(goalDiscount))
		for a := n.first; a < n.end; a++ {
			if _, found := slices.BinarySearch(activities, int(p.arcs[a].activity)); found {
				preferred.push(key, a)
			}
			all.push(key, a)
		}
	}
	p.visit(p.start())
	enter(p.start(), 1)
	for !all.empty() {
		next := all
		if turns >= 0 && !preferred.empty() {
			next, turns = preferred, turns-2
		}
		turns++
		_, a := next.pop()
		m := p.follow(a)
		for _, e := range p.edgesOf(m) {
			switch {
			case p.nodes[e.to].goal:
				return Found
			case !p.visit(e.to):
			case !p.mayExpand(e.to):
				return CutShort
			default:
				enter(e.to, p.nodes[m.from].weight*m.factor*e.chance)
			}
		}
	}
	return NoWay
}
