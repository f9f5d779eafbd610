package lift

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Case is one experience.
type Case struct {
	// Situation is the one before the move.
	relation.Situation
	Change    relation.Change
	Arguments []relation.Object
	// Failed means that the move was reported so. There is then no change.
	Failed bool
	At     int64 // its step
	// Key stands for the whole situation and the arguments.
	Key set.Key
	// Support counts the later cases that had the same effect, or none, when laws were last found. It is 0 if a condition rests on this one.
	Support int
}

// Agents returns the objects that an activity has lately moved every time, though they were no arguments, as go moves the robot of at(robot,hall).
func Agents(cases []*Case) (agents []string) {
	const latest = 4
	seen := 0
	for i := len(cases) - 1; i >= 0 && seen < latest; i-- {
		c, moved := cases[i], []string{}
		for a := range c.Change.Add.All() {
			if a.Arity == 2 && !slices.Contains(c.Arguments, a.Tuple[0]) && (seen == 0 || slices.Contains(agents, c.Names[a.Tuple[0]])) {
				moved = append(moved, c.Names[a.Tuple[0]])
			}
		}
		if !c.Change.IsEmpty() {
			agents, seen = moved, seen+1
		}
	}
	if seen < 2 {
		return nil
	}
	return agents
}

// changes yields the atoms that came, and then those that went, each with whether it went.
func changes(c relation.Change) iter.Seq2[relation.Atom, bool] {
	return func(yield func(relation.Atom, bool) bool) {
		for i, atoms := range [...]relation.Atoms{c.Add, c.Remove} {
			for a := range atoms.All() {
				if !yield(a, i == 1) {
					return
				}
			}
		}
	}
}

// mismatches yields the atoms that changed and should not have, or should have and did not, each with whether it is one that is missing after the move.
func (c *Case) mismatches(expected relation.Change) iter.Seq2[relation.Atom, bool] {
	return func(yield func(relation.Atom, bool) bool) {
		for i, pair := range [...][2]relation.Atoms{{c.Change.Add, expected.Add}, {c.Change.Remove, expected.Remove}, {expected.Add, c.Change.Add}, {expected.Remove, c.Change.Remove}} {
			for a := range pair[0].All() {
				if !pair[1].Has(a) && !yield(a, i == 1 || i == 2) {
					return
				}
			}
		}
	}
}

// roles has, for each object, a bit for each variable that stands for it.
type roles []uint32

func (r *roles) assign(c *Case, b *relation.Binding, variables int) {
	*r = slices.Grow((*r)[:0], len(c.Names))[:len(c.Names)]
	clear(*r)
	for v, object := range b[:variables] {
		if object >= 0 {
			(*r)[object] |= 1 << v
		}
	}
}

// strangers counts the arguments of an atom that no variable stands for.
func (r roles) strangers(a *relation.Atom) (count int) {
	for _, object := range a.Objects() {
		if r[object] == 0 {
			count++
		}
	}
	return count
}

// lift appends the literals that an atom is under the roles, with [relation.Any] for each stranger. There
// are several if two variables stand for one object.
func (r roles) lift(literals []relation.Literal, a *relation.Atom) []relation.Literal {
	const most = 32
	start := len(literals)
	literals = append(literals, relation.Literal{Predicate: a.Predicate})
	for i, object := range a.Objects() {
		for j, end := start, len(literals); j < end; j++ {
			if literals[j].Terms[i] = relation.Any; r[object] != 0 {
				literals[j].Terms[i] = relation.Term(bits.TrailingZeros32(r[object]))
			}
			for others := r[object] & (r[object] - 1); others != 0 && len(literals) < start+most; others &= others - 1 {
				literals = append(literals, literals[j])
				literals[len(literals)-1].Terms[i] = relation.Term(bits.TrailingZeros32(others))
			}
		}
	}
	return literals
}

// view appends what holds of the objects that some variables stand for, and which of them are one.
func (r *roles) view(literals []relation.Literal, c *Case, b *relation.Binding, variables int) []relation.Literal {
	r.assign(c, b, variables)
	for a := range c.All() {
		if r.strangers(&a) == 0 {
			literals = r.lift(literals, &a)
		}
	}
	for v := range variables {
		for other := range v {
			if b[v] == b[other] {
				literals = append(literals, relation.Equation(relation.Term(other), relation.Term(v)))
			}
		}
	}
	return literals
}
