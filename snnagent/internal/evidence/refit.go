package evidence

import (
	"math/bits"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

// refit learns the laws of an activity afresh from its cases.
func (n *Network) refit(activity int) {
	a, t := &n.actions, &n.table
	n.tabulate(activity)
	n.schedule.Unfit[activity], n.schedule.Overdue[activity] = false, false
	n.noteRelevantLabels(activity)
	for id := range n.work.laws.copy(a.byActivity[activity]).members {
		switch l := &a.laws[id]; {
		case l.kind == inherited || l.variant != none:
		case l.motor == activity:
			a.suspend(id)
		default:
			a.byActivity[activity].remove(id) // until shareLaws has checked it
		}
	}
	clear(n.search.barred)
	n.findFailures(activity)
	n.findPreconditions()
	if n.uses(PartialEffects) {
		n.findPartialEffects(activity)
	}
	n.findWholeEffects(activity)
	n.shareLaws(activity)
	for c := range t.cases {
		n.checkCase(activity, c)
	}
	a.releaseStale()
}

// tabulate fills the case table with all that still counts of an activity.
func (n *Network) tabulate(activity int) {
	t := &n.table
	t.onsets = t.onsets[:0]
	n.steadiness[activity] = n.gather(activity, nil)
	t.resize(len(t.cases))
	for c, here := range t.cases {
		situation := n.store.before(int(here.record))
		t.enter(c, situation)
		n.spend(40 + 4*situation.size())
	}
	if n.uses(Revision) {
		n.findOnsets()
	}
	if len(t.onsets) > 0 {
		n.gather(activity, nil)
	}
}

// noteRelevantLabels finds those that the laws of the other activities depend on.
func (n *Network) noteRelevantLabels(except int) {
	relevant := n.labels.relevant
	clear(relevant)
	n.spend(8 * len(n.actions.laws))
	for id := range n.actions.laws {
		if l := &n.actions.laws[id]; l.kind == general && l.motor != except {
			relevant.or(relevant, l.present)
		}
	}
}

// weigh sets the tries of the search: one for a case where all is certain, since a habit of the
// agent proves nothing, and else each experience. It returns the cases that have any.
func (n *Network) weigh(triesOf func(aCase) int) set {
	s, t := &n.search, &n.table
	tried := n.work.tried[:len(t.all)]
	clear(tried)
	s.tries.clear()
	n.spend(4 * len(t.cases))
	for c, here := range t.cases {
		if tries := triesOf(here); tries > 0 && !here.stale {
			tried.add(c)
			s.tries.set(c, s.weight(tries))
		}
	}
	return tried
}

func (s *search) weight(count int) int {
	if s.chancy {
		return count
	}
	return min(count, 1)
}

func allTries(c aCase) int { return int(c.tries) }
func arrivals(c aCase) int { return int(c.tries - c.failures) }

// isChancy decides for one effect, from the cases where it came: whether in any it also did not,
// and how many times it was repeated. Few repeats prove little if flukes are common.
func (n *Network) isChancy(activity int, varies bool, repeats int) bool {
	const common, flukesForgone = 0.04, 3
	fluke := n.chanciness(activity).fluke
	return n.uses(Chances) && (varies || fluke > common && fluke*float64(repeats) < flukesForgone)
}

// adoptFound enters the effect whose premise the search has just found.
func (n *Network) adoptFound(activity int, r role, c change, triesOf func(aCase) int) {
	s, t := &n.search, &n.table
	e, triedAt := effect{change: c, role: r}, int64(0)
	if !s.chancy { // it holds in the regions of earlier premises too
		s.region = t.where(s.region, s.hits.planes[0], s.premise)
		s.region.and(s.region, n.work.tried)
	}
	for row := range s.region.members {
		e.tries += triesOf(t.cases[row])
		triedAt = max(triedAt, n.store.records[t.cases[row].record].at)
	}
	e.hits, e.cases = e.tries, s.region.size()
	if s.chancy {
		e.hits = s.hits.sum(s.region)
		clear(s.scratch)
		for _, plane := range s.hits.planes[:s.hits.depth] {
			s.scratch.or(s.scratch, plane)
		}
		e.cases = s.region.shared(s.scratch)
	}
	n.dropImplied(s.premise)
	n.adopt(head{general, activity, none}, s.premise, e, triedAt)
}

func (n *Network) findFailures(activity int) {
	s, t := &n.search, &n.table
	varies, repeats, some := false, 0, false
	for _, here := range t.cases {
		if here.failures > 0 {
			varies, repeats, some = varies || here.failures < here.tries, repeats+int(here.failures)-1, true
		}
	}
	if !some {
		return
	}
	s.reset(n.isChancy(activity, varies, repeats))
	for c, here := range t.cases {
		s.hits.set(c, s.weight(int(here.failures)))
	}
	nothing := change{n.forecast.nothing, n.forecast.nothing}
	n.cover(n.weigh(allTries), func() { n.adoptFound(activity, failure, nothing, allTries) })
}

// changeOf returns what an experience changed, less what is not for laws to say. It is valid until the next call.
func (n *Network) changeOf(record int32) change {
	c := n.work.change.between(n.store.before(int(record)), n.store.after(int(record)))
	if n.store.records[record].to == failed {
		clear(c.remove)
	}
	return n.lawful(c)
}

func (n *Network) lawful(c change) change {
	c.add.minus(c.add, n.labels.derived)
	c.remove.minus(c.remove, n.labels.derived).minus(c.remove, n.labels.erratic)
	return c
}

// findPreconditions finds what has held whenever the activity changed anything, and accounts for
// the cases where it did not. Every law of the activity gets these conditions, so that a rare
// effect borrows from the others.
func (n *Network) findPreconditions() {
	s, t := &n.search, &n.table
	s.reset(false)
	s.premise.clear()
	for _, o := range t.tallies {
		if !n.changeOf(o.record).empty() {
			s.hits.set(int(o.owner), 1)
		}
	}
	s.region, s.scratch = s.region[:len(t.all)].copy(n.weigh(arrivals)), s.scratch[:len(t.all)]
	for n.uses(Preconditions) && !n.exhausted() {
		best, _, gain := n.bestCondition(s.shareIn(s.region), true)
		if best.label == none || gain < 0 {
			break
		}
		n.impose(best)
	}
	n.work.preconditions.copy(s.premise)
}

// findWholeEffects groups the outcomes by what the partial effects leave unexplained, and covers each group.
func (n *Network) findWholeEffects(activity int) {
	t, w := &n.table, &n.work
	next, first := w.perRecord[:len(t.tallies)], w.perNumber
	w.numbering.reset(len(t.tallies))
	for i, o := range t.tallies {
		if n.store.records[o.record].to == failed {
			continue
		}
		if rest := n.unexplained(activity, o.record); !rest.empty() {
			group, fresh := w.numbering.number(rest.key())
			next[i] = first[group]
			if fresh {
				next[i] = none
			}
			first[group] = int32(i)
		}
	}
	var tried set
	for _, member := range first[:len(w.numbering.keys)] {
		wasChancy := n.search.chancy
		e := n.prepareWholeEffect(activity, member)
		if tried == nil || n.search.chancy != wasChancy {
			tried = n.weigh(arrivals)
		}
		n.cover(tried, func() { n.adoptFound(activity, whole, e, arrivals) })
	}
}

// unexplained returns what an experience changed beyond the partial effects. It is valid until the next call.
func (n *Network) unexplained(activity int, record int32) change {
	before := n.store.before(int(record))
	base := n.forecast.base.copy(before)
	n.spend(100)
	n.fire(state{before, n.store.records[record].from, none}, activity)
	for _, id := range n.forecast.fired {
		for i := range n.actions.laws[id].effects {
			if e := &n.actions.laws[id].effects[i]; e.role == partial {
				n.apply(e, base)
			}
		}
	}
	return n.lawful(n.work.rest.between(base, n.store.after(int(record))))
}

// prepareWholeEffect sets up the search for a group of outcomes, and returns their effect:
// all that they have in common, so that the law can be read by itself.
func (n *Network) prepareWholeEffect(activity int, first int32) change {
	s, t, w := &n.search, &n.table, &n.work
	common := w.common
	varies, repeats := false, 0
	for i := first; i != none; i = w.perRecord[i] {
		o := t.tallies[i]
		varies, repeats = varies || int(o.count) < arrivals(t.cases[o.owner]), repeats+int(o.count)-1
		c := n.changeOf(o.record)
		if i == first {
			common.add.copy(c.add)
			common.remove.copy(c.remove)
		}
		common.add.and(common.add, c.add)
		common.remove.and(common.remove, c.remove)
	}
	s.reset(n.isChancy(activity, varies, repeats))
	for i := first; i != none; i = w.perRecord[i] {
		s.hits.set(int(t.tallies[i].owner), s.weight(int(t.tallies[i].count)))
	}
	// What only this law removes must be there. What a partial effect removes anyway need not.
	rest := n.unexplained(activity, t.tallies[first].record)
	s.kept.copy(w.preconditions)
	s.kept.present.or(s.kept.present, s.start.present.and(common.remove, rest.remove))
	s.start.present.minus(common.remove, s.kept.present)
	return change{common.add.or(common.add, rest.add), common.remove.or(common.remove, rest.remove)}
}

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
