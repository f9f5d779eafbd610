package evidence

const (
	// siftSample is how many of the latest experiences are searched for erratic labels.
	// Their readings before and after fill the two halves of the case table's sets.
	siftSample = maxCases / 2
	// A label is erratic only once it has flipped so often that a cause would have shown:
	// its flips, times the share of the time that it spends in its rarer state, must reach this.
	// A rare label shows its cause more slowly, and is meanwhile left to the concepts.
	enoughFlips = 16
	// Labels that go together are likely to mean something, so they need far more.
	confirmingFlips = 8 * enoughFlips
	// causeBits is the evidence that takes a label for meaningful. Thousands of pairs are
	// tested, and luck gives this much to about one in 400,000.
	causeBits = 16
	// A label that has long been set aside needs this much more. Else luck would now and then
	// bring one back, which doubles the situations until the next survey.
	returnBits = 8
	// cueBits is more, as every activity, outcome and pair of cues is tested.
	cueBits = 28
)

// sift finds the labels that come and go with no regard to the activity or to any other label,
// and then those of them that are cues. It tells whether that has changed.
func (n *Network) sift() (changed bool) {
	l, t, w := &n.labels, &n.table, &n.work
	before := l.erratic.key().with(l.cues.key())
	sample := n.enterReadings(func(r *record) bool { return r.to != failed })
	suspects, confirmed := w.pending.add, w.common.add
	clear(suspects)
	clear(confirmed)
	clear(l.lasting)
	margin := func(label int) float64 {
		if l.erratic.has(label) && confirmed.has(label) {
			return returnBits
		}
		return 0
	}
	for label := range t.labels.members {
		was, is := n.readings(label, len(sample))
		flips, present := n.search.scratch[:len(was)].xor(was, is).size(), is.size()
		rarer := min(present, len(sample)-present)
		confirmed.put(label, flips*rarer >= confirmingFlips*len(sample))
		if n.uses(SettingAside) && flips*rarer >= enoughFlips*len(sample) && flips > 0 && !n.isLeftToConcepts(present, len(sample)) && !n.followsMoves(label, sample, margin(label)) {
			suspects.add(label)
			// With no memory it would flip 2 p (1 - p) of the time.
			l.lasting.put(label, flips*len(sample) < present*(len(sample)-present))
		}
	}
	confirmed.and(confirmed, suspects)
	verdict := w.pending.remove.and(suspects, l.erratic) // the old one stands for those that there is no time for
	for label := range suspects.members {
		if !n.exhausted() {
			verdict.put(label, !n.followsLabel(label, len(sample), confirmed, margin(label)))
		}
	}
	l.erratic.copy(verdict)
	l.lasting.and(l.lasting, l.erratic)
	n.findCues()
	return l.erratic.key().with(l.cues.key()) != before
}

// isLeftToConcepts tells whether a label is rare, and concepts clean most readings. Seen falsely
// as often as truly, it would hardly show what it goes with. A frequent one would.
func (n *Network) isLeftToConcepts(present, readings int) bool {
	const rare, mostNovel = 4, 0.5
	return n.objects.noisy && n.objects.novel <= mostNovel && rare*present < readings
}

// enterReadings fills the case table's sets with the latest wanted experiences, as they were read.
func (n *Network) enterReadings(wanted func(*record) bool) (sample []int32) {
	t := &n.table
	sample = n.work.perRecord[:0]
	t.resize(maxCases)
	for i := len(n.store.records) - 1; i >= 0 && len(sample) < siftSample; i-- {
		if wanted(&n.store.records[i]) {
			t.enter(len(sample), n.store.readBefore(i))
			t.enter(siftSample+len(sample), n.store.readAfter(i))
			n.spend(30 + 4*n.store.readBefore(i).size())
			sample = append(sample, int32(i))
		}
	}
	return sample
}

