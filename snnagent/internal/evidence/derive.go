package evidence

import "slices"

// derive sets the labels that follow from the others. Of a group's laws the one with no
// conditions is the default, and the best proven of those that hold overrules it.
func (n *Network) derive(situation set) {
	a := &n.actions
	settled := n.work.settled
	clear(settled)
	for {
		var best *effect
		rank := none
		for id := range a.derivations.members {
			l := &a.laws[id]
			if !l.holds(situation) {
				continue
			}
			for i := range l.effects {
				e := &l.effects[i]
				merit := e.cases
				if l.present.empty() && l.absent.empty() {
					merit = 0
				}
				if merit > rank && !e.add.meets(settled) && !e.remove.meets(settled) {
					best, rank = e, merit
				}
			}
		}
		if best == nil {
			return
		}
		best.apply(situation)
		settled.or(settled, best.add).or(settled, best.remove)
		if n.labels.derived.within(settled) {
			return
		}
	}
}

// findDerivations derives each group or single label that the other labels fix, if that takes
// fewer laws than it saves. It tells whether other labels are derived now than before.
func (n *Network) findDerivations() (changed bool) {
	a, l, w := &n.actions, &n.labels, &n.work
	before := l.derived.key()
	for id := range a.derivations.members {
		a.suspend(id)
	}
	clear(l.derived)
	if n.uses(Derivation) {
		effects := n.listEffects()
		n.gatherSituations(true)
		n.noteRelevantLabels(none)
		// A label that a derivation rests on is not itself derived.
		fixed, single := w.pending.add, w.pending.remove
		clear(fixed)
		try := func(group set) {
			if !group.meets(fixed) && !group.meets(l.derived) && !n.exhausted() {
				n.tryDerivation(group, effects, fixed)
			}
		}
		for _, group := range l.groups {
			try(group)
		}
		for label := range n.table.labels.members {
			if !n.isGrouped(label) {
				clear(single)
				single.add(label)
				try(single)
			}
		}
	}
	if n.exhausted() {
		n.keepDerivations()
	}
	a.releaseStale()
	return l.derived.key() != before
}

// keepDerivations puts back those that a search had no time to learn again. All other laws rest on them.
func (n *Network) keepDerivations() {
	a, found := &n.actions, n.work.settled.copy(n.labels.derived)
	for id := range a.stale.members {
		l := &a.laws[id]
		if l.kind != derivation || slices.ContainsFunc(l.effects, func(e effect) bool { return e.add.meets(found) || e.remove.meets(found) }) {
			continue
		}
		for _, e := range l.effects {
			n.labels.derived.or(n.labels.derived, e.add).or(n.labels.derived, e.remove)
		}
		a.stale.remove(id)
		a.connect(id, true)
	}
}

func (n *Network) isGrouped(label int) bool {
	for _, group := range n.labels.groups {
		if group.has(label) {
			return true
		}
	}
	return false
}

// listEffects returns one record for each distinct effect of each activity.
func (n *Network) listEffects() []int32 {
	w := &n.work
	effects := w.perRecord[:0]
	w.numbering.reset(len(n.store.records))
	n.spend(60 * len(n.store.records))
	for i := range n.store.records {
		if r := &n.store.records[i]; r.trust >= likely && !r.outdated && r.to != failed {
			if _, fresh := w.numbering.number(n.changeOf(int32(i)).key().with(key(r.activity))); fresh {
				effects = append(effects, int32(i))
			}
		}
	}
	return effects
}

// countEffects counts the distinct effects that are left without some labels.
func (n *Network) countEffects(effects []int32, without set) int {
	w := &n.work
	w.numbering.reset(len(effects))
	n.spend(60 * len(effects))
	for _, i := range effects {
		c := n.changeOf(i)
		c.add.minus(c.add, without)
		c.remove.minus(c.remove, without)
		w.numbering.number(c.key().with(key(n.store.records[i].activity)))
	}
	return len(w.numbering.keys)
}

func (n *Network) tryDerivation(group set, effects []int32, fixed set) {
	saved := n.countEffects(effects, n.forecast.nothing) - n.countEffects(effects, group)
	if saved < 2 || !n.isFixedByTheRest(group) {
		return
	}
	// The label that takes most laws is the default, and needs one.
	laws, fallback, most := 0, none, 0
	for label := range group.members {
		count := 0
		n.coverLabel(label, group, func() { count++ })
		laws += count
		if count > most && group.size() > 1 {
			fallback, most = label, count
		}
	}
	laws += 1 - most
	if laws >= saved || laws > len(n.actions.laws)/4 || n.exhausted() {
		return
	}
	s, c := &n.search, n.work.common
	adopt := func(label int, p premise, cases int) {
		clear(c.add)
		if label != none {
			c.add.add(label)
		}
		c.remove.minus(group, c.add)
		n.adopt(head{derivation, none, none}, p, effect{c, whole, share{cases, cases}, cases}, n.now)
		fixed.or(fixed, p.present).or(fixed, p.absent)
	}
	adopt(fallback, premise{n.forecast.nothing, n.forecast.nothing}, len(n.table.cases))
	spent := n.spent // the same search again, which must not be cut short
	for label := range group.members {
		if label != fallback {
			n.spent = 0
			n.coverLabel(label, group, func() { adopt(label, s.premise, s.region.size()) })
		}
	}
	n.spent = spent
	n.labels.derived.or(n.labels.derived, group)
}

// isFixedByTheRest tells whether no two situations differ in some labels alone.
func (n *Network) isFixedByTheRest(group set) bool {
	w := &n.work
	w.numbering.reset(len(n.table.cases))
	n.spend(40 * len(n.table.cases))
	for _, c := range n.table.cases {
		situation := n.situationAt(c.record)
		if count := situation.shared(group); count > 1 || count == 0 && group.size() > 1 {
			return false
		}
		if _, fresh := w.numbering.number(situation.minus(situation, group).minus(situation, n.labels.derived).key()); !fresh {
			return false
		}
	}
	return true
}

// coverLabel finds the premises under which a label holds, from outside its group.
func (n *Network) coverLabel(label int, group set, yield func()) {
	s := &n.search
	s.reset(false)
	s.barred.or(group, n.labels.derived)
	for row := range n.table.with(label).members {
		s.hits.set(row, 1)
	}
	n.cover(n.weigh(allTries), yield)
}
