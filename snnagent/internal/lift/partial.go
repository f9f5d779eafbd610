package lift

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// With [Context.OnlyTold], a told law stands among others that are not known here. They may bring about a part of its effect, or all of
// it under other conditions, and neither says anything against it. So each is mended by itself, and only whole effects count.

// Shows tells whether all of a change came.
func (c *Case) Shows(change relation.Change) bool {
	for a, went := range changes(change) {
		if went && !c.Change.Remove.Has(a) || !went && !c.Change.Add.Has(a) {
			return false
		}
	}
	return true
}

// wholeCases returns those in which some of an effect came, and none of it failed to.
func (in *inducer) wholeCases(e *effect) (cases []int) {
	for i, c := range in.cases {
		if e.fits[i].shows && c.Shows(in.changeOf(e, i)) {
			cases = append(cases, i)
		}
	}
	return cases
}

// witnesses returns the cases by which an effect is mended. If it comes whole more often than faults would make it, its other cases are other outcomes.
func (in *inducer) witnesses(e *effect) (cases []int) {
	for i, f := range e.fits {
		if f.applies && f.shows {
			cases = append(cases, i)
		}
	}
	whole := slices.DeleteFunc(in.wholeCases(e), func(i int) bool { return !e.fits[i].applies })
	if float64(len(whole)) > worstSensor*float64(len(cases)) {
		return whole
	}
	return cases
}

// coverAlone adds the conditions that the misses call for. It then drops a told one only if the effect comes as often without it.
func (in *inducer) coverAlone(j int) {
	e, whole := in.effects[j], in.wholeCases(in.effects[j])
	in.owners = slices.Repeat([]int{none}, len(in.cases))
	for _, i := range whole {
		in.owners[i] = j
	}
	under := func(premise []relation.Literal) clause {
		k := clause{effect: j, told: e.told, kept: premise}
		for _, i := range whole {
			if in.frame(in.cases[i]).Satisfies(premise, 0, e.fits[i].binding) {
				k.hits = append(k.hits, trial{i, []relation.Binding{e.fits[i].binding}, true})
			}
		}
		return k
	}
	before := len(in.laws)
	if in.coverKept(under(e.told.premise)); len(in.laws) != before+1 {
		return
	}
	law := &in.laws[before]
	// The counts that it was told with speak for a premise that has never held.
	lent, own := stats.Share{Hits: in.Told[j].Held, Tries: in.Told[j].Tried}, stats.Share{Hits: law.Held, Tries: law.Tried}
	for _, l := range e.told.premise {
		k := under(slices.DeleteFunc(slices.Clone(law.Premise), func(other relation.Literal) bool { return other == l }))
		wider := shareOf(in.trials(k, k.kept, nil))
		if !in.isShared(&l, e, k.hits) && (!own.Plus(lent).Exceeds(wider) || own.Misses() > 0 && in.gain(wider.Plus(lent), own.Plus(lent)) <= 0) {
			law.Premise, law.Held, law.Tried, own = k.kept, wider.Hits, wider.Tries, wider
		}
	}
}
