package paper

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// recall is the state of one backward pass, from A-neurons through O-neurons
// to the interface. It does work only for the neurons that a spike has reached.
type recall struct {
	// objectFired is set once an O-neuron has fired, which inhibits Failure.
	objectFired bool
	features    []recalled
	rank        int // of the A-neuron that began this round
	inhibited   network.Groups

	objects     []recallObject // by source of the third compartment, so Failure too
	reached     []uint16       // the O-neurons that have input
	spikes      []key          // of this round
	featureSums []int32        // by L-neuron (backwardInputSumL)
	touched     []uint16       // the L-neurons that have input, in the order reached
	crossed     []ranked       // working space

	// Counts take the place of append, whose call would cost the inner loops their registers.
	reachedCount, touchedCount int
}

// recallObject is an O-neuron in a backward pass. Only its threshold means anything while perRound is 0.
type recallObject struct {
	// potential has the input since the last spike, less the threshold (backwardInputSumOuF).
	potential key
	// perRound is the input from all A-neurons so far: they spike again in every round.
	perRound  int32
	threshold int32 // backwardSTO
}

func newRecall(shape network.Shape) recall {
	return recall{
		objects:     make([]recallObject, shape.Objects+1),
		reached:     make([]uint16, shape.Objects),
		spikes:      make([]key, max(shape.Objects, fewKeys)),
		featureSums: make([]int32, shape.Features+1),
		touched:     make([]uint16, shape.Features),
		crossed:     make([]ranked, shape.Features),
		features:    make([]recalled, 0, shape.Features),
	}
}

// recollection is the result of a backward pass. A rank is a place among the A-neurons,
// by falling input. It tells how far their threshold had fallen when something was recalled.
type recollection struct {
	features    []recalled // in the order in which they fired
	fired       int        // how many of the A-neurons took part
	failureRank int        // -1 unless Failure fired
}

type recalled struct{ feature, rank uint16 }

// recallOutcome lets A-neurons join in, a tie in each round, until all have or Failure fires.
func (n *Network) recallOutcome(firing []ranked) recollection {
	for _, a := range firing {
		n.outcomes.strong.prefetch(a.neuron)
	}
	r := &n.recall
	n.resetRecall()
	for fired := 0; fired < len(firing); {
		r.rank = fired
		for end := tieEnd(firing, fired); fired < end; fired++ {
			r.join(n.outcomes.strong.of(firing[fired].neuron))
		}
		if n.recallObjects() {
			return recollection{r.features, fired, r.rank}
		}
	}
	return recollection{r.features, len(firing), -1}
}

func (n *Network) resetRecall() {
	r := &n.recall
	objects, sums := r.objects, r.featureSums
	for _, o := range r.reached[:r.reachedCount] {
		objects[o].perRound = 0
	}
	for _, feature := range r.touched[:r.touchedCount] {
		sums[feature] = 0
	}
	// Failure never joins the O-neurons, as its input starts at 1. Its round takes that off again.
	r.objects[n.failure()] = recallObject{perRound: 1}
	r.featureSums[n.retired()] = spent
	r.reachedCount, r.touchedCount, r.features = 0, 0, r.features[:0]
	r.objectFired, r.inhibited = false, 0
}

// join adds the links of an A-neuron to those that spike in each round.
func (r *recall) join(outcomes []link) {
	objects, reached, count := r.objects, r.reached, r.reachedCount
	for _, l := range outcomes {
		object := &objects[l.source]
		if object.perRound == 0 {
			reached[count] = l.source
			count++
			object.potential = -key(object.threshold)<<marginShift | key(math.MaxUint16-count)<<orderShift | key(l.source)
		}
		object.perRound += int32(l.weight)
	}
	r.reachedCount = count
}

