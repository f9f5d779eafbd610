package evidence

import (
	"cmp"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/portable"
)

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

// seed gives a concept a free place, unless it has one.
func (f *noiseFit) seed(features set, weight float64) {
	free := none
	for c, held := range slices.Backward(f.weight) {
		if held == 0 {
			free = c
		} else if f.features[c].equal(features) {
			return
		}
	}
	if free != none {
		f.features[free].copy(features)
		f.weight[free] = weight
	}
}

// seedConcepts fills the free places with readings: at first the most frequent, and later
// those that are more frequent than the concepts explain.
func (n *Network) seedConcepts(first bool) {
	f := &n.fit
	f.order = f.order[:0]
	for i := range f.readings {
		r := &f.readings[i]
		if first {
			r.surplus = float32(r.count)
		}
		if first || float64(r.surplus) > f.cost(n.meantIn(r.record)) {
			f.order = append(f.order, i)
		}
	}
	slices.SortFunc(f.order, func(a, b int) int { return cmp.Or(cmp.Compare(f.readings[b].surplus, f.readings[a].surplus), a-b) })
	n.spend(100*len(f.order) + 4*len(f.weight)*len(f.weight))
	for _, i := range f.order[:min(len(f.order), 2*len(f.weight))] {
		f.seed(n.meantIn(f.readings[i].record), float64(f.readings[i].count))
	}
}

// cost is the bits that it takes to describe a concept: its labels, each by how rare it is, and its weight.
func (f *noiseFit) cost(features set) float64 {
	// Labels go together, so a concept tells less than the sum of their rarities.
	const weightBits, labelShare = 4.0, 0.5
	bits := weightBits
	for label := range features.members {
		bits -= float64(labelShare * logChance(max(f.frequency[label], 1/f.total)))
	}
	return bits
}

// expect shares each reading out among the concepts, and counts the faults that this implies.
func (n *Network) expect() {
	f := &n.fit
	f.prepare()
	for _, counts := range [...][]float64{f.mass, f.loss, f.misses, f.falses, f.presence} {
		clear(counts)
	}
	for c := range f.rival {
		f.rival[c] = none
	}
	f.novelMass = 0
	allAbsent := 0.0
	for label := range f.labels.members {
		allAbsent += logChance(1 - f.spurious[label])
	}
	n.spend(100 * f.labels.size())
	for i := range f.readings {
		r := &f.readings[i]
		reading, count := n.meantIn(r.record), float64(r.count)
		guesses, likelihood := f.explain(reading)
		n.spend(100 + len(f.weight)*(2+reading.size()/4) + 80*len(guesses))
		likelihood += allAbsent
		r.concept, r.surplus = int32(guesses[0].concept), 0
		if count > 1 {
			for label := range reading.members {
				likelihood += logOdds(f.spurious[label])
			}
			r.surplus = float32((count - 1) * (logChance(count/f.total) - likelihood))
		}
		for _, g := range guesses {
			f.credit(g, reading, count, n.work.labels)
		}
		if best := guesses[0].concept; best != none && len(guesses) > 1 && f.rival[best] == none {
			f.rival[best] = guesses[1].concept
		}
	}
	for c, mass := range f.mass {
		f.weight[c] = mass
		for label := range f.features[c].members {
			f.presence[label] += mass
		}
	}
	f.novel = min(f.novelMass/f.total, 1)
}

func (f *noiseFit) credit(g guess, reading set, count float64, scratch set) {
	mass := float64(count * g.chance)
	if g.concept == none {
		f.novelMass += mass
		return
	}
	const leastRest = 1.0 / (1 << 14) // explain leaves out what is less likely than about this
	const slight = 1.0 / 1024         // its faults would hardly count
	f.mass[g.concept] += mass
	if g.chance < slight {
		f.loss[g.concept] += float64(mass * math.Log2E)
		return
	}
	f.loss[g.concept] -= float64(count * portable.Log2(max(1-g.chance, leastRest)))
	for label := range scratch.xor(reading, f.features[g.concept]).members {
		if reading.has(label) {
			f.falses[label] += mass
		} else {
			f.misses[label] += mass
		}
	}
}

