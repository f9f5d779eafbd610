package evidence

// A group is a set of labels of which exactly one holds, such as the rows of a grid. Groups are
// found from the readings alone. They show how faulty the sensors can be at most, which readings
// are faulty where there are too many situations for concepts, and which labels to derive together.

// gatherSituations fills the case table with the store's situations, as they were read or as they
// were cleaned, each weighed by its frequency. A row's record counts the store's sets, four to a record.
func (n *Network) gatherSituations(clean bool) {
	t, w := &n.table, &n.work
	t.cases, t.tallies = t.cases[:0], t.tallies[:0]
	w.numbering.reset(2 * len(n.store.records))
	n.spend(60 * len(n.store.records))
	for i := 2*len(n.store.records) - 1; i >= 0; i-- {
		r, index := &n.store.records[i/2], int32(i/2*4+i%2)
		if clean && r.trust < likely || i%2 == 1 && r.to == failed {
			continue
		}
		if clean {
			index += 2
		}
		row, fresh := w.numbering.number(n.situationAt(index).key())
		if row == none || row >= cap(t.cases) {
			continue
		}
		if fresh {
			t.cases = append(t.cases, aCase{record: index})
		}
		t.cases[row].tries = min(t.cases[row].tries+1, maxTries)
	}
	t.resize(len(t.cases))
	for row, c := range t.cases {
		t.enter(row, n.situationAt(c.record))
	}
}

// situationAt returns one of the store's sets, less the erratic labels. It is valid until the next call.
func (n *Network) situationAt(index int32) set {
	return n.work.labels.minus(n.store.set(int(index/4), int(index%4)), n.labels.erratic)
}

// findGroups grows a group from each label that is in none yet: first those that no
// reading breaks, and then those that faulty sensors may have broken.
func (n *Network) findGroups() {
	const mostBroken = 0.3 // of the readings
	t, l := &n.table, &n.labels
	n.gatherSituations(false)
	n.search.reset(true)
	n.weigh(allTries)
	former := l.groups
	l.groups = l.groups[:0]
	grouped, tried := n.work.pending.add, n.work.pending.remove
	clear(grouped)
	adopt := func(group set) {
		l.groups = l.groups[:len(l.groups)+1]
		grouped.or(grouped, l.groups[len(l.groups)-1].copy(group))
	}
	// A search from one label can go astray, so groups that cleaning depends on start from what they were.
	for _, group := range former {
		if n.objects.isOutnumbered() && n.growGroup(group, mostBroken) && !n.hasBystander(group) {
			adopt(group)
		}
	}
	for _, excused := range [...]float64{0, mostBroken} {
		tried.copy(grouped)
		for seed := range t.labels.members {
			if len(l.groups) == maxGroups || n.exhausted() {
				return
			}
			group := l.groups[:len(l.groups)+1][len(l.groups)]
			if grouped.has(seed) || tried.has(seed) && excused > 0 {
				continue
			}
			clear(group)
			group.add(seed)
			holds := n.growGroup(group, excused)
			if n.hasBystander(group) {
				continue
			}
			if holds {
				adopt(group)
			}
			tried.or(tried, group)
		}
	}
}

// growGroup adds the label that fills most of the gaps that the others leave and overlaps
// least with them, until none is left. It tells whether few enough readings break the group.
func (n *Network) growGroup(group set, excused float64) bool {
	s, t := &n.search, &n.table
	some, several, scratch := s.region[:len(t.all)], s.misses[:len(t.all)], s.scratch[:len(t.all)]
	clear(some)
	clear(several)
	join := func(label int) {
		group.add(label)
		several.or(several, scratch.and(some, t.having[label]))
		some.or(some, t.having[label])
	}
	for label := range group.members {
		join(label)
	}
	for !n.exhausted() {
		next, best := none, 0
		for label := range t.labels.members {
			n.spend(8)
			if group.has(label) || excused == 0 && some.meets(t.having[label]) {
				continue
			}
			n.spend(len(some) * (2 + 2*s.tries.depth))
			// A fault is rare, so an overlap tells more against a label than a gap that it fills tells for it.
			const overlapWeight = 3
			fills, overlaps := s.tries.sum(scratch.minus(t.having[label], some)), s.tries.sum(scratch.and(t.having[label], some))
			if merit := fills - overlapWeight*overlaps; merit > best {
				next, best = label, merit
			}
		}
		if next == none {
			break
		}
		join(next)
	}
	all, one := s.tries.sum(t.all), s.tries.sum(scratch.minus(some, several))
	return group.size() > 1 && float64(all-one) <= excused*float64(all)
}

