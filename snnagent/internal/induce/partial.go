package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// parts is the working space of the search for partial effects.
type parts struct {
	// added and removed give the moves in which each label changed.
	added, removed set.Postings
	// wholes gives the key of each move's change, and firstMove the first move of each row.
	wholes    []set.Key
	firstMove []int
	done      set.Index
}

// findPartialEffects looks for laws about a part of what happens, which hold across moves that otherwise differ: a step north
// changes OK to KO, whatever the names of the two cells. These are what carries over to a place that has never been seen.
func (in *Inducer) findPartialEffects() {
	p := &in.parts
	p.added.Build(len(in.moves), func(i int) set.Set { return in.changeOf(i).Add })
	p.removed.Build(len(in.moves), func(i int) set.Set { return in.changeOf(i).Remove })
	p.wholes, p.firstMove = p.wholes[:0], set.Zeroed(p.firstMove, len(in.cases)+1)
	for i, m := range in.moves {
		p.wholes = append(p.wholes, in.changeOf(i).Key())
		p.firstMove[m.row+1]++
	}
	for row := range in.cases {
		p.firstMove[row+1] += p.firstMove[row]
	}
	p.done.Reset()
	for _, side := range [...]*set.Postings{&p.removed, &p.added} {
		for _, label := range side.Labels() {
			moves := side.Rows(label)
			// A change that has come in only one whole effect is left to that.
			if !slices.ContainsFunc(moves, func(i int32) bool { return p.wholes[i] != p.wholes[moves[0]] }) {
				continue
			}
			if _, fresh := p.done.Number(set.Set(moves).Key()); fresh {
				in.coverPartial(in.partOf(moves), moves)
			}
		}
	}
}

// partOf returns the changes that have come in just these moves, and so always together.
func (in *Inducer) partOf(moves []int32) law.Change {
	in.common = in.changeOf(int(moves[0])).Copy(in.common)
	in.common.Add = slices.DeleteFunc(in.common.Add, func(label set.Label) bool { return !slices.Equal(in.parts.added.Rows(label), moves) })
	in.common.Remove = slices.DeleteFunc(in.common.Remove, func(label set.Label) bool { return !slices.Equal(in.parts.removed.Rows(label), moves) })
	return in.common
}

// shows counts the moves of a case that were as a change would leave them. A case in which that is a matter of chance has no hits.
// One that has only failed counts against the change if the activity seldom works.
func (in *Inducer) shows(row int32, part law.Change) (s stats.Share) {
	for _, m := range in.moves[in.parts.firstMove[row]:in.parts.firstMove[row+1]] {
		if s.Tries += m.Count; part.ShownBy(m.After) {
			s.Hits += m.Count
		}
	}
	if s.Tries == 0 && in.seldomWorks {
		s.Tries = in.cases[row].Failures
	}
	if !in.table.isNoise(s) {
		s.Hits = 0
	}
	return s
}

// coverPartial reports the premises of a partial effect that are well proven.
func (in *Inducer) coverPartial(part law.Change, moves []int32) {
	const (
		// unfitted is what a law counts for besides, in bits, if none of its conditions was chosen to fit the cases.
		unfitted = 2
		// mostUnproven is how many premises without proof end the search. The best are found first.
		mostUnproven = 3
	)
	// Where a label always gives way to another, to take it away alone is half an effect.
	if in.Groups.Empties(part.Remove, part.Add) || in.givesWay(part, moves) || !slices.ContainsFunc(moves, func(i int32) bool { return in.shows(in.moves[i].row, part).Hits > 0 }) {
		return
	}
	t := &in.table
	in.given = in.preconditions.Copy(in.given)
	in.given.Present = in.given.Present.With(part.Remove...)
	in.resetShares()
	t.chancy, t.wider = false, t.where(t.wider, in.given)
	for _, row := range t.wider {
		// Where all that it would add is there already, a case says nothing for it, but may against it.
		if t.shares[row] = in.shows(row, part); t.shares[row].Hits > 0 && part.ShownBy(in.cases[row].Situation) {
			t.shares[row] = stats.Share{}
		}
	}
	t.wider = t.where(t.wider, in.given)
	all, unproven := t.sum(t.wider), 0
	if all.Hits < 2 {
		return
	}
	t.cover(in.given, func() bool {
		chosen := len(t.added) - in.exceptions()
		t.wider = t.where(t.wider, t.premise)
		// Each case that bears a law out counts for a bit at least, and for more if the effect is rare without it.
		evidence := max(float64(len(t.wider)), all.Gain(t.sum(t.wider))) - float64(float64(chosen)*t.conditionCost())
		// That cases have changed in the same way is evidence too, and lets a new law take over from an old one.
		for _, row := range t.wider {
			if in.cases[row].Changed {
				evidence += stats.Significant / 2
			}
		}
		if len(t.added) == 0 {
			evidence += unfitted
		}
		if evidence >= in.Proof && in.spansWholes(t.wider) {
			in.report(law.Partial, part)
		} else {
			unproven++
		}
		return unproven < mostUnproven
	})
}

// givesWay tells whether each of the moves with a part brought a further label in place of one that the part takes
// away: one that is never seen with that, and takes the place of no other. It sees what young groups do not.
func (in *Inducer) givesWay(part law.Change, moves []int32) bool {
	neverMeet := func(a, b set.Label) bool { return !set.Set(in.table.Rows(a)).Meets(in.table.Rows(b)) }
	takes := func(label set.Label) bool { return part.Remove.Has(label) || in.excludes(part.Add, label) }
	return !slices.ContainsFunc(moves, func(i int32) bool {
		c := in.changeOf(int(i))
		return !slices.ContainsFunc(c.Add, func(added set.Label) bool {
			replacesTaken := slices.ContainsFunc(c.Remove, func(gone set.Label) bool { return takes(gone) && neverMeet(added, gone) })
			return !part.Add.Has(added) && replacesTaken && !slices.ContainsFunc(c.Remove, func(gone set.Label) bool {
				// A part that only takes away has the burden of proof.
				return !takes(gone) && (in.Groups.Excludes(added, gone) || len(part.Add) > 0 && neverMeet(added, gone))
			})
		})
	})
}

// exceptions is 1 if a condition of the premise only shuts out one case among several. That one costs nothing, or a single
// exception would erase a law that was proven before it.
func (in *Inducer) exceptions() int {
	t := &in.table
	for _, c := range t.added {
		t.put(c, false)
		t.wider = t.where(t.wider, t.premise)
		t.put(c, true)
		if s := t.sum(t.wider); !c.present && s.Misses() == 1 && s.Hits >= int(in.Proof) {
			return 1
		}
	}
	return 0
}

// spansWholes tells whether some cases have at least two different whole effects.
func (in *Inducer) spansWholes(rows []int32) bool {
	p := &in.parts
	first := p.wholes[p.firstMove[rows[0]]]
	return slices.ContainsFunc(rows, func(row int32) bool {
		return slices.ContainsFunc(p.wholes[p.firstMove[row]:p.firstMove[row+1]], func(k set.Key) bool { return k != first })
	})
}
