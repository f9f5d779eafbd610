package evidence

// noiseFit explains the stored readings by a few concepts and each label's rates of faults,
// by expectation and maximisation. It is working space.
type noiseFit struct {
	mixture
	readings []sampled
	total    float64 // their counts
	labels   set     // that any has
	// sound labels are taken as they are read.
	sound set

	// The expected counts of the last round, by concept and by label.
	mass, loss               []float64
	misses, falses, presence []float64
	novelMass                float64
	// rival is the concept that would take over most of each one's readings, or none.
	rival  []int
	locked set
	order  []int
	// byOrigin counts the missed labels after the moves from no concept, and then from each.
	byOrigin []share

	// The last reading that faultsOf explained, its concept, and the step.
	lastReading key
	lastConcept int
	lastAt      int64
}

// sampled is a distinct reading.
type sampled struct {
	record, count int32
	concept       int32   // the likeliest, or none
	surplus       float32 // the bits that a concept of its own would gain
}

const (
	// maxFitConcepts and maxFitReadings bound the work of a round.
	maxFitConcepts = 256
	maxFitReadings = 1536
	// The rates at which a fit starts are high, since from low ones it would keep a concept for each common fault.
	firstMissed, firstSpurious, firstNovel = 0.2, 0.04, 0.05
	// leastRate is the rate of faults under which a label is taken as it is read.
	leastRate = 0.002
	// Beyond mostRate a fault would be the rule.
	mostRate = 0.5
)

func newNoiseFit(concepts, labels, records int) noiseFit {
	concepts = min(concepts, maxFitConcepts)
	floats := func(count int) []float64 { return make([]float64, count) }
	return noiseFit{
		mixture: newMixture(concepts, labels), readings: make([]sampled, 0, min(records, maxFitReadings)),
		labels: newSet(labels), sound: newSet(labels),
		mass: floats(concepts), loss: floats(concepts), misses: floats(labels), falses: floats(labels), presence: floats(labels),
		rival: make([]int, concepts), locked: newSet(concepts), order: make([]int, 0, max(concepts, maxFitReadings)),
		byOrigin: make([]share, concepts+1),
	}
}

// meantIn returns the reading after a record, less the erratic labels. It is valid until the next call.
func (n *Network) meantIn(record int32) set {
	return n.work.meant.minus(n.store.readAfter(int(record)), n.labels.erratic)
}

// The rounds of a fit. Each is a job of its own.
const (
	// Until this round the rates stay as high as they start, so that concepts which are only common faults die out.
	freeingRound = 3
	// This one tests which labels are truly at fault.
	testingRound = 7
	// This one adds concepts for what the others then fail to explain.
	seedingRound = 8
	lastRound    = 11
)

// fitNoise does a round of finding out whether the sensors are faulty, and if so which
// concepts lie behind the readings. It tells whether that was the last.
func (n *Network) fitNoise(round int) (done bool) {
	f := &n.fit
	n.sampleReadings()
	if round == 0 {
		n.startFit()
	}
	n.limitRates()
	if round == testingRound {
		n.findSoundLabels()
	}
	if !f.anyFaults() {
		return true
	}
	if round == testingRound {
		return false
	}
	n.expect()
	if round >= freeingRound {
		f.fitRates()
	}
	n.reshapeConcepts()
	f.dropConcepts()
	if round == seedingRound || round == testingRound-2 {
		n.seedConcepts(false)
	}
	n.limitRates()
	return round == lastRound
}

func (f *noiseFit) anyFaults() bool {
	for label := range f.labels.members {
		if max(f.missed[label], f.spurious[label]) >= leastRate {
			return true
		}
	}
	return false
}

// startFit starts from the concepts that clean readings now, and from the most frequent readings.
func (n *Network) startFit() {
	f, o := &n.fit, &n.objects
	f.forget()
	for c, weight := range o.weight {
		if o.noisy && weight > 0 {
			f.seed(o.features[c], weight)
		}
	}
	n.seedConcepts(true)
	f.novel = firstNovel
	for label := range f.labels.members {
		f.missed[label], f.spurious[label] = firstMissed, firstSpurious
	}
}

func (f *noiseFit) forget() {
	clear(f.weight)
	clear(f.sound)
	clear(f.missed)
	clear(f.spurious)
	f.novel = 0
}

// sampleReadings takes distinct readings from all over the store, and counts their labels.
func (n *Network) sampleReadings() {
	f, w, records := &n.fit, &n.work, n.store.records
	f.readings, f.total = f.readings[:0], 0
	clear(f.labels)
	clear(f.frequency)
	w.numbering.reset(cap(f.readings) + 1)
	// A round costs about the labels of all readings, times the concepts.
	room := 1 << 20 / len(f.weight)
	const stride = 4
	for pass := range stride {
		for i := len(records) - 1 - pass; i >= 0 && len(f.readings) < cap(f.readings) && room > 0; i -= stride {
			if records[i].to == failed {
				continue
			}
			n.spend(40)
			reading := n.meantIn(int32(i))
			number, fresh := w.numbering.number(reading.key())
			if fresh {
				f.readings, room = append(f.readings, sampled{record: int32(i)}), room-reading.size()
			}
			f.readings[number].count++
			f.total++
		}
	}
	for _, r := range f.readings {
		reading := n.meantIn(r.record)
		f.labels.or(f.labels, reading)
		for label := range reading.members {
			f.frequency[label] += float64(r.count) / f.total
		}
	}
}

// adoptFit makes the fit the O-layer's. With sound sensors the concepts stay as they were met.
func (n *Network) adoptFit() (changed bool) {
	f, o := &n.fit, &n.objects
	wasNoisy := o.noisy
	copy(o.frequency, f.frequency)
	for label := range o.missed {
		o.missed[label], o.spurious[label] = 0, 0
		if f.missed[label] >= leastRate {
			o.missed[label] = f.missed[label]
		}
		if f.spurious[label] >= leastRate {
			o.spurious[label] = f.spurious[label]
		}
		o.frequency[label] = min(o.frequency[label], 1)
	}
	o.novel = min(f.novel, 1)
	o.prepare()
	if !o.noisy {
		return wasNoisy
	}
	// A concept that stays keeps its neuron.
	kept := n.work.concepts
	clear(kept)
	for c, weight := range f.weight {
		if held := o.holding(f.features[c].key()); weight > 0 && held != none {
			o.weight[held], f.weight[c] = weight, 0
			kept.add(held)
		}
	}
	for c := range o.concepts {
		if !kept.has(c) && !o.variants.has(c) {
			o.release(c)
		}
	}
	for c, weight := range f.weight {
		if weight > 0 {
			spare := o.spare(n.now)
			o.wire(spare, f.features[c], n.now)
			o.weight[spare] = weight
		}
	}
	o.prepare()
	return true
}
