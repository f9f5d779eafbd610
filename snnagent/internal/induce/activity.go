package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Context is what is known besides the cases of an activity.
type Context struct {
	Groups *law.Groups
	// Unpredicted labels may be conditions, but no effect has them.
	Unpredicted set.Set
	// Relevant labels are conditions of the laws of other activities.
	Relevant set.Set
	// Fluke is the chance that an outcome which has always come fails to, for no lasting reason.
	Fluke float64
	// Noise is the chance that an experience was misread.
	Noise float64
	// Proof is the bits of evidence that a law needs, to cover moves with different effects.
	Proof float64
}

// Finding is an effect, and a premise under which it comes.
type Finding struct {
	law.Premise
	law.Effect
	// At is the last step at which it was tried.
	At int64
}

// Inducer finds the laws of an activity.
type Inducer struct {
	Context
	cases []experience.Case
	table table
	// excused marks the cases that a proven law of Failure accounts for. They say nothing of other laws.
	excused []bool
	// seldomWorks means that most cases have failed. None is then excused, as it is success that needs conditions.
	seldomWorks bool
	// moves has the outcomes of all cases that did not fail, and changes what each changed: two sets for each.
	moves   []move
	changes set.List

	findings []Finding
	sets     set.List

	preconditions, given law.Premise
	change, common       law.Change
	situation            set.Set
	effects              grouping
	parts                parts
}

// move is an outcome of a case.
type move struct {
	*experience.Outcome
	row int32
}

// NewInducer has room for a usual number of laws.
func NewInducer() *Inducer {
	return &Inducer{
		findings: set.Room[Finding](), excused: set.Room[bool](), table: newTable(), sets: set.NewList(1024, 1024), situation: set.Room[set.Label](),
		preconditions: newPremise(), given: newPremise(), change: newChange(), common: newChange(),
	}
}

func newPremise() law.Premise {
	return law.Premise{Present: set.Room[set.Label](), Absent: set.Room[set.Label]()}
}

func newChange() law.Change {
	return law.Change{Add: set.Room[set.Label](), Remove: set.Room[set.Label]()}
}

// Laws returns the general laws of some cases. It takes the outcomes that it puts down to misreading out of
// them, which may leave a case with none. The result is valid until the next call.
func (in *Inducer) Laws(cases []experience.Case, context Context) []Finding {
	in.Context, in.cases = context, cases
	in.findings, in.table.rows, in.table.favoured = in.findings[:0], in.table.rows[:0], context.Relevant
	in.sets.Reset()
	for _, c := range cases {
		in.table.rows = append(in.table.rows, c.Situation)
	}
	in.table.looksAhead, in.table.noise = true, context.Noise
	in.table.index()
	in.excused = set.Zeroed(in.excused, len(cases))
	in.listMoves()
	if context.Noise > 0 {
		in.findMisreadings()
		in.dropMisreadings()
		in.listMoves()
	}
	in.findFailures()
	in.findPreconditions()
	in.findPartialEffects()
	in.findWholeEffects()
	in.dropMisreadings()
	return in.findings
}

func (in *Inducer) listMoves() {
	in.moves = in.moves[:0]
	in.changes.Reset()
	for row, c := range in.cases {
		for i := range c.Outcomes {
			if o := &c.Outcomes[i]; !o.Fails() {
				change := in.between(c.Situation, o.After)
				in.moves = append(in.moves, move{o, int32(row)})
				in.changes.Add(change.Add)
				in.changes.Add(change.Remove)
			}
		}
	}
}

// between returns a change, less what is not for laws to say. It is valid until the next call.
func (in *Inducer) between(before, after set.Set) law.Change {
	c := law.Between(before, after, in.change)
	in.change = law.Change{Add: c.Add.Minus(in.Unpredicted, c.Add), Remove: c.Remove.Minus(in.Unpredicted, c.Remove)}
	return in.change
}

func (in *Inducer) changeOf(move int) law.Change {
	return law.Change{Add: in.changes.At(2 * move), Remove: in.changes.At(2*move + 1)}
}

