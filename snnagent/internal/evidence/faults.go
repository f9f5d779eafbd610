package evidence

// A mixture can explain any variety in the readings as faults. A true fault has no cause in the
// world: it does not come again when the same move is repeated, it does not last from one reading
// to the next, and it does not depend on the activity. These tests tell the two apart.

const (
	// leastFaults is how many faults must have failed to come again before any reading is cleaned.
	leastFaults = 8
	// realBits is the evidence that takes a label's seeming faults for real.
	realBits = 8
	// doubtBits is the evidence against a cause that the labels need between them. Where places
	// look alike, a wall too is rare and seldom comes again, and to clean it away does great harm.
	doubtBits = 4
)

// faultCounts are those of one label, or of all.
type faultCounts struct {
	// again counts the faults that a second reading of the same thing had too.
	again share
	// lone counts those that did not come again when their move was repeated.
	lone int
	// cause is the evidence that they depend on the move.
	cause float64
}

// findSoundLabels finds the labels whose faults, as the fit has them, are not true faults.
func (n *Network) findSoundLabels() {
	f, w := &n.fit, &n.work
	counts := w.faults
	clear(counts)
	clear(f.byOrigin)
	f.prepare()
	records := n.store.records
	// It takes as many as the rounds do, if their readings are large.
	start := max(n.store.fairSample(), len(records)-int(f.total))
	// The case table's sets hold the experiences in which each label truly held, and those in which it was at fault.
	n.table.resize(maxCases)
	twins, sample := w.perNumber, w.perRecord[:0]
	w.numbering.reset(len(records) - start)
	before, after := w.change.add, w.change.remove
	for i := start; i < len(records); i++ {
		if records[i].to == failed {
			continue
		}
		from, _ := n.faultsOf(before, n.store.readBefore(i))
		origin := f.lastConcept
		to, explained := n.faultsOf(after, n.store.readAfter(i))
		if !explained {
			continue
		}
		n.table.enter(len(sample), f.features[f.lastConcept])
		n.table.enter(siftSample+len(sample), after)
		sample = append(sample, int32(i))
		n.countLasting(before, i)
		f.countMisses(origin, after)
		cues := w.labels.and(n.store.readBefore(i), n.labels.cues).key()
		move, fresh := w.numbering.number(from.with(cues).with(key(records[i].activity)).with(to))
		if !fresh {
			n.countRepeats(after, i, int(twins[move]))
		}
		twins[move] = int32(i)
	}

	var all faultCounts
	expected, usual, prior := 0.0, n.missesSeen(f.labels, len(sample)), n.findCauses(sample)
	for label := range f.labels.members {
		c, rate := counts[label], max(f.missed[label], f.spurious[label])
		if comesAgain(c.again, rate) || n.missesAreImagined(label, usual, len(sample)) || c.cause+prior > 0 {
			f.sound.add(label)
			continue
		}
		all.again, all.lone = share{all.again.hits + c.again.hits, all.again.tries + c.again.tries}, all.lone+c.lone
		expected += float64(rate * float64(c.again.tries))
	}
	needed := leastFaults
	if n.objects.noisy { // in a large world few moves are repeated within one sample
		needed = 1
	}
	if all.lone < needed || comesAgain(all.again, expected/float64(all.again.tries)) {
		f.sound.copy(f.labels)
	}
	for _, group := range n.labels.groups {
		if n.breachesAreFaults(group) {
			f.sound.minus(f.sound, group)
		}
	}
	for label := range f.sound.members {
		f.missed[label], f.spurious[label] = 0, 0
	}
}

// comesAgain tells whether faults came again far more often than their rate accounts for.
func comesAgain(again share, rate float64) bool {
	// Readings that were given to the wrong concept look alike too, and more faults make more of those.
	chance := min(rate+min(0.05+float64(2*rate), 0.15), 0.9)
	if float64(again.hits) <= chance*float64(again.tries) {
		return false
	}
	byChance := float64(float64(again.hits)*logChance(chance)) + float64(float64(again.tries-again.hits)*logChance(1-chance))
	return again.likelihood()-byChance > realBits/2
}

// faultsOf finds the labels in which a reading differs from its likeliest concept, and returns that one's key.
func (n *Network) faultsOf(faults, reading set) (concept key, explained bool) {
	f := &n.fit
	meant := n.work.meant.minus(reading, n.labels.erratic)
	clear(faults)
	// One step's reading after is the next one's before, so the last answer often serves.
	if k := meant.key(); k != f.lastReading || f.lastAt != n.now {
		guesses, _ := f.explain(meant)
		n.spend(100 + len(f.weight)*(2+meant.size()/4) + 30*len(guesses))
		f.lastReading, f.lastConcept, f.lastAt = k, guesses[0].concept, n.now
	}
	if f.lastConcept == none {
		return f.lastReading, false
	}
	faults.xor(meant, f.features[f.lastConcept])
	return f.features[f.lastConcept].key(), true
}

// countLasting counts the faults before a move, and those that are still there after it.
// Only a label that should be as it was can show that.
func (n *Network) countLasting(faults set, record int) {
	concept := n.fit.features[n.fit.lastConcept]
	before, after := n.store.readBefore(record), n.store.readAfter(record)
	for label := range faults.members {
		if concept.has(label) != before.has(label) {
			c := &n.work.faults[label]
			c.again.tries++
			if after.has(label) == before.has(label) {
				c.again.hits++
			}
		}
	}
}

