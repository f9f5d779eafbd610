package relation

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Term is a variable's number, or [Any], or a [Constant].
type Term int32

// Any is a term that every object fits. So a negated literal with it says that there is no such object.
const Any Term = -1

// Constant returns the term for the name at some place in a list of constants.
func Constant(index int) Term { return Term(-2 - index) }

// Index is the inverse of [Constant]. It is negative for any other term.
func (t Term) Index() int { return -2 - int(t) }

// Same is the predicate that holds if its two terms are one object. No label has it.
var Same = Predicate{"", 2}

// Equation returns the literal that says so.
func Equation(a, b Term) Literal {
	return Literal{Predicate: Same, Terms: [label.MaxArguments]Term{a, b}}
}

// Literal is an atom of terms, or its negation. It is part of the memory file's format.
type Literal struct {
	Predicate
	Terms   [label.MaxArguments]Term `json:"terms"`
	Negated bool                     `json:"negated,omitempty"`
}

// Arguments returns the terms that count.
func (l *Literal) Arguments() []Term { return l.Terms[:l.Arity] }

// Not returns the opposite.
func (l Literal) Not() Literal {
	l.Negated = !l.Negated
	return l
}

// The most that a premise has.
const (
	MaxVariables = 24
	MaxLiterals  = 64
)

// Binding gives each variable its object.
type Binding [MaxVariables]Object

const (
	// Unbound is the object of a variable that has none yet.
	Unbound Object = -1
	// Missing is that of a name which a situation lacks.
	Missing Object = -2
)

// Bind gives the first variables some objects, and the others none.
func Bind(objects ...Object) (b Binding) {
	for i := copy(b[:], objects); i < len(b); i++ {
		b[i] = Unbound
	}
	return b
}

// Frame is where literals are judged: a situation, and the names of their constants.
type Frame struct {
	Situation
	Constants []string
	// Among marks the objects that a match may give a variable which no atom binds. Nil means all.
	Among []bool
	// Patience is the most partial bindings that a match may try, for a caller that can do with only some. 0 means all.
	Patience int
}

// Ground returns a literal's atom, with [Unbound] for a term that has no object.
func (f *Frame) Ground(l *Literal, b *Binding) Atom {
	a := Atom{Predicate: l.Predicate}
	for i, term := range l.Arguments() {
		switch {
		case term >= 0:
			a.Tuple[i] = b[term]
		case term == Any:
			a.Tuple[i] = Unbound
		default:
			a.Tuple[i] = f.Find(f.Constants[term.Index()])
		}
	}
	return a
}

// Holds takes a variable with no object for [Any].
func (f *Frame) Holds(l *Literal, b *Binding) bool { return f.holdsAmong(f.Of(l.Predicate), l, b) }

func (f *Frame) holdsAmong(tuples []Tuple, l *Literal, b *Binding) bool {
	pattern := f.Ground(l, b)
	if l.Predicate == Same {
		return (pattern.Tuple[0] == pattern.Tuple[1]) != l.Negated
	}
	return slices.ContainsFunc(pattern.narrow(tuples), pattern.Fits) != l.Negated
}

// Fits tells whether a tuple has the objects of a pattern, in which some may be [Unbound].
func (a *Atom) Fits(t Tuple) bool {
	for i, object := range a.Objects() {
		if object != Unbound && object != t[i] {
			return false
		}
	}
	return true
}

// narrow returns the tuples that start as a pattern does, or a few more.
func (a *Atom) narrow(tuples []Tuple) []Tuple {
	const short = 4
	for i := 0; i < a.Arity && a.Tuple[i] != Unbound && len(tuples) > short; i++ {
		object := a.Tuple[i]
		tuples = tuples[sort.Search(len(tuples), func(j int) bool { return tuples[j][i] >= object }):]
		tuples = tuples[:sort.Search(len(tuples), func(j int) bool { return tuples[j][i] > object })]
	}
	return tuples
}

// Unify extends a binding so that a literal stands for a tuple, if it can.
func (f *Frame) Unify(l *Literal, t Tuple, b *Binding) bool {
	for i, term := range l.Arguments() {
		switch {
		case term == Any:
		case term < 0:
			if f.Names[t[i]] != f.Constants[term.Index()] {
				return false
			}
		case b[term] == Unbound:
			b[term] = t[i]
		case b[term] != t[i]:
			return false
		}
	}
	return true
}

// Match calls yield with each way to extend a binding to the first so many variables, such that all literals hold, until that
// returns false. It searches by backtracking, and always takes next the literal with the fewest atoms to try.
func (f *Frame) Match(literals []Literal, variables int, b Binding, yield func(Binding) bool) {
	m := matcher{frame: f, literals: literals, variables: variables}
	for i := range literals {
		if m.tuples[i] = f.Of(literals[i].Predicate); m.tuples[i] == nil && !literals[i].Negated && literals[i].Predicate != Same {
			return
		}
	}
	m.extend(&b, 1<<len(literals)-1, yield)
}

// Satisfies tells whether there is any match.
func (f *Frame) Satisfies(literals []Literal, variables int, b Binding) (found bool) {
	f.Match(literals, variables, b, func(Binding) bool {
		found = true
		return false
	})
	return found
}

type matcher struct {
	frame        *Frame
	literals     []Literal
	tuples       [MaxLiterals][]Tuple // by literal
	variables    int
	found, tried int
}

// extend is given a bit for each literal that is yet to be judged.
func (m *matcher) extend(b *Binding, open uint64, yield func(Binding) bool) (goOn bool) {
	if m.tried++; m.tried == m.frame.Patience {
		return false
	}
	next, fewest, among := -1, math.MaxInt, []Tuple(nil)
	for rest := open; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		l := &m.literals[i]
		switch {
		case !slices.ContainsFunc(l.Arguments(), func(t Term) bool { return t >= 0 && b[t] == Unbound }):
			if open &^= 1 << i; !m.frame.holdsAmong(m.tuples[i], l, b) {
				return true
			}
		case !l.Negated && l.Predicate != Same:
			pattern := m.frame.Ground(l, b)
			tuples := pattern.narrow(m.tuples[i])
			// Each object that is known leaves fewer that fit.
			count := len(tuples)
			for _, object := range pattern.Objects()[slices.Index(pattern.Objects(), Unbound):] {
				if object != Unbound {
					count /= 8
				}
			}
			if count < fewest {
				next, fewest, among = i, count, tuples
			}
		}
	}
	if next >= 0 {
		for _, t := range among {
			if extended := *b; m.frame.Unify(&m.literals[next], t, &extended) && !m.extend(&extended, open&^(1<<next), yield) {
				return false
			}
		}
		return true
	}
	free := slices.Index(b[:m.variables], Unbound)
	if free < 0 {
		m.found++
		return yield(*b)
	}
	before, matters := m.found, Mentions(m.literals, Term(free))
	for object := range m.frame.Names {
		if m.frame.Among != nil && !m.frame.Among[object] {
			continue
		}
		extended := *b
		if extended[free] = Object(object); !m.extend(&extended, open, yield) {
			return false
		}
		if !matters && m.found == before { // no other object would do better
			break
		}
	}
	return true
}