// resetShares gives each row its tries, and no hits.
func (in *Inducer) resetShares() {
	for row, c := range in.cases {
		if in.table.shares[row] = (stats.Share{}); !in.excused[row] {
			in.table.shares[row].Tries = c.Tries
		}
	}
}

// IsChancy tells whether an outcome may be a matter of chance, though it has come so many times again and no other has.
func (c *Context) IsChancy(repeats int) bool {
	const common, flukesForgone = 0.04, 3
	return c.Fluke > common && c.Fluke*float64(repeats) < flukesForgone
}

// report adds the premise that the table has just found, for an effect.
func (in *Inducer) report(role law.Role, change law.Change) {
	t := &in.table
	// What the effect puts out is named, so that the law can be read by itself.
	in.situation = change.Remove.Copy(in.situation)
	for _, label := range t.premise.Present {
		if in.excludes(change.Add, label) {
			in.situation = in.situation.With(label)
		}
	}
	f := Finding{Effect: law.Effect{Role: role, Change: law.Change{Add: in.sets.Add(change.Add), Remove: in.sets.Add(in.situation)}}}
	rows := t.region
	if !t.chancy { // it holds in the regions of earlier premises too
		t.wider = t.where(t.wider, t.premise)
		rows = t.wider
	}
	for _, row := range rows {
		s := t.shares[row]
		f.Held, f.Tried, f.Cases, f.At = f.Held+s.Hits, f.Tried+s.Tries, f.Cases+min(s.Hits, 1), max(f.At, in.cases[row].At)
	}
	f.Present = in.sets.Add(t.premise.Present)
	// An absent condition goes without saying if a present one excludes it.
	f.Absent = slices.DeleteFunc(in.sets.Add(t.premise.Absent), func(label set.Label) bool { return in.excludes(f.Present, label) })
	in.findings = append(in.findings, f)
}

func (in *Inducer) excludes(labels set.Set, label set.Label) bool {
	return slices.ContainsFunc(labels, func(other set.Label) bool { return in.Groups.Excludes(other, label) })
}

// findFailures covers the failures. A law of Failure overrules the others only if it explains more than it costs to name.
// An activity that seldom works has many ways to fail, and each would else be a guess that hides a rare success.
func (in *Inducer) findFailures() {
	t, varies, repeats := &in.table, false, 0
	for row, c := range in.cases {
		if t.shares[row] = (stats.Share{Hits: c.Failures, Tries: c.Tries}); c.Failures > 0 {
			varies, repeats = varies || !t.isNoise(t.shares[row]), repeats+c.Failures-1
		}
	}
	t.chancy = varies || in.IsChancy(repeats)
	t.wider = t.where(t.wider, law.Premise{})
	all := t.sum(t.wider)
	in.seldomWorks = all.Hits > all.Misses()
	t.cover(law.Premise{}, func() bool {
		role := law.Fallback
		t.wider = t.where(t.wider, t.premise)
		if part := t.sum(t.wider); part.Misses() == 0 && len(t.added) > 0 && all.Gain(part) >= float64(len(t.added))*t.conditionCost() {
			role = law.Failure
			for _, row := range t.wider {
				in.excused[row] = !in.seldomWorks
			}
		}
		in.report(role, law.Change{})
		return true
	})
}

// findPreconditions finds what has held whenever the activity changed anything, and accounts for the cases
// where it did not. Every law of the activity gets these conditions, so that a rare effect borrows from the others.
func (in *Inducer) findPreconditions() {
	t := &in.table
	in.resetShares()
	for i, m := range in.moves {
		if in.changeOf(i).Len() > 0 {
			t.shares[m.row].Hits = 1
		}
	}
	t.chancy, t.premise, t.added = false, law.Premise{}.Copy(t.premise), t.added[:0]
	t.region = t.where(t.region, t.premise)
	for {
		best, ok := t.bestCondition(&t.counts[0], t.region, t.sum(t.region), true)
		if !ok || best.gain < 0 {
			break
		}
		t.impose(best.condition)
	}
	in.preconditions = t.premise.Copy(in.preconditions)
}