func (f *noiseFit) fitRates() {
	explained := f.total - f.novelMass
	f.fitRate(f.missed, f.misses, func(label int) float64 { return f.presence[label] })
	f.fitRate(f.spurious, f.falses, func(label int) float64 { return explained - f.presence[label] })
}

// fitRate gives a label the rate of all, unless its own is clearly another: one flaky detector
// does not make the others suspect, and a rare label borrows from the common ones.
func (f *noiseFit) fitRate(rates, faults []float64, occasions func(label int) float64) {
	const clearly = 6 // bits
	pooled := none * 1.0
	differs := func(label int) bool {
		all, own := occasions(label), faults[label]
		if pooled < 0 || all < 1 {
			return false
		}
		rate := min(own/all, 1)
		return float64(own*(logChance(rate)-logChance(pooled)))+float64((all-own)*(logChance(1-rate)-logChance(1-pooled))) > clearly
	}
	for range 2 {
		sum, all := 0.0, 1.0
		for label := range f.labels.members {
			if !f.sound.has(label) && !differs(label) {
				sum, all = sum+faults[label], all+occasions(label)
			}
		}
		pooled = sum / all
	}
	for label := range f.labels.members {
		switch {
		case f.sound.has(label):
			rates[label] = 0
		case differs(label):
			rates[label] = min(faults[label]/occasions(label), mostRate)
		default:
			rates[label] = min(pooled, mostRate)
		}
	}
}

// reshapeConcepts gives each concept the labels that most of its readings have.
func (n *Network) reshapeConcepts() {
	f, w := &n.fit, &n.work
	first, next := w.perNumber[:len(f.weight)], w.perRecord[:len(f.readings)]
	for c := range first {
		first[c] = none
	}
	for i, r := range f.readings {
		if r.concept != none {
			next[i], first[r.concept] = first[r.concept], int32(i)
		}
	}
	votes, seen := w.signatures[:len(f.frequency)], w.labels
	n.spend(50*len(f.readings) + len(first)*len(first))
	for c, head := range first {
		if head == none {
			continue
		}
		clear(votes)
		seen.copy(f.features[c])
		total := key(0)
		for i := head; i != none; i = next[i] {
			reading := n.meantIn(f.readings[i].record)
			seen.or(seen, reading)
			total += key(f.readings[i].count)
			for label := range reading.members {
				votes[label] += key(f.readings[i].count)
			}
		}
		for label := range seen.members {
			if 2*votes[label] != total {
				f.features[c].put(label, 2*votes[label] > total)
			}
		}
		for other := range c {
			if f.weight[other] > 0 && f.features[other].equal(f.features[c]) {
				f.weight[other], f.weight[c] = f.weight[other]+f.weight[c], 0
				f.loss[other] = -impossible // each of the two made the other seem needless
			}
		}
	}
}

// dropConcepts gives up those that explain less than they cost, but not two that stand in for each other.
func (f *noiseFit) dropConcepts() {
	f.order = f.order[:0]
	for c, weight := range f.weight {
		if weight == 0 {
			continue
		}
		// The others would share out its weight.
		f.loss[c] += float64(f.total*logChance(max(1-weight/f.total, 1/f.total))) - f.cost(f.features[c])
		if f.loss[c] < 0 {
			f.order = append(f.order, c)
		}
	}
	slices.SortFunc(f.order, func(a, b int) int { return cmp.Or(cmp.Compare(f.mass[a], f.mass[b]), a-b) })
	clear(f.locked)
	for _, c := range f.order {
		if f.locked.has(c) {
			continue
		}
		if rival := f.rival[c]; rival != none && f.weight[rival] > 0 {
			f.locked.add(rival)
			f.weight[rival] += f.weight[c]
		}
		f.weight[c] = 0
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