// readings returns the experiences of enterReadings that had a label before, and after.
func (n *Network) readings(label, sample int) (before, after set) {
	both := n.table.having[label]
	return both[:wordsFor(sample)], both[wordsFor(siftSample):][:wordsFor(sample)]
}

// followsMoves tells whether the activity bears on a label's coming or on its going, or whether
// moves end it far more often than luck would, as they do a label that the agent runs from.
func (n *Network) followsMoves(label int, sample []int32, margin float64) bool {
	was, is := n.readings(label, len(sample))
	count := len(n.shape.Activities)
	shares := n.work.shares[:2*count]
	clear(shares)
	n.spend(4 * len(sample))
	for row, record := range sample {
		context := int(n.store.records[record].activity)
		if was.has(row) {
			context += count
		}
		shares[context].count(is.has(row))
	}
	evidence := max(differ(shares[:count])+differ(shares[count:]), 0)
	all, stayed := share{is.size(), len(sample)}, share{was.shared(is), was.size()}
	if all.exceeds(share{2 * stayed.hits, stayed.tries}) { // in a large sample, luck gives much evidence for a slight effect
		evidence += all.gain(stayed)
	}
	return evidence > causeBits/2+margin
}

// followsLabel tells whether another label bears on this one, before the move or after it.
// Confirmed suspects that only go together with each other, like the faces of a die, still mean nothing.
func (n *Network) followsLabel(label, sample int, confirmed set, margin float64) bool {
	was, is := n.readings(label, sample)
	stayed := n.search.scratch[:len(was)].and(was, is)
	all, present := share{is.size(), sample}, share{stayed.size(), was.size()}
	bears := func(other set) bool {
		both, part := share{other.shared(stayed), other.shared(was)}, share{other.shared(is), other.size()}
		return present.gain(both)+all.minus(present).gain(part.minus(both)) > causeBits+2+margin
	}
	for other := range n.table.labels.members {
		n.spend(200 + 8*len(was))
		before, after := n.readings(other, sample)
		if other != label && (bears(before) || !confirmed.has(other) && bears(after)) {
			return true
		}
	}
	return false
}

// findCues finds the erratic labels that bear on how some activity ends, alone or as an exclusive or of two.
func (n *Network) findCues() {
	l, t, s := &n.labels, &n.table, &n.search
	known := n.work.pending.add.and(l.cues, l.erratic)
	clear(l.cues)
	for activity := range n.shape.Activities {
		if l.erratic.within(l.cues) {
			return
		}
		sample := n.enterReadings(func(r *record) bool { return int(r.activity) == activity })
		failures := s.misses[:wordsFor(len(sample))]
		clear(failures)
		for row, record := range sample {
			failures.put(row, n.store.records[record].to == failed)
		}
		n.findCuesOf(failures, len(sample))
		for label := range t.labels.members {
			if _, after := n.readings(label, len(sample)); !l.erratic.has(label) {
				n.findCuesOf(after, len(sample))
			}
		}
	}
	if n.exhausted() {
		l.cues.or(l.cues, known)
	}
}

func (n *Network) findCuesOf(came set, sample int) {
	l := &n.labels
	all := share{came.size(), sample}
	if -all.likelihood() < cueBits {
		return
	}
	bears := func(cue set) bool {
		n.spend(30 + 3*len(cue))
		return all.gain(share{cue.shared(came), cue.size()}) > cueBits
	}
	alone := n.work.pending.remove
	clear(alone)
	for label := range l.erratic.members {
		if before, _ := n.readings(label, sample); bears(before) {
			alone.add(label)
		}
	}
	for one := range l.erratic.members {
		for other := range l.erratic.members {
			if other >= one || n.exhausted() {
				break
			}
			a, _ := n.readings(one, sample)
			b, _ := n.readings(other, sample)
			if !alone.has(one) && !alone.has(other) && bears(n.search.scratch[:len(a)].xor(a, b)) {
				l.cues.add(one)
				l.cues.add(other)
			}
		}
	}
	l.cues.or(l.cues, alone)
}
