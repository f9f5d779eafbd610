package plan

// completePolicy expands the states that the best policy reaches while those that are not expanded are taken
// at their best. If in the end it reaches none, it is optimal, and the result is true.
func (p *Planner) completePolicy() bool {
	p.deadline = min(p.deadline, p.Space.Work()+policyWork)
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
	first, fringe := p.firstArc(), p.order[:0]
	p.trace(func(state int32) int32 {
		n := &p.nodes[state]
		if !n.expanded && n.value > 0 {
			fringe = append(fringe, state)
		}
		// The first move is made from every start, whether or not it is the best there.
		if first != none && p.isStart(state) {
			for a := n.first; a < n.end; a++ {
				if p.arcs[a].activity == p.arcs[first].activity {
					p.reachAfter(a)
				}
			}
		}
		a, _ := p.best(state)
		return a
	})
	p.states, p.order = append(p.states[:0], fringe...), fringe
}

func (p *Planner) isStart(state int32) bool {
	for _, start := range p.Starts {
		if start.State == int(state) {
			return true
		}
	}
	return false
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
		if p.nodes[state].expanded {
			p.order = append(p.order, state)
		}
		for e := p.nodes[state].in; e != none; e = p.edges[e].nextIn {
			m := p.moves[p.edges[e].move]
			raise(m.from, p.worth(m))
		}
	}
}
