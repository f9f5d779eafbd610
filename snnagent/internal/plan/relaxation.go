package plan

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// relaxation is the laws as operators under which a fact, once it holds, holds for good (the delete relaxation).
// Each label has two facts: that it is present, and that it is absent. Failures are left out.
type relaxation struct {
	operators   []operator
	needs, adds set.List // by operator
	// users has the operators that need each fact, among those that can serve the goal, and makers all that add it.
	users, makers set.Postings
	// negated are the labels whose absence is a condition.
	negated set.Set
	// targets are the facts of the goal.
	targets set.Set
	facts   int
	// bounds has, for each fact, the least cost from there to one label of the goal, and anywhere that from no fact.
	bounds   []float64
	anywhere float64

	estimator
	need, add set.Set
	stack     []int32
	queue     queue
}

type operator struct {
	// motor is that of its law, or none if it takes no move.
	motor int
	// cost is that of its cheapest activity, and tries how many it takes on average.
	cost, tries float64
	relevant    bool
}

func present(label set.Label) set.Label { return 2 * label }

func absent(label set.Label) set.Label { return 2*label + 1 }

func appendFacts(facts set.Set, p law.Premise) set.Set {
	for _, label := range p.Present {
		facts = append(facts, present(label))
	}
	for _, label := range p.Absent {
		facts = append(facts, absent(label))
	}
	return facts
}

// Aim implements [Heuristic].
func (l *Laws) Aim(state int, costs []float64) bool {
	if l.Goal.Len() == 0 {
		return false
	}
	l.compile(costs)
	l.keepRelevant()
	if !l.spread(l.situations.At(state), true) {
		return false
	}
	farthest := set.Label(none)
	for _, label := range l.Goal.Present {
		if farthest == none || l.reached[present(label)].cost > l.reached[farthest].cost {
			farthest = present(label)
		}
	}
	l.findBounds(farthest)
	return true
}

func (l *Laws) compile(costs []float64) {
	l.operators, l.negated, l.targets = l.operators[:0], l.Goal.Absent.Copy(l.negated), appendFacts(l.targets[:0], l.Goal)
	l.facts = int(slices.Max(l.targets)|1) + 1
	l.needs.Reset()
	l.adds.Reset()
	for _, held := range l.model.All() {
		l.negated = append(l.negated, held.Absent...)
	}
	l.negated = l.negated.Sorted()
	for _, held := range l.model.All() {
		o := operator{motor: none}
		if held.Kind != law.Derived {
			o = operator{motor: held.Motor, cost: 1}
			for _, activity := range l.model.Covers(held.Motor) {
				o.cost = min(o.cost, costs[activity])
			}
		}
		for i := range held.Effects {
			if e := &held.Effects[i]; !e.Role.Fails() {
				if o.motor != none {
					o.tries = 1 / e.Chance()
				}
				l.addOperator(o, held.Premise, e.Change)
			}
		}
	}
	// A label puts out the others of its groups.
	for _, group := range l.model.AllGroups() {
		if group.Labels.Meets(l.negated) {
			for i := range group.Labels {
				l.addOperator(operator{motor: none}, law.Premise{Present: group.Labels[i : i+1]}, law.Change{Remove: group.Labels})
			}
		}
	}
}

func (r *relaxation) addOperator(o operator, p law.Premise, c law.Change) {
	r.need, r.add = appendFacts(r.need[:0], p), r.add[:0]
	for _, label := range c.Add {
		if !p.Present.Has(label) {
			r.add = append(r.add, present(label))
		}
	}
	for _, label := range c.Remove {
		if r.negated.Has(label) && (o.motor != none || !p.Present.Has(label)) {
			r.add = append(r.add, absent(label))
		}
	}
	for _, facts := range [...]set.Set{r.needs.Add(r.need), r.adds.Add(r.add)} {
		for _, fact := range facts {
			r.facts = max(r.facts, int(fact|1)+1)
		}
	}
	r.operators = append(r.operators, o)
}

// keepRelevant goes backwards from the goal, to find the operators that can serve it.
func (l *Laws) keepRelevant() {
	l.makers.Build(len(l.operators), l.adds.At)
	l.wanted, l.stack = set.Zeroed(l.wanted, l.facts), l.stack[:0]
	l.want(l.targets...)
	for len(l.stack) > 0 {
		for _, o := range l.makers.Rows(l.popFact()) {
			if !l.operators[o].relevant {
				l.operators[o].relevant = true
				l.want(l.needs.At(int(o))...)
			}
		}
	}
	l.users.Build(len(l.operators), func(o int) set.Set {
		if l.operators[o].relevant {
			return l.needs.At(o)
		}
		return nil
	})
	l.prepareEstimates()
}

// want stacks the facts that have not been.
func (r *relaxation) want(facts ...set.Label) {
	for _, fact := range facts {
		if !r.wanted[fact] {
			r.wanted[fact], r.stack = true, append(r.stack, fact)
		}
	}
}

func (r *relaxation) popFact() (fact set.Label) {
	fact, r.stack = r.stack[len(r.stack)-1], r.stack[:len(r.stack)-1]
	return fact
}

// findBounds relaxes further: each operator needs just one label, so that Dijkstra's algorithm
// gives the cost from every label at once. Where a label names a place, that is the true distance.
func (r *relaxation) findBounds(goal set.Label) {
	r.bounds, r.anywhere = r.bounds[:0], math.Inf(1)
	for range r.facts {
		r.bounds = append(r.bounds, math.Inf(1))
	}
	if goal == none { // it asks only for absences
		r.anywhere = 0
		return
	}
	r.queue.reset()
	r.bounds[goal] = 0
	for r.queue.push(0, goal); !r.queue.empty(); {
		cost, fact := r.queue.pop()
		if cost > r.bounds[fact] {
			continue
		}
		for _, o := range r.makers.Rows(fact) {
			switch need, total := r.rarestNeed(int(o)), cost+r.operators[o].cost; {
			case need == none:
				r.anywhere = min(r.anywhere, total)
			case total < r.bounds[need]:
				r.bounds[need] = total
				r.queue.push(total, need)
			}
		}
	}
}

// rarestNeed returns the present label that the fewest other operators need too, or none.
func (r *relaxation) rarestNeed(o int) set.Label {
	rarest := set.Label(none)
	for _, fact := range r.needs.At(o) {
		if fact == present(fact/2) && (rarest == none || len(r.users.Rows(fact)) < len(r.users.Rows(rarest))) {
			rarest = fact
		}
	}
	return rarest
}

// Bound implements [Heuristic].
func (l *Laws) Bound(state int) float64 {
	bound := l.anywhere
	for _, label := range l.situations.At(state) {
		if fact := int(present(label)); fact < l.facts && l.bounds[fact] < bound {
			bound = l.bounds[fact]
		}
	}
	return bound
}
