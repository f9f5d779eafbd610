package evidence

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// conceptLayer is the O-neurons. With sound sensors a concept is a situation that has been
// met, learned at once. With faulty ones it is what many readings have in common.
type conceptLayer struct {
	mixture
	concepts []concept
	// noisy means that the sensors are faulty, so that readings are cleaned.
	noisy bool
	// These sets of labels follow from the mixture's rates.
	known, missable, phantom set
	// faults is how many a reading has on average.
	faults float64
	// variants are the neurons that tell look-alike places apart. They have no weight in the mixture.
	variants set
}

// concept is an O-neuron, apart from its place in the mixture.
type concept struct {
	key     key
	firedAt int64 // 0 if the neuron is unused
	// A variant has the ways that lead into it, and a count of the experiences that came by them.
	ways   []uint32
	visits int
}

// maxWays is how many ways in a variant holds.
const maxWays = 16

func newConceptLayer(shape network.Shape) conceptLayer {
	o := conceptLayer{
		mixture: newMixture(shape.Objects, shape.Features), concepts: make([]concept, shape.Objects),
		known: newSet(shape.Features), missable: newSet(shape.Features), phantom: newSet(shape.Features),
		variants: newSet(shape.Objects),
	}
	ways := make([]uint32, shape.Objects*maxWays)
	for c := range o.concepts {
		o.concepts[c].ways = ways[c*maxWays:][:0:maxWays]
	}
	return o
}

// prepare follows a change of the rates, or while they count, of the concepts.
func (o *conceptLayer) prepare() {
	o.faults = 0
	for label, frequency := range o.frequency {
		o.faults += float64(frequency*o.missed[label]) + float64((1-frequency)*o.spurious[label])
		o.known.put(label, frequency > 0)
		o.missable.put(label, o.missed[label] > 0)
		o.phantom.put(label, o.spurious[label] > 0)
	}
	o.noisy = !o.missable.empty() || !o.phantom.empty()
	if o.noisy {
		o.mixture.prepare()
	}
}

func (o *conceptLayer) wire(c int, features set, firedAt int64) {
	o.release(c)
	o.concepts[c].key, o.concepts[c].firedAt = o.features[c].copy(features).key(), firedAt
}

func (o *conceptLayer) release(c int) {
	o.concepts[c] = concept{ways: o.concepts[c].ways[:0]}
	o.weight[c] = 0
	o.variants.remove(c)
}

// holding returns the concept with a key, or none.
func (o *conceptLayer) holding(k key) int {
	for c := range o.concepts {
		if o.concepts[c].key == k && o.weight[c] > 0 {
			return c
		}
	}
	return none
}

// spare returns an unused neuron, or else the concept that is worth least, or none.
func (o *conceptLayer) spare(now int64) int {
	spare, least := none, 0.0
	for c := range o.concepts {
		if o.concepts[c].firedAt == 0 {
			return c
		}
		if w := worth(int(o.weight[c])+1, o.concepts[c].firedAt, now); !o.variants.has(c) && (spare == none || w < least) {
			spare, least = c, w
		}
	}
	return spare
}

// meet fires the concept of a clean situation, and with sound sensors learns it if it is new.
func (n *Network) meet(situation set) {
	o := &n.objects
	features := n.work.labels.minus(situation, n.labels.erratic)
	c := o.holding(features.key())
	if c == none && !o.noisy && !features.empty() {
		c = o.spare(n.now)
		o.wire(c, features, n.now)
	}
	if c == none {
		return
	}
	o.concepts[c].firedAt = n.now
	if !o.noisy {
		o.weight[c] = min(o.weight[c]+1, maxCount)
	}
}

// belief is the situations that a reading may stand for, with their chances.
type belief struct {
	outcomes
	// trust is that of the likeliest, as a lesson.
	trust trust
}

// The chances that a cleaned reading needs to be a lesson.
const (
	doubtfulChance = 0.4
	likelyChance   = 0.9
	certainChance  = 0.99
)

// manyNovel is the share of readings with no concept beyond which a concept is a poor guess at what a reading lacks.
const manyNovel = 0.1

// isOutnumbered tells whether the sensors are faulty, and there are too many situations for the concepts.
func (o *conceptLayer) isOutnumbered() bool { return o.noisy && o.novel > manyNovel }

