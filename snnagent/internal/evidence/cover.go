package evidence

import "math"

// search looks for the premises under which something holds, among the rows of the case table.
// The caller sets hits and tries for each row. It is working space.
type search struct {
	hits, tries weights
	// chancy means that a miss may be chance. Otherwise each is a counterexample.
	chancy bool
	// kept are conditions that every premise has, and start those that it starts from and may lose.
	kept, start premise
	// barred labels cannot be conditions.
	barred set

	// premise is the last that was found, and region the rows where it holds and no earlier one did.
	premise premise
	region  set
	// choices counts the conditions that the data chose for it.
	choices int

	open, whole, scratch, misses set
	added                        []condition
}

// condition asks for a label to be present, or absent.
type condition struct {
	label   int
	present bool
}

func (p premise) side(c condition) set {
	if c.present {
		return p.present
	}
	return p.absent
}

func newSearch(labels int) search {
	return search{
		hits: newWeights(), tries: newWeights(),
		kept: newPremise(labels), start: newPremise(labels), premise: newPremise(labels), barred: newSet(labels),
		region: newSet(maxCases), open: newSet(maxCases), whole: newSet(maxCases), scratch: newSet(maxCases), misses: newSet(maxCases),
		added: make([]condition, 0, 2*labels),
	}
}

// reset leaves no hits, and no conditions that are given.
func (s *search) reset(chancy bool) {
	s.chancy = chancy
	s.hits.clear()
	s.kept.clear()
	s.start.clear()
}

func (s *search) shareIn(rows set) share { return share{s.hits.sum(rows), s.tries.sum(rows)} }

// cover yields until every hit among some rows has a premise, or this step's work is spent.
func (n *Network) cover(among set, yield func()) {
	s, t := &n.search, &n.table
	s.open = t.where(s.open, among, s.kept)
	s.misses, s.scratch = s.misses[:len(s.open)].copy(s.open), s.scratch[:len(s.open)]
	if !s.chancy {
		s.misses.minus(s.misses, s.hits.planes[0])
	}
	for s.hits.sum(s.open) > 0 && !n.exhausted() {
		n.grow()
		n.prune()
		if !s.chancy {
			n.polish()
		}
		s.region = t.where(s.region, s.open, s.premise)
		s.open.minus(s.open, s.region)
		yield()
	}
}

// grow adds the condition that gains most, again and again: until no counterexample is left,
// or with chance, until none gains more than it costs to name.
func (n *Network) grow() {
	s, t := &n.search, &n.table
	s.premise.present.or(s.kept.present, s.start.present)
	s.premise.absent.or(s.kept.absent, s.start.absent)
	s.added = s.added[:0]
	for label := range s.start.present.members {
		s.added = append(s.added, condition{label, true})
	}
	s.region = t.where(s.region, s.open, s.premise)
	for {
		all := s.shareIn(s.region)
		if all.hits == all.tries {
			return
		}
		best, _, gain := n.bestCondition(all, false)
		if gain < n.conditionCost() {
			best, gain = n.lookAhead(all, best, gain)
		}
		if best.label == none || s.chancy && gain < n.conditionCost() {
			return
		}
		s.added = append(s.added, best)
		n.impose(best)
	}
}

func (n *Network) impose(c condition) {
	s := &n.search
	s.premise.side(c).add(c.label)
	if c.present {
		s.region.and(s.region, n.table.having[c.label])
	} else {
		s.region.minus(s.region, n.table.having[c.label])
	}
}

// conditionCost is the bits that name a condition, and then some, as the best of many is always lucky.
func (n *Network) conditionCost() float64 { return log2(2*n.table.labels.size()) + 1 }

