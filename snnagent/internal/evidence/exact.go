package evidence

import (
	"math/bits"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// checkCase gives a case an exact law if the general ones do not account for it.
func (n *Network) checkCase(activity, c int) {
	t := &n.table
	here := t.cases[c]
	r := &n.store.records[here.record]
	s := state{n.store.before(int(here.record)), r.from, none}
	n.spend(300)
	// The situation may have been cleaned otherwise when it was tried. And a move whose outcome has changed is new again.
	if id := n.familiarity.identify(s.situation); n.familiarity.find(id, activity).Tries == 0 || here.endFormer > here.firstFormer {
		n.familiarity.note(id, activity, int(here.tries), r.at, n.now)
	}
	f := n.pass(s, activity)
	r.backing = uint8(bits.Len(uint(f.weakest.cases)))
	if len(f.fired) == 0 {
		r.backing = uint8(bits.Len(uint(len(t.cases))))
	}
	if !n.accountsFor(f, activity, c) {
		r.backing = 0
		n.adoptExact(head{exact, activity, none}, t.talliesOf(c), r.at)
	}
}

// accountsFor tells whether a forecast explains a case's outcomes about as well as their own counts do.
func (n *Network) accountsFor(f *forecast, activity, c int) bool {
	tallies := n.table.talliesOf(c)
	if len(tallies) == 1 {
		came := n.store.records[tallies[0].record].to
		if f.likeliest().key == came {
			return true
		}
		if !n.isChancy(activity, false, int(tallies[0].count)-1) {
			return false
		}
	}
	var counts [maxOutcomes]int
	likelihood := 0.0
	for i, o := range tallies {
		chance := f.chanceOf(n.store.records[o.record].to)
		if chance == 0 {
			return false
		}
		counts[i] = int(o.count)
		likelihood += float64(float64(o.count) * portable.Log2(chance))
	}
	return likelihoodOf(counts[:len(tallies)]) < likelihood+float64(n.params.Proof)
}

// adoptExact enters the outcomes of a case. If they are too many, it takes the latest and the most frequent.
func (n *Network) adoptExact(h head, tallies []tally, triedAt int64) {
	p := premise{n.store.before(int(tallies[0].record)), n.forecast.nothing}
	tries := 0
	for _, o := range tallies {
		tries += int(o.count)
	}
	for i, o := range tallies {
		ahead := 0
		for j, other := range tallies {
			if j != i && (j == 0 || other.count > o.count || other.count == o.count && j < i) {
				ahead++
			}
		}
		if i > 0 && ahead >= maxEffects {
			continue
		}
		e := effect{role: whole, share: share{int(o.count), tries}, cases: 1}
		e.add = n.store.after(int(o.record))
		e.remove = n.work.change.remove.minus(p.present, e.add)
		if n.store.records[o.record].to == failed {
			e.role, e.remove = failure, n.forecast.nothing
		}
		if !n.adopt(h, p, e, triedAt) {
			return
		}
	}
}

// review checks one case, which is far quicker than a refit.
func (n *Network) review(activity int, s state) {
	a := &n.actions
	for id := range a.byActivity[activity].members {
		if l := &a.laws[id]; l.kind == exact && l.variant == none && l.present.equal(s.situation) {
			a.suspend(id)
		}
	}
	n.table.onsets = n.table.onsets[:0]
	n.gather(activity, &s.key)
	n.checkCase(activity, 0)
	a.releaseStale()
}
