package plan

import "slices"

// completePolicy expands the states that the best policy reaches while those that are not expanded are taken
// at their best. If in the end it reaches none, it is optimal, and the result is true.
func (p *Planner) completePolicy() bool {
	p.deadline = min(p.deadline, p.Space.Work()+policyWork)
	for _, start := range p.Starts {
		p.complete(int32(start.State))
	}
	// Each round solves the whole graph, so each expands more than the last, beyond the fringe too.
	for least := 1; ; least *= 4 {
		p.solve(p.hope)
		p.findFringe()
		fringe := len(p.states)
		if fringe == 0 {
			return true
		}
		for i := 0; i < len(p.states) && i < max(fringe, least); i++ {
			state := p.states[i]
			if !p.mayExpand(state) {
				return false
			}
			p.complete(state)
			for a := p.nodes[state].first; a < p.nodes[state].end; a++ {
				for _, e := range p.edgesOf(p.follow(a)) {
					if !p.nodes[e.to].expanded && p.hope(int(e.to)) > 0 {
						p.reach(e.to)
					}
				}
			}
		}
	}
}

// findFringe lists the states that the best policy reaches, that have a value and are not expanded.
func (p *Planner) findFringe() {
	p.beginTrace()
	// The first move is made from every start, whether or not it is the best there.
	if first := p.firstArc(); first != none {
		for _, start := range p.Starts {
			for a := p.nodes[start.State].first; a < p.nodes[start.State].end; a++ {
				if p.arcs[a].activity == p.arcs[first].activity {
					p.reachAfter(a)
				}
			}
		}
	}
	p.trace(func(state int32) int32 {
		a, _ := p.best(state)
		return a
	})
	p.states = slices.DeleteFunc(p.states, func(state int32) bool { return p.nodes[state].expanded || p.nodes[state].value == 0 })
}

// solve finds the values of the expanded states, given those of the others. They rise from 0, so that a move
// which is worth something does lead to a goal or a reward, even if the work runs out.
func (p *Planner) solve(beyond func(state int) float64) {
	const (
		settled = 1e-6
		// mostBackups bounds the sweeps at some tens of milliseconds.
		mostBackups = 1 << 21
	)
	p.spreadValues(beyond)
	for backups, moving := 0, true; moving && backups < mostBackups; backups += len(p.moves) {
		moving = false
		for _, state := range p.order {
			n := &p.nodes[state]
			_, value := p.best(state)
			moving = moving || value-n.value > float64(settled*value)
			n.value = value
		}
	}
}

// spreadValues is Dijkstra's algorithm, backwards. Where no move has two outcomes, that gives
// the values. Elsewhere it gives the order in which value iteration gets there soonest.
func (p *Planner) spreadValues(beyond func(state int) float64) {
	open := &p.open[0]
	open.reset()
	raise := func(state int32, value float64) {
		if n := &p.nodes[state]; value > n.value {
			n.value = value
			open.push(-value, state)
		}
	}
	for state := range p.nodes {
		n := &p.nodes[state]
		switch n.value = 0; {
		case n.goal:
			raise(int32(state), 1)
		case n.judged && !n.expanded:
			raise(int32(state), beyond(state))
		}
	}
	for _, m := range p.moves {
		raise(m.from, m.reward)
	}
	p.newPass()
	for p.order = p.order[:0]; !open.empty(); {
		_, state := open.pop()
		if !p.visit(state) {
			continue
		}
		if n := &p.nodes[state]; n.expanded && !n.goal {
			p.order = append(p.order, state)
		}
		for e := p.nodes[state].in; e != none; e = p.edges[e].nextIn {
			m := p.moves[p.edges[e].move]
			raise(m.from, p.worth(m))
		}
	}
}