// hasBystander tells whether the group that was last grown has a label which mostly comes beside the others,
// and not in their place. Any rare label could else join a group, and pass for a fault whenever it is read.
func (n *Network) hasBystander(group set) bool {
	s, t := &n.search, &n.table
	several, scratch := s.misses[:len(t.all)], s.scratch[:len(t.all)]
	for label := range group.members {
		n.spend(len(several) * (2 + 2*s.tries.depth))
		if 2*s.tries.sum(scratch.and(t.having[label], several)) > s.tries.sum(t.with(label)) {
			return true
		}
	}
	return false
}

// breaches returns the shares of the sampled readings that have none of a group's labels, and that have several.
func (n *Network) breaches(group set) (empty, crowded float64) {
	n.spend(10 * len(n.fit.readings))
	for _, r := range n.fit.readings {
		switch count := n.store.readAfter(int(r.record)).shared(group); {
		case count == 0:
			empty += float64(r.count) / n.fit.total
		case count > 1:
			crowded += float64(r.count) / n.fit.total
		}
	}
	return empty, crowded
}

// limitRates keeps the fit's rates of faults to what the groups allow. Where concepts are too few, the fit
// takes most faulty readings for new situations, and the groups also give the least that the rates can be.
func (n *Network) limitRates() {
	const margin = 2 // one label may have more than its share of the faults
	f := &n.fit
	for _, group := range n.labels.groups {
		missed, crowded := n.breaches(group)
		spurious := crowded / float64(max(group.size()-1, 1))
		isFloor := f.novel > manyNovel && !group.meets(f.sound) && n.breachesAreFaults(group)
		for label := range group.members {
			f.missed[label], f.spurious[label] = min(f.missed[label], margin*missed), min(f.spurious[label], margin*spurious)
			if isFloor {
				f.missed[label], f.spurious[label] = max(f.missed[label], min(missed, mostRate)), max(f.spurious[label], min(spurious, mostRate))
			}
		}
	}
}

// keepSoundGroups drops those that are broken more often than the sensors account for.
func (n *Network) keepSoundGroups() {
	const margin = 3
	l, o, kept := &n.labels, &n.objects, 0
	for _, group := range l.groups {
		var missed, spurious float64
		for label := range group.members {
			missed, spurious = missed+float64(o.missed[label]*o.frequency[label]), spurious+o.spurious[label]
		}
		if empty, crowded := n.breaches(group); empty <= margin*missed && crowded <= margin*spurious {
			l.groups[kept].copy(group)
			kept++
		}
	}
	l.groups = l.groups[:kept]
}

// breaksGroup tells whether a reading has none or several of a group's labels, which the sensors could account for.
func (n *Network) breaksGroup(reading set) bool {
	o := &n.objects
	if !reading.within(o.known) {
		return false // it may be a new member
	}
	for _, group := range n.labels.groups {
		count := reading.shared(group)
		if count == 0 && group.meets(o.missable) || count > 1 && group.meets(o.phantom) {
			return true
		}
	}
	return false
}

// dropImplied takes out each absent condition that a present one of its group implies.
func (n *Network) dropImplied(p premise) {
	for _, group := range n.labels.groups {
		if !p.absent.meets(group) || !p.present.meets(group) {
			continue
		}
		for label := range n.work.labels.and(p.absent, group).members {
			// The group may be older than the cases.
			if !n.table.where(n.search.scratch, n.table.having[label], premise{p.present, n.forecast.nothing}).meets(n.table.all) {
				p.absent.remove(label)
			}
		}
	}
}
