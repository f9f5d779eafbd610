package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// vote is 1 if a literal accounts for a change that some others do not, -1 if the case contradicts it, and else 0.
func (in *inducer) vote(c *Case, b *relation.Binding, l *relation.Literal, others []relation.Literal) int {
	f := in.frame(c)
	a := f.Ground(l, b)
	if slices.Contains(a.Objects(), relation.Unbound) {
		return -1
	}
	for i := range others {
		if others[i].Predicate == l.Predicate && f.Ground(&others[i], b) == a {
			if others[i].Negated == l.Negated && slices.ContainsFunc(l.Arguments(), in.isFurther) {
				return -1 // a variable that is free to do nothing would soak up faults
			}
			return 0
		}
	}
	done, undone := c.Change.Add, c.Change.Remove
	if l.Negated {
		done, undone = undone, done
	}
	switch {
	case done.Has(a):
		return 1
	case c.Has(a) == l.Negated || undone.Has(a):
		return -1
	}
	return 0
}

// mostFits bounds the bindings that are tried in one case.
const mostFits = 128

func (in *inducer) fitAll(e *effect) {
	e.fits = make([]fit, len(in.cases))
	for i, c := range in.cases {
		if e.fits[i] = (fit{binding: relation.Bind(c.Arguments...), gain: stats.Impossible}); c.Failed {
			continue
		}
		if budget := mostFits; e.told == nil {
			in.bind(e, c, 0, e.fits[i].binding, &e.fits[i], &budget)
		} else {
			in.fitTold(e, c, &e.fits[i])
		}
	}
	if e.told != nil {
		e.requireBindings()
	}
}

// bind tries the atoms that changed for each literal from some one on, and keeps the best binding.
func (in *inducer) bind(e *effect, c *Case, from int, b relation.Binding, best *fit, budget *int) {
	f := in.frame(c)
	for i := from; i < len(e.literals); i++ {
		if l := &e.literals[i]; slices.ContainsFunc(l.Arguments(), func(t relation.Term) bool { return t >= 0 && b[t] == relation.Unbound }) {
			changed := c.Change.Add
			if l.Negated {
				changed = c.Change.Remove
			}
			for _, t := range changed.Of(l.Predicate) {
				if extended := b; *budget > 0 && f.Unify(l, t, &extended) {
					in.bind(e, c, i+1, extended, best, budget)
				}
			}
		}
	}
	own := fit{binding: b, moot: true}
	for i := range e.literals {
		vote := in.vote(c, &b, &e.literals[i], e.literals[:i])
		own.gain, own.shows, own.moot = own.gain+float64(float64(vote)*e.evidence[i]), own.shows || vote > 0, own.moot && vote == 0
	}
	if *budget--; own.gain > best.gain {
		*best = own
	}
}