// recallObjects runs one round (computeBackwardInputSumsOuF, backwardSpikeO),
// and tells whether Failure fired. Failure loses a tie with an O-neuron.
func (n *Network) recallObjects() (fails bool) {
	r := &n.recall
	count := r.integrate()
	if !r.objectFired {
		failure := &r.objects[n.failure()]
		failure.potential += key(failure.perRound-1) << marginShift
		if marginOf(failure.potential)-n.params.FailureThreshold > max(0, marginOf(r.spikes[0])) {
			return true
		}
		r.objectFired = count > 0
	}
	for last := n.params.ObjectQuerying; last < count; last++ {
		if marginOf(r.spikes[last]) < marginOf(r.spikes[last-1]) {
			count = last
		}
	}
	for fired := 0; fired < count; {
		var crossed bool
		fired, crossed = r.fire(fired, count, &n.features.strong, int32(n.params.FeatureThreshold))
		if crossed {
			n.spikeFeatures()
		}
	}
	return false
}

// integrate adds a round's input. It puts the O-neurons above threshold in spikes,
// the most driven first, and counts them.
func (r *recall) integrate() (count int) {
	few := (*[fewKeys]key)(r.spikes)
	*few = [fewKeys]key{}
	objects, spikes := r.objects, r.spikes[:r.reachedCount]
	for i, o := range r.reached[:len(spikes)] {
		object := &objects[o]
		object.potential += key(object.perRound) << marginShift
		spikes[i] = object.potential
		count += positive(marginOf(object.potential))
	}
	sortFew(few)
	// Any further ones that fire are inserted.
	for i := fewKeys; i < len(spikes); i++ {
		if spike := spikes[i]; marginOf(spike) > 0 {
			for j, other := range spikes[:i] {
				spikes[j], spike = max(spike, other), min(spike, other)
			}
			spikes[i] = spike
		}
	}
	return count
}

// fire sends the spikes from start to end back to the L-neurons, until one of those is
// above the threshold. It finishes the tie that it is in, and returns where it stopped.
func (r *recall) fire(start, end int, features *linkLists, threshold int32) (stop int, crossed bool) {
	greatest := int32(0)
	for stop = start; stop < end; stop++ {
		spike := r.spikes[stop]
		if greatest > threshold && marginOf(spike) < marginOf(r.spikes[stop-1]) {
			break
		}
		object := &r.objects[neuronOf(spike)]
		object.potential = -key(object.threshold)<<marginShift | key(uint32(spike))
		for _, l := range features.of(neuronOf(spike)) {
			sum := r.featureSums[l.source]
			if sum == 0 {
				r.touched[r.touchedCount] = l.source
				r.touchedCount++
			}
			sum += int32(l.weight)
			r.featureSums[l.source], greatest = sum, max(greatest, sum)
		}
	}
	return stop, greatest > threshold
}

// spent is the sum of an L-neuron that has crossed its threshold. It either
// fired or was inhibited, and neither can change, so it never crosses again.
const spent = math.MinInt32

// spikeFeatures fires the L-neurons above threshold, the most driven first. Each
// inhibits its exclusive groups, save for those that tie with it
// (backwardSpikeL, backwardSpikeI_Query).
func (n *Network) spikeFeatures() {
	r := &n.recall
	firing, count := r.crossed, 0
	for i := range r.touchedCount {
		feature := int(r.touched[i])
		firing[count] = ranked{feature, int64(r.featureSums[feature])}
		count += positive(int(r.featureSums[feature]) - n.params.FeatureThreshold)
	}
	firing = firing[:count]
	if count > 1 {
		slices.SortStableFunc(firing, func(a, b ranked) int { return int(b.score - a.score) })
	}
	inhibited := r.inhibited
	for i, feature := range firing {
		if i > 0 && feature.score < firing[i-1].score {
			inhibited = r.inhibited
		}
		r.featureSums[feature.neuron] = spent
		if groups := n.groups[feature.neuron]; groups&inhibited == 0 {
			r.features = append(r.features, recalled{uint16(feature.neuron), uint16(r.rank)})
			r.inhibited |= groups
		}
	}
}

// recalls tells whether these O-neurons together bring back all of a situation.
func (n *Network) recalls(objects, situation []int) bool {
	r := &n.recall
	n.resetRecall()
	for i, o := range objects {
		r.spikes[i] = key(o) // all in one tie
	}
	r.fire(0, len(objects), &n.features.strong, int32(n.params.FeatureThreshold))
	n.spikeFeatures()
	found := 0
	for _, f := range r.features {
		if slices.Contains(situation, int(f.feature)) {
			found++
		}
	}
	return found == len(situation)
}
