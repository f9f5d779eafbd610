package plan

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// standing is the policy of the last search, for the states that it can reach.
type standing struct {
	states     set.Index
	rules      []rule // by their numbers there
	endsInHarm bool
}

type rule struct {
	activity int
	value    float64
}

// agreement is the chance that the agent must have of being where the plan makes the same move.
const agreement = 0.95

// keep makes the best policy of the graph the standing one.
func (p *Planner) keep() {
	s := &p.standing
	s.rules, s.endsInHarm = s.rules[:0], p.endsInHarm
	p.beginTrace()
	p.trace(func(state int32) int32 {
		a, value := p.best(state)
		if a != none {
			if _, fresh := s.states.Number(set.Key(p.Space.ID(int(state)))); fresh {
				s.rules = append(s.rules, rule{int(p.arcs[a].activity), value})
			}
		}
		return a
	})
}

// ruleAt returns one with no value if the plan has none.
func (p *Planner) ruleAt(state int) rule {
	if i := p.standing.states.Find(set.Key(p.Space.ID(state))); i >= 0 {
		return p.standing.rules[i]
	}
	return rule{activity: none}
}

// stands tells whether the standing plan leads from the starts to the goal, by the moves as they are now. None may
// have lost more than another try of it would. If so, the graph has just the plan's moves.
func (p *Planner) stands() bool {
	first, agreed, total := p.ruleAt(p.Starts[0].State), 0.0, 0.0
	for _, start := range p.Starts {
		if total += start.Chance; p.ruleAt(start.State).activity == first.activity {
			agreed += start.Chance
		}
	}
	if first.value == 0 || agreed < agreement*total {
		return false
	}
	p.clear(p.standing.endsInHarm)
	holds := true
	p.beginTrace()
	p.trace(func(state int32) int32 {
		r := p.ruleAt(int(state))
		if r.value == 0 || !holds {
			return none
		}
		p.expandWith(state, r.activity)
		p.nodes[state].value = r.value
		a, leadsOn := p.nodes[state].first, false
		m := p.follow(a)
		for _, e := range p.edgesOf(m) {
			n := &p.nodes[e.to]
			if n.value = p.ruleAt(int(e.to)).value; n.goal {
				n.value = 1
			}
			leadsOn = leadsOn || n.value > r.value
		}
		holds = leadsOn && p.worth(m) >= r.value*p.perTry[r.activity]
		return a
	})
	return holds
}

func (p *Planner) beginTrace() {
	p.newPass()
	p.states = p.states[:0]
	for _, start := range p.Starts {
		p.reach(int32(start.State))
	}
}

// trace lists each state short of the goal that a policy reaches from those listed so far. The policy returns an arc, or none.
func (p *Planner) trace(policy func(state int32) int32) {
	for i := 0; i < len(p.states); i++ { //nolint:intrange // the states grow meanwhile
		if a := policy(p.states[i]); a != none {
			p.reachAfter(a)
		}
	}
}

func (p *Planner) reach(state int32) {
	if !p.nodes[state].goal && p.visit(state) {
		p.states = append(p.states, state)
	}
}

func (p *Planner) reachAfter(a int32) {
	for _, e := range p.edgesOf(p.follow(a)) {
		p.reach(e.to)
	}
}
