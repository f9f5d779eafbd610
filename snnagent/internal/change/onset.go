package change

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// turn is a label's change in one case, from never coming to always, or back.
type turn struct {
	begun bool
	// It came after one record, and by the other.
	after, by int
	// bits is how unlikely it is that chance has put the outcomes in this order. It is 0 if there is no turn.
	bits float64
}

// onset is a turn that several cases share, and the label that they have in common.
type onset struct {
	turn
	cause set.Label
}

// outdateByOnsets finds the onsets among the cases of one activity, and outdates what came before each wherever its cause holds.
func (d *Detector) outdateByOnsets(store *experience.Store) {
	const worthALook = 2 // bits
	d.onsets = d.onsets[:0]
	indexed := false
	for c, latest := range d.latest {
		for _, label := range d.varyingLabels(store, latest) {
			own := d.turnOf(store, latest, label)
			if own.bits < worthALook {
				continue
			}
			if !indexed {
				d.having.Build(len(d.latest), func(c int) set.Set { return store.Before(d.latest[c]) })
				indexed = true
			}
			if o := d.explain(store, c, label, own); o.bits >= d.surprise {
				d.onsets = append(d.onsets, o)
			}
		}
	}
	for _, o := range d.onsets {
		for _, c := range d.having.Rows(o.cause) {
			count := 0
			for i := d.latest[c]; i >= o.by && !store.Record(i).Outdated; i = int(store.Record(i).Earlier) {
				count++
			}
			store.KeepLatest(d.latest[c], count)
		}
	}
}

// varyingLabels returns those in which a case's latest outcome differs from the last other one.
func (d *Detector) varyingLabels(store *experience.Store, latest int) set.Set {
	d.varying = d.varying[:0]
	for i := int(store.Record(latest).Earlier); i != experience.None && len(d.varying) == 0; i = int(store.Record(i).Earlier) {
		if store.Record(i).To != store.Record(latest).To {
			d.varying = store.After(i).Xor(store.After(latest), d.varying)
		}
	}
	return d.varying
}

func (d *Detector) turnOf(store *experience.Store, latest int, label set.Label) turn {
	t, since, before := turn{begun: store.After(latest).Has(label), after: experience.None}, 0, 0
	for i := latest; i != experience.None; i = int(store.Record(i).Earlier) {
		switch agrees := store.After(i).Has(label) == t.begun; {
		case agrees && before > 0:
			return turn{}
		case agrees:
			t.by, since = i, since+1
		default:
			t.after, before = max(t.after, i), before+1
		}
	}
	if t.bits = stats.LogChoose(since+before, since); before > 0 && store.Record(t.after).Outdated { // this case alone has shown a change
		t.bits = max(t.bits, d.surprise/2)
	}
	return t
}

// explain tries each rare label of a case as the cause of its turn. All the cases with that label that
// have been tried since must bear the turn out. The others are then in question.
func (d *Detector) explain(store *experience.Store, c int, label set.Label, first turn) (best onset) {
	const rare = 4 // times as many cases in all
causes:
	for _, cause := range store.Before(d.latest[c]) {
		concerned := d.having.Rows(cause)
		if rare*len(concerned) > len(d.latest) {
			continue
		}
		o := onset{first, cause}
		for _, other := range concerned {
			latest := d.latest[other]
			switch own := d.turnOf(store, latest, label); {
			case int(other) == c:
			case own.bits > 0 && own.begun == o.begun && max(own.after, o.after) < min(own.by, o.by):
				o.after, o.by = max(o.after, own.after), min(o.by, own.by)
				o.bits += own.bits + stats.Log(len(d.latest)) - stats.Log(len(concerned))
			case latest > first.by && store.After(latest).Has(label) != first.begun:
				continue causes
			}
		}
		for _, other := range concerned {
			if d.latest[other] < o.by {
				store.Record(d.latest[other]).Questioned = true
			}
		}
		if o.bits > max(first.bits, best.bits) {
			best = o
		}
	}
	return best
}
