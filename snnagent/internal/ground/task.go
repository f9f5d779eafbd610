package ground

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/plan"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// task is a model of plain laws. It serves every situation that differs from its first only in atoms that it can reach.
type task struct {
	*plan.Laws
	forecaster *law.Forecaster
	// isWhole means that no object was left out, and isLast that no more can be taken in.
	isWhole, isLast bool
	// labels has the atom that each label stands for, or "" for one that says that a part of the goal holds.
	labels []string
	// numbers has the label of each reachable atom, or -1 if that cannot bear on the goal.
	numbers map[string]set.Label
	// mentioned are the predicates that matter, and rest stands for their other atoms.
	mentioned map[relation.Predicate]bool
	rest      set.Key
	// ranges means that it matters too which objects there are.
	ranges bool
	moves  []move
}

type move struct {
	text     string
	activity int
	// guards are the premises under which it is forbidden.
	guards []law.Premise
}

// state returns a situation's labels, and the key of all else in it that matters.
func (t *task) state(s relation.Situation) (labels set.Set, rest set.Key) {
	for a := range s.All() {
		if !t.mentioned[a.Predicate] {
			continue
		}
		text := s.Spell(a)
		if label, reachable := t.numbers[text]; !reachable {
			rest ^= relation.Hash(text).With(0)
		} else if label >= 0 {
			labels = append(labels, label)
		}
	}
	for i := 0; t.ranges && i < len(s.Names); i++ {
		rest ^= relation.Hash(s.Names[i]).With(1)
	}
	return t.forecaster.Derive(labels.Sorted()), rest
}

// relevant goes backwards from the goal. It marks the moves that can bring about what is needed, and the labels that those depend on.
func (c *compiler) relevant() (moves, labels []bool) {
	var adders, removers set.Postings
	adders.Build(len(c.laws), func(i int) set.Set { return c.laws[i].Effects[0].Add })
	removers.Build(len(c.laws), func(i int) set.Set { return c.laws[i].Effects[0].Remove })
	lawsOf := make([][]int, len(c.moves))
	for i, l := range c.laws {
		if l.Kind == law.General {
			lawsOf[l.Motor] = append(lawsOf[l.Motor], i)
		}
	}
	moves, labels = make([]bool, len(c.moves)), make([]bool, c.count)
	needed := [2][]bool{make([]bool, c.count), make([]bool, c.count)}
	open := []law.Premise{c.goal, {Absent: c.avoid}}
	for len(open) > 0 {
		p := open[len(open)-1]
		open = open[:len(open)-1]
		for side, makers := range [...]*set.Postings{&adders, &removers} {
			for _, label := range [...]set.Set{p.Present, p.Absent}[side] {
				if needed[side][label] {
					continue
				}
				needed[side][label], labels[label] = true, true
				for _, i := range makers.Rows(label) {
					if l := &c.laws[i]; l.Kind == law.Derived {
						open = append(open, l.Premise)
					} else if !moves[l.Motor] {
						moves[l.Motor] = true
						for _, other := range lawsOf[l.Motor] {
							open = append(open, c.laws[other].Premise)
						}
						for _, g := range c.guards[l.Motor] {
							open = append(open, law.Premise{Present: g.Absent, Absent: g.Present})
						}
					}
				}
			}
		}
	}
	return moves, labels
}

// assemble numbers afresh what is relevant.
func (c *compiler) assemble(k Knowledge, request *Request) *task {
	t := &task{numbers: map[string]set.Label{}, mentioned: map[relation.Predicate]bool{}, ranges: slices.ContainsFunc(c.schemas, schema.ranges)}
	usefulMoves, usefulLabels := c.relevant()
	c.labels = slices.Repeat([]set.Label{-1}, int(c.count))
	for label, useful := range usefulLabels {
		if useful {
			c.labels[label], t.labels = set.Label(len(t.labels)), append(t.labels, "")
		}
	}
	for _, rel := range c.atoms {
		for i := 0; i < len(rel.Tuples) && c.fluent[rel.Predicate]; i++ {
			text, label := c.names.Spell(relation.Atom{Predicate: rel.Predicate, Tuple: rel.Tuples[i]}), c.labels[c.first[rel.Predicate]+set.Label(i)]
			if t.numbers[text] = label; label >= 0 {
				t.labels[label] = text
			}
		}
	}
	motors := make([]int, len(c.moves))
	for i, m := range c.moves {
		if usefulMoves[i] {
			for j, g := range c.guards[i] {
				c.guards[i][j] = law.Premise{Present: c.renumber(g.Present), Absent: c.renumber(g.Absent)}
			}
			motors[i], t.moves = len(t.moves), append(t.moves, move{k.Activities()[m.Activity].Spell(c.names, m.Arguments), m.Activity, c.guards[i]})
		}
	}
	model := law.NewModel(law.Plain(len(t.moves)))
	for _, l := range c.laws {
		if e := &l.Effects[0]; l.Kind == law.General && usefulMoves[l.Motor] || l.Kind == law.Derived && c.goal.Len() > 0 {
			l.Present, l.Absent, e.Add, e.Remove = c.renumber(l.Present), c.renumber(l.Absent), c.renumber(e.Add), c.renumber(e.Remove)
			if l.Kind == law.General {
				l.Motor = motors[l.Motor]
			}
			model.Add(l)
		}
	}
	t.Laws, t.forecaster = plan.NewLaws(model, nil), law.NewForecaster(model)
	t.Goal, t.Avoid = law.Premise{Present: c.renumber(c.goal.Present), Absent: c.renumber(c.goal.Absent)}, c.renumber(c.avoid).Sorted()
	mention := func(lists ...[]relation.Literal) {
		for _, l := range slices.Concat(lists...) {
			t.mentioned[l.Predicate] = true
		}
	}
	for _, s := range c.schemas {
		mention(s.Premise, s.joined, s.Effect, s.Waived)
	}
	for _, g := range slices.Concat(request.Guards...) {
		mention(g.Premise)
	}
	mention(request.Goal.Literals)
	_, t.rest = t.state(request.Situation)
	return t
}

// renumber works in place.
func (c *compiler) renumber(labels set.Set) set.Set {
	kept := labels[:0]
	for _, label := range labels {
		if c.labels[label] >= 0 {
			kept = append(kept, c.labels[label])
		}
	}
	return kept
}
