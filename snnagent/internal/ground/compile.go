package ground

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// compiler numbers the reachable atoms that can change, in their order, and then the parts of the goal that can hold in several ways.
type compiler struct {
	*reach
	first  map[relation.Predicate]set.Label
	count  set.Label
	laws   []law.Law
	moves  []relation.Move
	guards [][]law.Premise // by move
	goal   law.Premise
	avoid  set.Set
	labels []set.Label // the new number of each, once the relevant ones are known
}

// compile gives a task with no goal if that cannot be reached.
func compile(r *reach, k Knowledge, request *Request) *task {
	c := compiler{reach: r, first: map[relation.Predicate]set.Label{}}
	for _, rel := range r.atoms {
		if r.fluent[rel.Predicate] {
			c.first[rel.Predicate], c.count = c.count, c.count+set.Label(len(rel.Tuples))
		}
	}
	c.compileLaws(k)
	c.compileGuards(request.Guards)
	if !c.compileGoal(request.Goal) {
		c.goal = law.Premise{}
	}
	c.dropDeadEnds(k)
	for _, avoided := range request.Avoid {
		b := relation.Bind()
		c.avoid = append(c.avoid, c.premise(avoided.Literals, avoided.Constants, &b).Present...)
	}
	return c.assemble(k, request)
}

// appendLabels appends those of the reachable atoms that a literal can stand for, if they can change.
func (c *compiler) appendLabels(labels set.Set, f *relation.Frame, l *relation.Literal, b *relation.Binding) set.Set {
	if first, fluent := c.first[l.Predicate]; fluent {
		for i := range f.Fitting(f.Ground(l, b)) {
			labels = append(labels, first+set.Label(i))
		}
	}
	return labels
}

func (c *compiler) premise(literals []relation.Literal, constants []string, b *relation.Binding) (p law.Premise) {
	f := c.frame(c.atoms, constants)
	for i := range literals {
		if l := &literals[i]; l.Negated {
			p.Absent = c.appendLabels(p.Absent, f, l, b)
		} else {
			p.Present = c.appendLabels(p.Present, f, l, b)
		}
	}
	return law.Premise{Present: p.Present.Sorted(), Absent: p.Absent.Sorted()}
}

func (c *compiler) compileLaws(k Knowledge) {
	const mostTries = 1 << 12
	type key struct {
		activity  int
		arguments relation.Tuple
	}
	numbers := map[key]int{}
	for i := range c.instances {
		s, b := c.instances[i].schema, &c.instances[i].binding
		premise, effect := c.premise(s.Premise, s.Constants, b), c.premise(s.Effect, s.Constants, b)
		if premise.Present.Meets(premise.Absent) {
			continue
		}
		m, arguments := key{activity: s.activity}, b[:k.Activities()[s.activity].Arity]
		copy(m.arguments[:], arguments)
		if _, known := numbers[m]; !known {
			numbers[m], c.moves = len(c.moves), append(c.moves, relation.Move{Activity: s.activity, Arguments: arguments})
		}
		held, tried := s.Counts()
		for _, l := range s.Waived {
			// A tie between objects is less likely to have held by accident than what holds of one.
			if !c.fluent[l.Predicate] && !c.frame(c.atoms, s.Constants).Holds(&l, b) {
				tried = min(tried<<max(2*l.Arity-1, 1), mostTries)
			}
		}
		change := law.Change{Add: effect.Present, Remove: effect.Absent.Without(effect.Present...)}
		c.laws = append(c.laws, law.Law{
			Head: law.Head{Kind: law.General, Motor: numbers[m]}, Premise: premise,
			Effects: []law.Effect{{Change: change, Role: law.Whole, Held: held, Tried: tried, Cases: 1}},
		})
	}
}

// compileGuards also drops the laws of moves that are always forbidden, so that no search hopes for them.
func (c *compiler) compileGuards(guards [][]relation.Law) {
	c.guards = make([][]law.Premise, len(c.moves))
	if len(slices.Concat(guards...)) == 0 {
		return
	}
	all := c.atoms.Apply(relation.Change{Add: c.aside})
	for i, m := range c.moves {
		for _, g := range guards[m.Activity] {
			c.frame(all, g.Constants).Match(c.joinable(g.Premise), g.Variables, relation.Bind(m.Arguments...), func(b relation.Binding) bool {
				if !c.isBlocked(g.Premise, g.Constants, &b) {
					c.guards[i] = append(c.guards[i], c.premise(g.Premise, g.Constants, &b))
				}
				return true
			})
		}
	}
	c.laws = slices.DeleteFunc(c.laws, func(l law.Law) bool {
		return slices.ContainsFunc(c.guards[l.Motor], func(g law.Premise) bool { return g.Present.Within(l.Present) && g.Absent.Within(l.Absent) })
	})
}

// compileGoal gives a part that can hold in several ways a derived label. It returns false if one can hold in none.
func (c *compiler) compileGoal(goal relation.Goal) bool {
	for _, part := range goal.Parts() {
		var ways []law.Premise
		c.frame(c.atoms, goal.Constants).Match(c.joinable(part.Literals), 0, relation.Bind(), func(b relation.Binding) bool {
			if !c.isBlocked(part.Literals, goal.Constants, &b) {
				ways = append(ways, c.premise(part.Literals, goal.Constants, &b))
			}
			return len(ways) < mostWays
		})
		switch {
		case len(ways) == 0:
			return false
		case len(ways) == 1:
			c.goal = law.Premise{Present: c.goal.Present.With(ways[0].Present...), Absent: c.goal.Absent.With(ways[0].Absent...)}
		case !slices.ContainsFunc(ways, func(p law.Premise) bool { return p.Len() == 0 }):
			derive := func(p law.Premise, change law.Change) {
				c.laws = append(c.laws, law.Law{Head: law.Head{Kind: law.Derived}, Premise: p, Effects: []law.Effect{{Change: change, Role: law.Whole, Held: 1, Tried: 1, Cases: 1}}})
			}
			for _, way := range ways {
				derive(way, law.Change{Add: set.Of(c.count)})
			}
			derive(law.Premise{}, law.Change{Remove: set.Of(c.count)})
			c.goal.Present, c.count = c.goal.Present.With(c.count), c.count+1
		}
	}
	return true
}

// dropDeadEnds drops the laws that undo for good a part of the goal. The planner's relaxation, in which nothing is undone, would go on hoping for them.
func (c *compiler) dropDeadEnds(k Knowledge) {
	added, removed := make([]bool, c.count), make([]bool, c.count)
	for _, l := range c.laws {
		for _, label := range l.Effects[0].Add {
			added[label] = true
		}
		for _, label := range l.Effects[0].Remove {
			removed[label] = true
		}
	}
	lost := law.Premise{
		Present: slices.DeleteFunc(slices.Clone(c.goal.Present), func(l set.Label) bool { return added[l] }),
		Absent:  slices.DeleteFunc(slices.Clone(c.goal.Absent), func(l set.Label) bool { return removed[l] }),
	}
	// A law that is one of several may be the risk of a move that is worth it.
	c.laws = slices.DeleteFunc(c.laws, func(l law.Law) bool {
		e := &l.Effects[0]
		return l.Kind == law.General && (e.Remove.Meets(lost.Present) || e.Add.Meets(lost.Absent)) && (e.Held == e.Tried || len(k.Laws(c.moves[l.Motor].Activity)) == 1)
	})
}

// mostWays bounds those of one part of a goal, as each is tested in every state.
const mostWays = 1024