// bestCondition returns the one that best parts hits from misses in the region, or none.
// Where none helps, as with exclusive or, it is one that at least shuts out a miss.
func (n *Network) bestCondition(all share, keepAllHits bool) (best condition, kept share, gain float64) {
	s, t := &n.search, &n.table
	best, bestScore := condition{label: none}, math.Inf(-1)
	consider := func(c condition, part share) {
		if part.hits == 0 || part.tries-part.hits == all.tries-all.hits || keepAllHits && part.hits < all.hits {
			return
		}
		g := all.gain(part)
		if !part.exceeds(all) {
			g = -g
		}
		// Among a few hits luck leaves some label out. That shows nothing, unless it accounts for every miss.
		if keepAllHits && !c.present && part.hits < part.tries && g < n.conditionCost() {
			return
		}
		if score := g + n.plausibility(c); score > bestScore {
			best, bestScore, kept, gain = c, score, part, g
		}
	}
	for label := range t.labels.members {
		n.spend(4 + len(s.region))
		if s.barred.has(label) || !s.region.meets(t.having[label]) {
			continue
		}
		n.spend(40 + len(s.region)*(s.hits.depth+s.tries.depth))
		present := s.shareIn(s.scratch.and(s.region, t.having[label]))
		consider(condition{label, true}, present)
		consider(condition{label, false}, all.minus(present))
	}
	return best, kept, gain
}

// lookAhead returns a better condition than a weak one, if there is one that gains
// more for each of two conditions together with another, as with exclusive or.
func (n *Network) lookAhead(all share, best condition, gain float64) (condition, float64) {
	const leastHits = 3 // fewer show no pattern
	s, t := &n.search, &n.table
	if all.hits < leastHits {
		return best, gain
	}
	region := s.whole[:len(s.region)].copy(s.region)
	for label := range t.labels.members {
		n.spend(8 + len(region)*(s.hits.depth+s.tries.depth))
		first := s.shareIn(s.region.and(region, t.having[label]))
		if s.barred.has(label) || first.hits < max(leastHits, all.hits/4) || first.tries == all.tries || first.hits == first.tries {
			continue
		}
		if n.spent > stepLimit/4 { // the plain search needs the rest
			break
		}
		if second, both, _ := n.bestCondition(first, false); second.label != none && both.exceeds(all) && all.gain(both)/2 > gain {
			best, gain = condition{label, true}, all.gain(both)/2
		}
	}
	s.region.copy(region)
	return best, gain
}

// plausibility breaks near ties between conditions, in bits. Laws more often ask for a label
// than against it, and more often for one that matters to other activities.
func (n *Network) plausibility(c condition) (bits float64) {
	const presentBits, relevantBits = 0.25, 0.5
	if c.present {
		bits += presentBits
	}
	if n.labels.relevant.has(c.label) {
		bits += relevantBits
	}
	return bits
}

// prune drops the conditions that later ones have made needless.
func (n *Network) prune() {
	s, t := &n.search, &n.table
	s.choices = 0
	for _, c := range s.added {
		given := c.present && s.start.present.has(c.label)
		s.premise.side(c).remove(c.label)
		n.spend(len(s.open) * (4 + len(s.added)))
		var needless bool
		if s.chancy {
			with := s.shareIn(s.region)
			wider := t.where(s.scratch, s.open, s.premise)
			needless = wider.equal(s.region) || !given && s.shareIn(wider).gain(with) < n.conditionCost()
			if needless {
				s.region.copy(wider)
			}
		} else {
			needless = t.where(s.scratch, s.misses, s.premise).empty()
		}
		if !needless {
			s.premise.side(c).add(c.label)
		}
		if !needless && !given {
			s.choices++
		}
	}
}

// polish gives each condition a second hearing, now that the others are known. The first were
// chosen for the many counterexamples that they shut out, and a more plausible one may do for the rest.
func (n *Network) polish() {
	s, t := &n.search, &n.table
	for _, c := range s.added {
		if !s.premise.side(c).has(c.label) || n.labels.relevant.has(c.label) && c.present || c.present && s.start.present.has(c.label) {
			continue
		}
		covered := s.hits.sum(t.where(s.scratch, s.open, s.premise))
		s.premise.side(c).remove(c.label)
		s.region = t.where(s.region, s.open, s.premise)
		if best, kept, _ := n.bestCondition(s.shareIn(s.region), false); best.label != none && kept.hits == kept.tries && kept.hits >= covered {
			c = best
		}
		s.premise.side(c).add(c.label)
	}
}
