package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// The kinds of condition. Each is a bit dearer to name than the one before.
const (
	plain       = iota // wet(?x)
	existential        // holding(?)
	particular         // at(?x,kitchen), or ?x=door3
	kinds
)

func kindOf(l *relation.Literal) (kind int) {
	for _, term := range l.Arguments() {
		if term.Index() >= 0 {
			return particular
		} else if term == relation.Any {
			kind = existential
		}
	}
	return kind
}

// counter has the trials in which each condition held.
type counter struct {
	places map[relation.Literal]int
	counts []count
}

type count struct {
	relation.Literal
	// It held in some trials under some binding, and in some under every one.
	some, every stats.Share
	// It has held under so many bindings of the trial that is being counted, last under this one of all.
	bindings, last int
}

// conditions lists all that hold under a binding, some more than once. The list is valid until the next use of the working space.
func (in *inducer) conditions(c *Case, b *relation.Binding, variables int) []relation.Literal {
	literals := in.roles.view(in.literals[:0], c, b, variables)
	for v, object := range b[:variables] {
		literals = append(literals, relation.Equation(relation.Term(v), in.constant(c.Names[object])))
	}
	for _, r := range c.Atoms {
		isSmall, hasAny := len(r.Tuples) <= 2 && !relation.IsType(r.Predicate), false
		for _, t := range r.Tuples {
			a := relation.Atom{Predicate: r.Predicate, Tuple: t}
			strangers, start := in.roles.strangers(&a), len(literals)
			if !hasAny && r.Arity > 0 && !relation.IsType(r.Predicate) {
				literals, hasAny = append(literals, relation.Literal{Predicate: r.Predicate}), true
				for i := range r.Arity {
					literals[start].Terms[i] = relation.Any
				}
				start++
			}
			if strangers == 0 || strangers == r.Arity && !isSmall {
				continue
			}
			literals = in.roles.lift(literals, &a)
			for _, l := range literals[start:] {
				if strangers > 1 && !isSmall {
					break
				}
				for i, term := range l.Arguments() {
					if term == relation.Any {
						l.Terms[i] = in.constant(c.Names[t[i]])
					}
				}
				literals = append(literals, l)
			}
		}
	}
	in.literals = literals
	return literals
}

func (in *inducer) countConditions(trials []trial, variables int) []count {
	c := &in.counter
	if c.counts = c.counts[:0]; c.places == nil {
		c.places = map[relation.Literal]int{}
	}
	clear(c.places)
	var met []int
	serial := 0
	for _, t := range trials {
		for i := range t.bindings {
			serial++
			for _, l := range in.conditions(in.cases[t.index], &t.bindings[i], variables) {
				place, known := c.places[l]
				if !known {
					place, c.places[l], c.counts = len(c.counts), len(c.counts), append(c.counts, count{Literal: l})
				}
				if n := &c.counts[place]; n.last != serial {
					if n.last, n.bindings = serial, n.bindings+1; n.bindings == 1 {
						met = append(met, place)
					}
				}
			}
		}
		for _, place := range met {
			n := &c.counts[place]
			if n.some.Count(t.hit); n.bindings == len(t.bindings) {
				n.every.Count(t.hit)
			}
			n.bindings = 0
		}
		met = met[:0]
	}
	return c.counts
}

// bestCondition returns the split by one, or none with no gain. The trials may be a part of all, which has cost some bits already.
func (in *inducer) bestCondition(k clause, trials []trial, all stats.Share, spent float64) (best split) {
	here, counts := shareOf(trials), in.countConditions(trials, k.variables)
	var choices [kinds]int // of each kind or a simpler one
	for _, n := range counts {
		for kind := kindOf(&n.Literal); kind < kinds && n.every != here; kind++ {
			choices[kind]++
		}
	}
	var chosen relation.Literal
	gains := map[stats.Share]float64{}
	for _, n := range counts {
		for i, kept := range [...]stats.Share{n.some, here.Minus(n.every)} {
			// A condition that was told seems to vary only through faults.
			if !kept.Exceeds(here) || slices.Contains(k.kept, n.Literal) || slices.Contains(k.kept, n.Not()) || kindOf(&n.Literal) == particular && min(kept.Tries, here.Tries-kept.Tries) < 2 {
				continue
			}
			if _, known := gains[kept]; !known {
				gains[kept] = in.gain(all, kept)
			}
			kind := kindOf(&n.Literal)
			cost := stats.Log(2*choices[kind]) + float64(kind)
			if kind == particular && slices.Max(n.Arguments()) < 0 { // it may only tell when the misses came
				cost += stats.Significant / 2
			}
			if i == 0 && slices.Contains(in.effects[k.effect].literals, n.Not()) { // most effects remove only what they need
				cost -= 2 * rounding
			} else if i == 1 {
				cost += rounding / 2
			}
			if relation.IsType(n.Predicate) { // no plan could meet it, and so none would put it to the test
				cost += rounding
			}
			if gain := gains[kept] - spent - cost; gain > best.gain {
				best.gain, chosen, chosen.Negated = gain, n.Literal, i == 1
			}
		}
	}
	if best.gain > 0 {
		best.parts = []clause{in.impose(k, chosen), in.impose(k, chosen.Not())}
	}
	return best
}

// impose returns a clause with a further condition, and the hits that meet it.
func (in *inducer) impose(k clause, l relation.Literal) clause {
	k.given = append(slices.Clip(k.given), l)
	k.hits = slices.DeleteFunc(slices.Clone(k.hits), func(t trial) bool { return !in.frame(in.cases[t.index]).Holds(&l, &t.bindings[0]) })
	return k
}
