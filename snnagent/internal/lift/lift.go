package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Context is what is known besides the cases of an activity.
type Context struct {
	Noise Noise
	// Proof is the bits that a literal costs, and Surprise those that a change of the world does.
	Proof, Surprise float64
	// MostLaws bounds the search.
	MostLaws int
	// Arity is that of the activity.
	Arity int
	// Agents are those of all activities.
	Agents []string
	// Told are laws to mend. With OnlyTold no others are looked for.
	Told     []relation.Law
	OnlyTold bool
}

// inducer is the state of one call of [Laws].
type inducer struct {
	Context
	cases []*Case

	constants []string
	terms     map[string]relation.Term // of the constants

	effects []*effect
	owners  []int // by case, its effect

	laws  []relation.Law
	tally Tally

	// working space
	roles    roles
	literals []relation.Literal
	counter  counter
}

// Laws returns those of some cases, the oldest first, and what they say of the noise. It sets the cases' support.
func Laws(cases []*Case, context Context) ([]relation.Law, Tally) {
	in := &inducer{Context: context, cases: cases, terms: map[string]relation.Term{}}
	if in.mendEffects(); !in.OnlyTold && len(cases) > 0 {
		in.findEffects()
	}
	in.countFaults()
	for j := range in.effects {
		in.coverEffect(j)
	}
	for i := range in.laws {
		in.finish(&in.laws[i])
	}
	return in.laws, in.tally
}

func (in *inducer) frame(c *Case) *relation.Frame {
	return &relation.Frame{Situation: c.Situation, Constants: in.constants}
}

func (in *inducer) constant(name string) relation.Term {
	term, known := in.terms[name]
	if !known {
		term = relation.Constant(len(in.constants))
		in.terms[name], in.constants = term, append(in.constants, name)
	}
	return term
}

// countFaults leaves each effect's own case out where that is its only one, as it would explain any fault.
func (in *inducer) countFaults() {
	counts := in.counts(in.effects, in.owners)
	later := map[int]int{}
	for i, c := range slices.Backward(in.cases) {
		owner := in.owners[i]
		if c.Support, later[owner] = later[owner], later[owner]+1; c.Failed {
			continue
		}
		var explained, common relation.Change
		if owner != none {
			explained = in.changeOf(in.effects[owner], i)
		}
		in.tally.count(c, explained)
		if owner > 0 && counts[owner] == 1 && in.effects[owner].told == nil {
			if in.tally.OneOffs++; in.effects[0].fits[i].gain > 0 {
				common = in.changeOf(in.effects[0], i)
			}
			for a := range c.mismatches(common) {
				in.tally.of(a.Predicate).OneOff++
			}
		}
	}
}

// finish gives a law its own constants, and a variable for each object that must only exist.
func (in *inducer) finish(l *relation.Law) {
	l.Effect = slices.Clone(l.Effect)
	fixed := in.Arity
	if l.Told > 0 {
		told := &in.Told[l.Told-1]
		fixed, l.Names, l.Constants, l.Lent = told.Variables, told.Names, slices.Clone(told.Constants), [...]int{told.Held, told.Tried}
	}
	l.Variables = compact(fixed, l.Variables, l.Premise, l.Effect)
	for _, literals := range [...][]relation.Literal{l.Premise, l.Effect} {
		for i := range literals {
			for j, term := range literals[i].Arguments() {
				switch {
				case term.Index() >= 0:
					literals[i].Terms[j] = relation.Name(&l.Constants, in.constants[term.Index()])
				case term == relation.Any && !literals[i].Negated:
					literals[i].Terms[j] = relation.Term(l.Variables)
					l.Variables++
				}
			}
		}
	}
}