// countRepeats compares the faults after a move with the last time that it was made and ended alike.
func (n *Network) countRepeats(faults set, record, twin int) {
	now, then := n.store.readAfter(record), n.store.readAfter(twin)
	for label := range faults.members {
		c := &n.work.faults[label]
		c.again.tries++
		if now.has(label) == then.has(label) {
			c.again.hits++
		} else {
			c.lone++
		}
	}
}

// countMisses counts the labels that the last explained reading lacks, by the concept in which its move began.
func (f *noiseFit) countMisses(origin int, faults set) {
	const unit = 1024 // a label is so many tries, times its rate
	s := &f.byOrigin[origin+1]
	s.hits += faults.shared(f.features[f.lastConcept])
	for label := range f.features[f.lastConcept].members {
		s.tries += 1 + int(unit*f.missed[label])
	}
}

// findCauses weighs the evidence for a cause of each label's faults. A label has few faults of its own to
// go by, so this also returns what those of all labels make likely beforehand.
func (n *Network) findCauses(sample []int32) (prior float64) {
	// Places with no name pass for named ones whose name was missed. But they are entered from one another.
	prior = doubtBits + max(bunching(n.fit.byOrigin), 0)
	for label := range n.fit.labels.members {
		n.work.faults[label].cause = n.causeOf(label, sample)
		prior += min(n.work.faults[label].cause, realBits)
	}
	return min(max(prior, -realBits), realBits)
}

// causeOf is the evidence that a label's faults depend on the move: on its activity, and on whether the
// label was read before it. Below 0 it is evidence that they do not.
func (n *Network) causeOf(label int, sample []int32) (bits float64) {
	held, faulty := n.readings(label, len(sample))
	if faulty.empty() {
		return 0
	}
	count := len(n.shape.Activities)
	shares := n.work.shares[:4*count]
	clear(shares)
	n.spend(6*len(sample) + 100*count)
	for row, record := range sample {
		context := int(n.store.records[record].activity)
		if n.store.readBefore(int(record)).has(label) {
			context += count
		}
		if held.has(row) {
			context += 2 * count
		}
		shares[context].count(faulty.has(row))
	}
	return bunching(shares[:2*count]) + bunching(shares[2*count:])
}

// missesSeen counts how often some labels should have been read, and how often they were not.
func (n *Network) missesSeen(labels set, sample int) (misses share) {
	for label := range labels.members {
		held, faulty := n.readings(label, sample)
		misses = share{misses.hits + held.shared(faulty), misses.tries + held.size()}
	}
	return misses
}

// missesAreImagined tells whether the fit has a label missed far more often than it, or any, is seen to be.
// If one concept is another less that label, any rate fits the readings equally well.
func (n *Network) missesAreImagined(label int, usual share, sample int) bool {
	const far = 4
	held, faulty := n.readings(label, sample)
	most := max(float64(held.shared(faulty)+1)/float64(held.size()+1), float64(usual.hits)/float64(usual.tries+1))
	return n.fit.missed[label] > far*most
}

// breachesAreFaults puts the same tests to the readings that break a group. They need no concepts,
// so they serve where there are too many situations for those.
func (n *Network) breachesAreFaults(group set) bool {
	byActivity := n.work.shares[:len(n.shape.Activities)]
	clear(byActivity)
	var all, again share
	start := n.store.fairSample()
	n.spend(12 * (len(n.store.records) - start))
	for i := start; i < len(n.store.records); i++ {
		if r := &n.store.records[i]; r.to != failed {
			broken := n.store.readAfter(i).shared(group) != 1
			all.count(broken)
			byActivity[r.activity].count(broken)
			if n.store.readBefore(i).shared(group) != 1 {
				again.count(broken)
			}
		}
	}
	// A place that truly has none of the labels is not left by every move, nor entered by every activity alike.
	rate := float64(all.hits) / float64(all.tries+1)
	if group.meets(n.objects.missable) || group.meets(n.objects.phantom) { // that verdict stands until there is evidence against it
		return !comesAgain(again, rate) && differ(byActivity) < realBits
	}
	enough := again.tries >= 2*leastFaults || again.tries >= leastFaults && again.hits == 0
	return enough && float64(again.hits) <= float64(2*rate*float64(again.tries))+1 && differ(byActivity) < 0 && !n.breachesRecur(group, start)
}

// breachesRecur tells whether the moves that have ended with a group broken mostly did so again.
func (n *Network) breachesRecur(group set, start int) bool {
	w := &n.work
	var repeated share
	w.numbering.reset(len(n.store.records) - start)
	n.spend(60 * (len(n.store.records) - start))
	for i := start; i < len(n.store.records); i++ {
		if r := &n.store.records[i]; r.to != failed {
			broken := int32(0)
			if n.store.readAfter(i).shared(group) != 1 {
				broken = 1
			}
			move, fresh := w.numbering.number(w.labels.minus(n.store.readBefore(i), n.labels.erratic).key().with(key(r.activity)))
			if !fresh && w.perNumber[move] == 1 {
				repeated.count(broken == 1)
			}
			w.perNumber[move] = broken
		}
	}
	return 2*repeated.hits > repeated.tries
}
