package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

const (
	// goalDiscount is what is left of a goal's value after a move of the greatest cost.
	// So a detour of ten moves is worth making to avoid a risk of one in ten.
	goalDiscount = 0.99
	// doubtDiscount is less than a move loses, so that it decides only between plans that are about as long.
	doubtDiscount = 0.005
	// maxSteps bounds those that a result lists.
	maxSteps = 1024
)

// The budgets of a search, in the units of [Space.Work].
const (
	fullWork  = 1 << 27 // a few seconds
	briefWork = 1 << 21
	// optimalWork is for A*, which is not charged while it gets nearer.
	optimalWork = 1 << 17
	// policyWork is for the states to which chance may lead.
	policyWork = 1 << 18
	// shorteningWork is for a better path than the greedy one, beside as much as that took.
	shorteningWork = 1 << 16
)

// Status says how a search ended.
type Status uint8

// NoWay means that all paths were ruled out, and CutShort that a limit came first.
const (
	Found Status = iota
	NoWay
	CutShort
)

// Result is valid until the planner's next call.
type Result struct {
	Status Status
	// Steps are the first moves of the plan, each with the outcome that it hopes for.
	Steps []Step
	// Expanded counts the states that were. It is 0 if the last plan stands.
	Expanded int
}

// Step is an activity, and a state that it may lead to.
type Step struct {
	Activity int
	Branch
}

// Planner keeps a plan from one call to the next, and its buffers. Its zero value is ready for use.
type Planner struct {
	graph
	standing standing

	// deadline is the work at which the search ends.
	deadline int
	pass     int32
	open     [2]queue
	states   []int32
	order    []int32
	worths   []float64 // by activity
	all      []int
	steps    []Step
}

// Forget drops the standing plan. It must follow any change of the goal, of what is avoided or of the costs.
func (p *Planner) Forget() { p.standing.states.Reset() }

// Plan finds a way of at least one move to the goal. It passes through nothing that is
// avoided, and ends there only if it finds no other way.
func (p *Planner) Plan(task Task) Result {
	p.begin(task, goalDiscount, doubtDiscount)
	if p.stands() {
		first, _ := p.best(p.start())
		return Result{Found, p.list(first), 0}
	}
	p.Forget()
	if task.Heuristic != nil && !task.Heuristic.Aim(task.Starts[0].State, task.Costs) {
		return Result{Status: NoWay}
	}
	status := p.search(false)
	expanded := p.expanded
	if status != Found && p.metHarmfulGoal {
		status = p.search(true)
		expanded += p.expanded
	}
	if status != Found {
		return Result{status, nil, expanded}
	}
	first := p.firstArc()
	if first == none { // there is no way back to the goal, or one so long that nothing is left of its value
		return Result{NoWay, nil, expanded}
	}
	if own, _ := p.best(p.start()); own == first {
		p.keep()
	}
	return Result{Found, p.list(first), expanded}
}

func (p *Planner) start() int32 { return int32(p.Starts[0].State) }

// search leaves the values of the best policy that it finds.
func (p *Planner) search(endsInHarm bool) Status {
	p.clear(endsInHarm)
	p.deadline = p.Space.Work() + fullWork
	if p.Brief {
		p.deadline = p.Space.Work() + briefWork
	} else if p.Long {
		p.deadline += 2 * fullWork
	}
	status := p.searchOptimally()
	switch {
	case status == Found && p.completePolicy():
		return Found
	case status == CutShort && p.Heuristic != nil:
		began := p.Space.Work()
		if status = p.searchLazily(0); status == Found {
			p.deadline = min(p.deadline, 2*p.Space.Work()-began+shorteningWork)
			p.searchLazily(1.0 / 2)
		}
	}
	if status == Found {
		p.solve(func(int) float64 { return 0 })
	}
	return status
}

// mayExpand tells whether the limits allow it.
func (p *Planner) mayExpand(state int32) bool {
	return p.Space.Work() < p.deadline && (p.nodes[state].expanded || p.expanded < cmp.Or(p.Limit, math.MaxInt))
}

// newPass begins one over the graph.
func (p *Planner) newPass() { p.pass = p.pass%math.MaxInt32 + 1 }

// visit marks a state, and tells whether this pass had not.
func (p *Planner) visit(state int32) bool {
	n := &p.nodes[state]
	fresh := n.mark != p.pass
	n.mark = p.pass
	return fresh
}

// weighStarts finds what each activity is worth on average over the starts.
func (p *Planner) weighStarts() {
	p.worths = set.Zeroed(p.worths, len(p.Costs))
	for _, start := range p.Starts {
		for _, a := range p.arcs[p.nodes[start.State].first:p.nodes[start.State].end] {
			if a.move != none {
				p.worths[a.activity] += float64(start.Chance * p.worth(p.moves[a.move]))
			}
		}
	}
}

// firstArc returns the best on average of those that lead on from the likeliest start, or none.
func (p *Planner) firstArc() int32 {
	p.weighStarts()
	first, best := int32(none), 0.0
	for a := p.nodes[p.start()].first; a < p.nodes[p.start()].end; a++ {
		if at := p.arcs[a]; at.move != none && p.worths[at.activity] > best*(1+equal) && p.worth(p.moves[at.move]) > 0 {
			first, best = a, p.worths[at.activity]
		}
	}
	return first
}

// list follows the best moves, each to its outcome that is worth most.
func (p *Planner) list(a int32) []Step {
	for p.steps = p.steps[:0]; a != none && len(p.steps) < maxSteps; {
		m := p.follow(a)
		// What leads on comes before what leads back, or the list would go in circles.
		leadsOn := func(e edge) int { return max(cmp.Compare(p.nodes[e.to].value, p.nodes[m.from].value), 0) }
		next := slices.MaxFunc(p.edgesOf(m), func(a, b edge) int {
			return cmp.Or(leadsOn(a)-leadsOn(b), cmp.Compare(a.chance*p.nodes[a.to].value, b.chance*p.nodes[b.to].value))
		})
		p.steps = append(p.steps, Step{int(p.arcs[a].activity), Branch{int(next.to), min(next.chance, 1)}})
		if p.nodes[next.to].goal {
			break
		}
		a, _ = p.best(next.to)
	}
	return p.steps
}
