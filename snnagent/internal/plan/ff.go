package plan

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// estimator is the working space of the FF heuristic (Hoffmann and Nebel), with each fact
// reached by the operator that is cheapest if the costs of its needs add up.
type estimator struct {
	// fresh has each operator's progress before any fact holds, with moves counted or with costs.
	fresh    [2][]progress
	progress []progress
	// free are the operators that need nothing.
	free           []int32
	reached        []support // by fact
	isGoal, wanted []bool    // by fact
	preferred      []int
	near           radixQueue
}

type progress struct {
	cost    float32
	missing int32
}

type support struct {
	cost     float32
	operator int32
}

const (
	// unreached is the cost of a fact that is, and mostCost that which no sum exceeds.
	unreached = math.MaxFloat32
	mostCost  = 1e30
)

func (l *Laws) prepareEstimates() {
	l.fresh[0], l.fresh[1], l.free = l.fresh[0][:0], l.fresh[1][:0], l.free[:0]
	for i, o := range l.operators {
		missing := int32(len(l.needs.At(i)))
		l.fresh[0] = append(l.fresh[0], progress{float32(o.tries), missing})
		l.fresh[1] = append(l.fresh[1], progress{float32(o.tries * o.cost), missing})
		if missing == 0 && o.relevant {
			l.free = append(l.free, int32(i))
		}
	}
	l.reached, l.isGoal = set.Zeroed(l.reached, l.facts), set.Zeroed(l.isGoal, l.facts)
	for _, fact := range l.targets {
		l.isGoal[fact] = true
	}
}

func (e *estimator) costs(weighed bool) []progress {
	if weighed {
		return e.fresh[1]
	}
	return e.fresh[0]
}

// spread finds the cost of each fact from a situation, until the goal's are known. It returns false if one cannot be reached.
func (l *Laws) spread(situation set.Set, weighed bool) bool {
	l.progress = append(l.progress[:0], l.costs(weighed)...)
	for fact := range l.reached {
		l.reached[fact] = support{unreached, none}
	}
	l.work += (len(l.progress) + len(l.reached)) / overhead
	l.near.reset()
	// What holds already needs no place in the queue.
	l.stack = l.stack[:0]
	for _, label := range situation {
		if int(present(label)) < l.facts {
			l.stack = append(l.stack, present(label))
		}
	}
	for _, label := range l.negated {
		if int(absent(label)) < l.facts && !situation.Has(label) {
			l.stack = append(l.stack, absent(label))
		}
	}
	for _, fact := range l.stack {
		l.reached[fact].cost = 0
	}
	for _, o := range l.free {
		l.fire(o)
	}
	left := len(l.targets)
	for _, fact := range l.stack {
		left -= l.settle(fact, 0)
	}
	for left > 0 && !l.near.empty() {
		if cost, fact := l.near.pop(); cost == l.reached[fact].cost {
			left -= l.settle(fact, cost)
		}
	}
	return left == 0
}

// settle passes a fact's final cost on, and counts it if it is of the goal.
func (l *Laws) settle(fact set.Label, cost float32) (goals int) {
	users := l.users.Rows(fact)
	l.work += 2 + len(users)/2
	for _, o := range users {
		p := &l.progress[o]
		p.cost += cost
		if p.missing--; p.missing == 0 {
			l.fire(o)
		}
	}
	if l.isGoal[fact] {
		return 1
	}
	return 0
}

func (r *relaxation) fire(o int32) {
	cost := r.progress[o].cost
	if cost > mostCost {
		cost = mostCost
	}
	for _, fact := range r.adds.At(int(o)) {
		if cost < r.reached[fact].cost {
			r.reached[fact] = support{cost, o}
			r.near.push(cost, fact)
		}
	}
}

// Estimate implements [Heuristic]. It is the cost of a plan in the relaxation, whose first moves are preferred.
func (l *Laws) Estimate(state int, weighed bool) (distance float64, preferred []int) {
	if !l.spread(l.situations.At(state), weighed) {
		return math.Inf(1), nil
	}
	clear(l.wanted)
	l.stack, l.preferred = l.stack[:0], l.preferred[:0]
	l.want(l.targets...)
	for len(l.stack) > 0 {
		o := l.reached[l.popFact()].operator
		if o == none || l.progress[o].missing != 0 {
			continue
		}
		l.progress[o].missing = none // it counts once
		own := l.costs(weighed)[o].cost
		distance += float64(own)
		l.want(l.needs.At(int(o))...)
		if motor := l.operators[o].motor; motor != none && l.progress[o].cost == own {
			l.preferred = append(l.preferred, l.model.Covers(motor)...)
		}
	}
	slices.Sort(l.preferred)
	return distance, l.preferred
}
