package evidence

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

// attempts counts the tries in which an effect could have come.
func attempts(c aCase) int {
	if c.excused {
		return arrivals(c)
	}
	return allTries(c)
}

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

// findFailures covers the failures. A law of Failure overrules the others only if it explains more than it costs to name.
// An activity that seldom works has many ways to fail, and each would else be a guess that hides a rare success.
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
	tried := n.weigh(allTries)
	all := s.shareIn(tried)
	n.cover(tried, func() {
		r, covered := fallback, t.where(s.scratch, tried, s.premise)
		part := s.shareIn(covered)
		if part.hits == part.tries && s.choices > 0 && all.gain(part) >= float64(s.choices)*n.conditionCost() {
			r = failure
			for c := range covered.members {
				t.cases[c].excused = true
			}
		}
		n.adoptFound(activity, r, nothing, allTries)
	})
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
	s.region, s.scratch = s.region[:len(t.all)].copy(n.weigh(attempts)), s.scratch[:len(t.all)]
	for n.uses(Preconditions) && !n.exhausted() {
		best, _, gain := n.bestCondition(s.shareIn(s.region), true)
		if best.label == none || gain < 0 {
			break
		}
		n.impose(best)
	}
	n.work.preconditions.copy(s.premise)
}