// interpret sends a reading through the O-layer. The result is valid until the next call.
func (n *Network) interpret(reading set) *belief {
	b, o := &n.belief, &n.objects
	meant := n.work.meant.minus(reading, n.labels.erratic)
	b.list, b.trust = b.list[:0], certain
	if !o.noisy {
		n.believe(meant, reading).chance = 1
		return b
	}
	guesses, _ := o.explain(meant)
	n.spend(100 + 3*len(o.concepts) + 30*len(guesses))
	n.believeGuesses(guesses, reading, 1)
	best := b.likeliest()
	switch {
	case best.chance < doubtfulChance, (guesses[0].concept == none || o.isOutnumbered()) && n.breaksGroup(meant):
		b.trust = unusable
	case guesses[0].concept == none && o.faults > 1: // it is hardly as it was read
		b.trust = unusable
	case best.chance < likelyChance:
		b.trust = doubtful
	case best.chance < certainChance:
		b.trust = likely
	}
	return b
}

func (n *Network) believeGuesses(guesses []guess, reading set, share float64) {
	for _, g := range guesses[:min(len(guesses), maxOutcomes/2)] {
		features := n.work.meant
		if g.concept != none {
			features = n.objects.features[g.concept]
		}
		n.believe(features, reading).chance += float64(share * g.chance)
	}
}

// believe enters a situation: some features, and the cues of a reading.
func (n *Network) believe(features, reading set) *outcome {
	situation := n.work.labels.and(reading, n.labels.cues)
	situation.or(situation, features)
	return n.belief.entry(situation.key(), situation)
}

// clean fills in a record from its readings.
func (n *Network) clean(i int) {
	r := &n.store.records[i]
	b := n.interpret(n.store.readBefore(i))
	r.from, r.trust = n.store.before(i).copy(b.likeliest().after).key(), b.trust
	if r.to != failed {
		b = n.interpret(n.store.readAfter(i))
		r.to, r.trust = n.store.after(i).minus(b.likeliest().after, n.labels.cues).key(), min(r.trust, b.trust)
	} else if n.store.repeatsFailure(i) { // an agent that learned nothing from it would go on for ever
		r.trust = max(r.trust, likely)
	}
	n.spend(150)
}

// recalled returns the concept that a part of a situation calls to mind, or none: the only one
// that has one of its features, if it has them all. That means nothing once concepts have been given up.
func (n *Network) recalled(part set) int {
	o := &n.objects
	if o.noisy || o.holding(part.key()) != none || !slices.ContainsFunc(o.concepts, func(c concept) bool { return c.firedAt == 0 }) {
		return none
	}
	recalled, peculiar := none, n.work.labels.copy(part)
	for c, features := range o.features {
		switch {
		case o.weight[c] == 0:
		case recalled == none && part.within(features):
			recalled = c
		default:
			peculiar.minus(peculiar, features)
		}
	}
	if peculiar.empty() {
		return none
	}
	return recalled
}

// Complete implements [network.Network]: the likeliest of the concepts that have the most of some features.
// A feature's confidence is its chance among those concepts.
func (n *Network) Complete(features []int) []network.Expected {
	o := &n.objects
	part := n.work.reading.from(features)
	part.minus(part, n.labels.erratic)
	most, best, total := 1, none, 0.0
	for c, concept := range o.features {
		if o.weight[c] > 0 {
			most = max(most, concept.shared(part))
		}
	}
	calledToMind := func(c int) bool { return o.weight[c] > 0 && o.features[c].shared(part) == most }
	for c, weight := range o.weight {
		if calledToMind(c) {
			total += weight
			if best == none || weight > o.weight[best] {
				best = c
			}
		}
	}
	expected := n.outcome.Features[:0]
	if best == none {
		return expected
	}
	for label := range o.features[best].members {
		having := 0.0
		for c, weight := range o.weight {
			if calledToMind(c) && o.features[c].has(label) {
				having += weight
			}
		}
		expected = append(expected, network.Expected{Feature: label, Confidence: having / total})
	}
	return expected
}

// mergeConcepts takes the erratic labels out of the concepts, and joins those that are then alike.
func (n *Network) mergeConcepts() {
	o := &n.objects
	for c, weight := range o.weight {
		if weight == 0 || !o.features[c].meets(n.labels.erratic) {
			continue
		}
		n.spend(len(o.concepts))
		features, firedAt := n.work.labels.minus(o.features[c], n.labels.erratic), o.concepts[c].firedAt
		o.release(c)
		same := o.holding(features.key())
		if same == none {
			same = c
			o.wire(c, features, firedAt)
		}
		o.weight[same] = min(o.weight[same]+weight, maxCount)
	}
	o.prepare()
}
