package plan

const (
	// exploringDiscount is smaller than that of a goal, so that what is near is explored first.
	exploringDiscount = 0.9
	// exploringMoves is how many are weighed in search of a better one, once an untried one is known.
	exploringMoves = 4096
)

// Reward says what it is worth to make a move, from 0 to 1.
type Reward func(state, activity int, m *Move) float64

// Explore returns what each activity is worth, by its own reward or as the way to another. It takes the nearest states first,
// and stops where no reward could make up for the distance. The space must have no goal. The result is valid until the next call.
func (p *Planner) Explore(task Task, reward Reward) []float64 {
	task.Heuristic = nil
	p.begin(task, exploringDiscount, 0)
	p.clear(false)
	p.deadline, p.all = p.Space.Work()+briefWork, p.all[:0]
	for activity := range task.Costs {
		p.all = append(p.all, activity)
	}
	open := &p.open[0]
	open.reset()
	for _, start := range task.Starts {
		p.nodes[start.State].weight = 1
		open.push(-1, int32(start.State))
	}
	for best, untried := 0.0, false; !open.empty(); {
		_, state := open.pop()
		weight := p.nodes[state].weight
		if p.nodes[state].expanded {
			continue
		}
		if p.expanded >= len(task.Starts) && (weight < best || untried && len(p.moves) > exploringMoves || !p.mayExpand(state)) {
			break
		}
		p.expandWith(state, p.all...)
		for a := p.nodes[state].first; a < p.nodes[state].end; a++ {
			activity := int(p.arcs[a].activity)
			expected := p.Space.Move(int(state), activity)
			gain := reward(int(state), activity, expected)
			best, untried = max(best, weight*gain), untried || expected.Tries == 0 && gain > 0
			p.add(a, expected)
			p.moves[len(p.moves)-1].reward = gain
			p.offer(p.follow(a))
		}
	}
	p.solve(func(int) float64 { return 0 })
	p.weighStarts()
	return p.worths
}
