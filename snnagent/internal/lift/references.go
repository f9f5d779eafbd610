package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// bestReference returns the best split by one further variable or two, or by one and a condition on it, if that gains more than some bits.
func (in *inducer) bestReference(k clause, trials []trial, all stats.Share, least float64) (best split) {
	ideal := in.gain(all, stats.Share{Hits: all.Hits, Tries: all.Hits})
	best.gain = least
	var search func(k clause, trials []trial, spent float64, further int)
	search = func(k clause, trials []trial, spent float64, further int) {
		if ideal-spent-in.Proof <= best.gain || k.variables+2 > relation.MaxVariables {
			return
		}
		references := in.references(k)
		spent += in.Proof + stats.Log(len(references))
		narrowed := make([][]trial, len(references))
		for i, r := range references {
			narrowed[i] = in.trials(r, in.premise(r), trials)
			switch kept := shareOf(narrowed[i]); {
			case kept.Misses() > all.Misses(), kept.Hits == 0: // only the first few bindings are looked at, and those may now be others
				narrowed[i] = nil
			case kept.Exceeds(all) && in.gain(all, kept)-spent > best.gain:
				best = split{in.gain(all, kept) - spent, []clause{r}}
			}
		}
		for i, r := range references {
			if further > 0 && narrowed[i] != nil && ideal-spent-1 > best.gain {
				if s := in.bestCondition(r, narrowed[i], all, spent); s.gain > best.gain {
					best = s
				}
				search(r, narrowed[i], spent, further-1)
			}
		}
	}
	search(k, trials, 0, 1)
	return best
}

// references returns the clauses with one more variable. Its link is an atom that ties an object to the others in the
// latest hit, or one of very few, such as where the agent is. Each hit must have such an object.
func (in *inducer) references(k clause) (clauses []clause) {
	const most, mostAlike = 8, 4
	seed := k.hits[len(k.hits)-1]
	c, b, v := in.cases[seed.index], seed.bindings[0], relation.Term(k.variables)
	var r roles
	r.assign(c, &b, k.variables)
	taken := make([]bool, len(c.Names))
	var links []relation.Literal
	for _, rel := range c.Atoms {
		for _, t := range rel.Tuples {
			a := relation.Atom{Predicate: rel.Predicate, Tuple: t}
			if strangers := r.strangers(&a); (strangers != 1 || rel.Arity == 1) && (len(rel.Tuples) > 2 || relation.IsType(rel.Predicate)) {
				continue
			}
			for i, object := range a.Objects() {
				link := r.lift(nil, &a)[0]
				link.Terms[i] = v
				if r[object] != 0 || taken[object] || len(clauses) == most || occurrences(links, link) == mostAlike {
					continue
				}
				links, b[v] = append(links, link), object
				if next, ok := in.refer(k, link, in.roles.view(nil, c, &b, k.variables+1)); ok {
					taken[object] = true
					if !slices.ContainsFunc(clauses, func(other clause) bool { return slices.EqualFunc(other.hits, next.hits, sameBinding) }) {
						clauses = append(clauses, next)
					}
				}
			}
		}
	}
	return clauses
}

func sameBinding(a, b trial) bool { return a.bindings[0] == b.bindings[0] }

func occurrences(list []relation.Literal, l relation.Literal) (count int) {
	for _, other := range list {
		if other == l {
			count++
		}
	}
	return count
}

// refer binds a new variable in each hit, the latest first. Of the objects that the link allows, it takes the one of which most is true that has been true of all so far.
func (in *inducer) refer(k clause, link relation.Literal, description []relation.Literal) (_ clause, ok bool) {
	v := relation.Term(k.variables)
	description = slices.DeleteFunc(description, func(l relation.Literal) bool { return !slices.Contains(l.Arguments(), v) })
	found, hits := stats.Share{Hits: len(k.hits), Tries: len(k.hits)}, make([]trial, 0, len(k.hits))
	for _, t := range slices.Backward(k.hits) {
		f, best, most := in.frame(in.cases[t.index]), relation.Binding{}, -1
		for _, tuple := range f.Of(link.Predicate) {
			if b, holding := t.bindings[0], 0; f.Unify(&link, tuple, &b) {
				for i := range description {
					if f.Holds(&description[i], &b) {
						holding++
					}
				}
				if holding > most {
					best, most = b, holding
				}
			}
		}
		if most < 0 {
			if found.Hits--; beyondFaults(found, min(in.Noise.Rate(link.Predicate), worstSensor)) > stats.Significant/2 {
				return clause{}, false
			}
			continue
		}
		description = slices.DeleteFunc(description, func(l relation.Literal) bool { return !f.Holds(&l, &best) })
		hits = append(hits, trial{t.index, []relation.Binding{best}, true})
	}
	slices.Reverse(hits)
	k.variables, k.given, k.hits = k.variables+1, append(slices.Clip(k.given), link), hits
	return k, true
}
