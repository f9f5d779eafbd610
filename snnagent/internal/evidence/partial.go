package evidence

// findPartialEffects looks for laws about a part of what happens, which hold across moves that
// otherwise differ: a step north changes OK to KO, whatever the names of the two cells.
// These are what carries over to a place that has never been seen.
func (n *Network) findPartialEffects(activity int) {
	t, w := &n.table, &n.work
	// Changes of labels that have always come together have equal signatures, and make one effect.
	added, removed := w.signatures[:n.shape.Features], w.signatures[n.shape.Features:]
	// A change that has come in only one whole effect is left to that.
	once, pending := w.rest, w.pending
	once.clear()
	pending.clear()
	clear(w.signatures)
	wholes := w.perRecord[:len(t.tallies)]
	w.numbering.reset(len(t.tallies))
	for i, o := range t.tallies {
		c, mark := n.changeOf(o.record), key(i).with(0)
		n.spend(60)
		number, fresh := w.numbering.number(c.key())
		wholes[i] = int32(number)
		for label := range c.add.members {
			added[label] ^= mark
		}
		for label := range c.remove.members {
			removed[label] ^= mark
		}
		if fresh {
			pending.add.or(pending.add, w.labels.and(once.add, c.add))
			pending.remove.or(pending.remove, w.labels.and(once.remove, c.remove))
			once.add.or(once.add, c.add)
			once.remove.or(once.remove, c.remove)
		}
	}

	n.search.reset(false)
	tried := n.weigh(attempts)
	part := w.common
	for !pending.empty() && !n.exhausted() {
		var signature key
		if label := pending.remove.first(); label != none {
			signature = removed[label]
		} else {
			signature = added[pending.add.first()]
		}
		takeAlike(part.add, pending.add, added, signature)
		takeAlike(part.remove, pending.remove, removed, signature)
		n.coverPartial(activity, part, tried, wholes)
	}
}

// takeAlike moves the labels with a signature from one set into another, which it empties first.
func takeAlike(into, from set, signatures []key, signature key) {
	clear(into)
	for label := range from.members {
		if signatures[label] == signature {
			into.add(label)
			from.remove(label)
		}
	}
}

// coverPartial adopts the premises of a partial effect that are well proven.
func (n *Network) coverPartial(activity int, part change, tried set, wholes []int32) {
	s, t, w := &n.search, &n.table, &n.work
	s.reset(false)
	s.kept.copy(w.preconditions)
	s.kept.present.or(s.kept.present, part.remove)
	// Where all that it would add is there already, a case says nothing for it, but may against it.
	among := t.where(w.among, tried, s.kept)
	for c := range among.members {
		shown := arrivals(t.cases[c]) > 0
		for _, o := range t.talliesOf(c) {
			shown = shown && (n.store.records[o.record].to == failed || part.shownBy(n.store.after(int(o.record))))
		}
		n.spend(20)
		switch {
		case shown && part.shownBy(n.store.before(int(t.cases[c].record))):
			among.remove(c)
		case shown:
			s.hits.set(c, 1)
		}
	}
	all := s.shareIn(among)
	if all.hits < 2 {
		return
	}
	// Each case that bears a law out counts by how rare the effect is without it, and for a bit at least.
	each := max(1, log2(all.tries)-log2(all.hits))
	proof := float64(n.params.Proof)
	misses := 0
	n.cover(among, func() {
		covered := t.where(s.scratch, s.hits.planes[0], s.premise)
		evidence := float64(float64(covered.size())*each) + t.onsets.evidenceFor(s.premise, part) - float64(float64(s.choices)*n.conditionCost())
		if s.choices == 0 {
			evidence += unfittedBits
		}
		// A law that is held needs no new proof.
		held := n.actions.held(head{general, activity, none}, s.premise, part)
		if (evidence >= proof || held) && n.spansWholes(covered, wholes) {
			n.adoptFound(activity, partial, part, arrivals)
			if !held {
				n.guesses.forgive(part.remove)
			}
			return
		}
		misses++
		if misses == maxUnproven {
			clear(s.open)
		}
	})
}

// unfittedBits is what a law counts for besides if none of its conditions was chosen to fit the cases.
const unfittedBits = 2

// maxUnproven is how many premises without proof end the search. The best are found first.
const maxUnproven = 3

// spansWholes tells whether some cases have at least two different whole effects.
func (n *Network) spansWholes(cases set, wholes []int32) bool {
	seen := int32(none)
	for c := range cases.members {
		here := n.table.cases[c]
		for i := here.first; i < here.end; i++ {
			if n.store.records[n.table.tallies[i].record].to == failed {
				continue
			}
			if seen != none && wholes[i] != seen {
				return true
			}
			seen = wholes[i]
		}
	}
	return false
}
