package ground

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Request is what a planner is asked.
type Request struct {
	// Situation has the objects that the laws and the goal name.
	Situation relation.Situation
	Goal      relation.Goal
	// Avoid has a goal of one literal for each atom that no plan may pass.
	Avoid []relation.Goal
	// Costs, Limit, Brief and Long are as in [plan.Task], with a cost for each activity that was declared.
	Costs       []float64
	Limit       int
	Brief, Long bool
	// Guards has, for each activity, the premises under which no plan may use it. Barred are further moves that none may have.
	Guards [][]relation.Law
	Barred []relation.Bar
}

// Step is a move of a plan.
type Step struct {
	Activity string
	// Features are those that the plan depends on, as they should be after it, with this chance.
	Features []string
	Chance   float64
}

// Planner keeps its task and its plan from one call to the next. Its zero value is ready for use.
type Planner struct {
	planner   plan.Planner
	task      *task
	knowledge Knowledge
	version   uint64
	barred    []relation.Bar
}

// Forget must follow any change of the goal, of what is avoided, of the guards or of the costs.
func (p *Planner) Forget() { p.task = nil }

// Plan finds a way to a goal that does not hold yet.
func (p *Planner) Plan(k Knowledge, r *Request) (plan.Status, []Step) {
	if p.task != nil && p.knowledge == k && p.version == k.Version() {
		if start, rest := p.task.state(r.Situation); rest == p.task.rest {
			if status, steps := p.search(start, r); status == plan.Found || p.task.isLast {
				return status, steps
			}
		}
	}
	p.task, p.knowledge, p.version = nil, k, k.Version()
	order, size := nearGoal(k, r)
	for kept := make([]bool, len(order)); ; size *= 4 {
		if 2*size > len(order) {
			size = len(order)
		}
		for _, object := range order[:size] {
			kept[object] = true
		}
		reached := newReach(k, r.Situation, kept)
		if !reached.run() {
			if p.task != nil {
				p.task.isLast = true
			}
			return plan.CutShort, nil
		}
		p.task = compile(reached, k, r)
		p.task.isWhole, p.task.isLast = size == len(order), size == len(order)
		p.planner.Forget()
		start, _ := p.task.state(r.Situation)
		if status, steps := p.search(start, r); status == plan.Found || p.task.isWhole {
			return status, steps
		}
	}
}

// nearGoal returns the objects, the nearest to the goal first, and how many of them to try at first.
func nearGoal(k Knowledge, r *Request) (order []relation.Object, size int) {
	const further, examples = 24, 4
	s := r.Situation
	named := s.FindAll(r.Goal.Constants)
	// A variable brings in a few of the objects that it could stand for, by each of its literals.
	f := relation.Frame{Situation: s, Constants: r.Goal.Constants}
	for _, l := range r.Goal.Literals {
		b, tuples, found := relation.Bind(), s.Of(l.Predicate), 0
		for i := range s.Fitting(f.Ground(&l, &b)) {
			if found++; found <= examples || l.Negated {
				named = append(named, tuples[i][:l.Arity]...)
			}
		}
	}
	slices.Sort(named)
	focus := s.Focus()
	for activity := range k.Activities() {
		for _, l := range k.Laws(activity) {
			focus = append(focus, s.FindAll(l.Constants)...)
		}
	}
	return s.Nearest(named, focus), 2*len(slices.Compact(named)) + further
}

func (p *Planner) search(start set.Set, r *Request) (plan.Status, []Step) {
	t := p.task
	t.Forbids = func(state set.Set, activity int) bool {
		m := &t.moves[activity]
		lacks := func(text string) bool {
			label, canChange := t.numbers[text]
			return canChange && label >= 0 && !state.Has(label)
		}
		return slices.ContainsFunc(m.guards, func(g law.Premise) bool { return g.Holds(state) }) ||
			slices.ContainsFunc(r.Barred, func(b relation.Bar) bool { return b.Activity == m.text && !slices.ContainsFunc(b.While, lacks) })
	}
	if !slices.EqualFunc(r.Barred, p.barred, func(a, b relation.Bar) bool { return a.Activity == b.Activity && slices.Equal(a.While, b.While) }) {
		p.barred = slices.Clone(r.Barred)
		p.planner.Forget()
	}
	costs := make([]float64, len(t.moves))
	for i, m := range t.moves {
		costs[i] = r.Costs[m.activity]
	}
	t.Reset()
	starts := []plan.Branch{{State: t.Number(law.State{Labels: start}), Chance: 1}}
	result := p.planner.Plan(plan.Task{Space: t.Laws, Heuristic: t.Laws, Starts: starts, Costs: costs, Limit: r.Limit, Brief: r.Brief, Long: r.Long && t.isWhole})
	steps := make([]Step, len(result.Steps))
	for i, step := range result.Steps {
		labels := t.State(step.State).Labels
		steps[i] = Step{t.moves[step.Activity].text, make([]string, 0, len(labels)), step.Chance}
		for _, label := range labels {
			if t.labels[label] != "" {
				steps[i].Features = append(steps[i].Features, t.labels[label])
			}
		}
	}
	if result.Status == plan.NoWay && !t.isWhole {
		return plan.CutShort, nil
	}
	return result.Status, steps
}
