package evidence

import "slices"

// Where outcomes vary anyway, one case alone takes long to show that the world has changed. But if a label
// has begun or ceased to come in several cases at one time, and they share a rare label, its meaning has changed.

// turn is a label's change in a case, from never coming to always, or back.
type turn struct {
	label int
	begun bool
	// It came after one record, and by the other.
	after, by int32
	// bits is how unlikely it is that chance has put the outcomes in this order. It is 0 if there is no turn.
	bits float64
}

// onset is a turn that several cases share, and the label that they have in common.
type onset struct {
	turn
	cause int
}

// onsets has at most one for each cause.
type onsets []onset

const maxOnsets = 8

func (list onsets) with(o onset) onsets {
	same := slices.IndexFunc(list, func(other onset) bool { return other.cause == o.cause })
	switch {
	case same == none && len(list) < maxOnsets:
		return append(list, o)
	case same != none && o.bits > list[same].bits:
		list[same] = o
	}
	return list
}

// outdate tells whether a record is from before an onset that concerns its situation.
func (list onsets) outdate(record int32, situation set) bool {
	return slices.ContainsFunc(list, func(o onset) bool { return record < o.by && situation.has(o.cause) })
}

// evidenceFor is what a law counts for besides, if it says what has begun.
func (list onsets) evidenceFor(p premise, c change) (bits float64) {
	for _, o := range list {
		if p.present.has(o.cause) && (o.begun && c.add.has(o.label) || !o.begun && c.remove.has(o.label)) {
			bits = max(bits, o.bits)
		}
	}
	return bits
}

// findOnsets goes through the cases' turns, the latest cases first.
func (n *Network) findOnsets() {
	const leastBits = 2
	t := &n.table
	for c, most := 0, n.spent+stepLimit/8; c < len(t.cases) && n.spent < most; c++ {
		for label := range n.varyingLabels(c).members {
			if own := n.turnOf(c, label); own.bits >= leastBits {
				if o := n.explainTurn(own, c); o.bits >= float64(n.params.Surprise) {
					t.onsets = t.onsets.with(o)
				}
			}
		}
	}
}

// varyingLabels returns those that some outcomes of a case have had and others not. It is valid until the next call.
func (n *Network) varyingLabels(c int) set {
	varying, latest := n.work.rest.add, n.store.after(int(n.table.cases[c].record))
	clear(varying)
	for o := range n.table.allTallies(c) {
		varying.or(varying, n.work.labels.xor(latest, n.store.after(int(o.record))))
	}
	return varying
}

func (n *Network) turnOf(c, label int) turn {
	var with, without tally
	for o := range n.table.allTallies(c) {
		n.spend(10)
		if n.store.after(int(o.record)).has(label) {
			with = with.plus(o)
		} else {
			without = without.plus(o)
		}
	}
	bits := factorials[with.count+without.count] - factorials[with.count] - factorials[without.count]
	if here := n.table.cases[c]; here.endFormer > here.firstFormer { // this case alone has shown a change
		bits = max(bits, float64(n.params.Surprise)/2)
	}
	switch {
	case with.count == 0 || without.count == 0:
	case with.earliest > without.record:
		return turn{label, true, without.record, with.earliest, bits}
	case without.earliest > with.record:
		return turn{label, false, with.record, without.earliest, bits}
	}
	return turn{}
}

func (o tally) plus(other tally) tally {
	if o.count == 0 {
		return other
	}
	return tally{record: max(o.record, other.record), earliest: min(o.earliest, other.earliest), count: o.count + other.count}
}

// explainTurn tries each rare label of a case as the cause of its turn. All the
// cases with that label that have been tried since must bear the turn out.
func (n *Network) explainTurn(first turn, c int) (best onset) {
	const rare = 4 // times as many cases in all
	t := &n.table
	for cause := range n.store.before(int(t.cases[c].record)).members {
		concerned := t.with(cause)
		n.spend(10 + len(concerned))
		if rare*concerned.size() > len(t.cases) {
			continue
		}
		o, turned := onset{first, cause}, 1
		for other := range concerned.members {
			own, latest := n.turnOf(other, first.label), t.cases[other].record
			switch {
			case other == c:
			case own.bits > 0 && own.begun == o.begun && max(own.after, o.after) < min(own.by, o.by):
				o.after, o.by, turned = max(o.after, own.after), min(o.by, own.by), turned+1
				o.bits += own.bits + log2(len(t.cases)) - log2(concerned.size())
			case latest > first.by && n.store.after(int(latest)).has(first.label) != first.begun:
				turned = -len(t.cases)
			}
		}
		if turned > 1 && o.bits > best.bits {
			best = o
		}
		if turned > 0 {
			n.unsettle(concerned, o.by)
		}
	}
	return best
}

// unsettle makes the cases that have not been tried since some record less familiar, so that they soon are.
func (n *Network) unsettle(cases set, since int32) {
	for c := range cases.members {
		if latest := n.table.cases[c].record; latest < since {
			r := &n.store.records[latest]
			n.familiarity.note(n.familiarity.identify(n.store.before(int(latest))), int(r.activity), 1, r.at, n.now)
		}
	}
}
