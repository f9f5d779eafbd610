package paper

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// A situation is unfamiliar if it gives input to less than one part in this many
// of the O layer. In the paper's world OK or KO alone reaches more.
const familiarShare = 4

// objectResponse is how the O-neurons answer a situation.
type objectResponse struct {
	input   lanes // inputSumO
	rows    []row
	fired   []int // firedO, sorted
	ranking ranking
}

func newObjectResponse(shape network.Shape) objectResponse {
	return objectResponse{
		input:   newLanes(shape.Objects),
		rows:    make([]row, 0, shape.Features),
		fired:   make([]int, 0, shape.Objects),
		ranking: newRanking(shape.Objects),
	}
}

// spikeObjects fires the O-neurons that are furthest above their thresholds (spikeO).
func (n *Network) spikeObjects(situation []int, r *objectResponse) {
	rows := r.rows[:len(situation)]
	for i, feature := range situation {
		rows[i] = row{uint32(feature * n.features.stride), 1}
	}
	addRows(r.input, n.silence, n.features.weights, rows)
	candidates := n.reaching(r.input, n.params.ObjectThresholdMin+1)
	r.fire(candidates, n.thresholds, 1)
	if len(r.fired) > n.params.ObjectFiring {
		r.ranking.reset(n.params.ObjectFiring)
		for _, o := range r.fired {
			r.ranking.offer(o, int64(int(r.input[o])-n.thresholds[o]))
		}
		r.fire(candidates, n.thresholds, int(r.ranking.floor))
	}
}

// fire keeps the candidates that are at least a margin above their thresholds.
func (r *objectResponse) fire(candidates []uint16, thresholds []int, margin int) {
	fired, count := r.fired[:len(candidates)], 0
	for _, o := range candidates {
		fired[count] = int(o)
		count += positive(int(r.input[o]) - thresholds[o] - margin + 1)
	}
	r.fired = fired[:count]
}

// learnObjects learns the concepts of a situation (learnO), and leaves the response to it in arrival.
func (n *Network) learnObjects(situation []int) {
	n.spikeObjects(situation, &n.arrival)
	if len(situation) == 0 {
		return
	}
	l := &n.learners
	l.reset()
	for _, o := range n.arrival.fired {
		l.add(o)
		n.newcomers[o] = false
	}
	n.recruitObjects(n.params.ObjectLearning)

	relearner := -1
	if !n.recalls(n.arrival.fired, situation) {
		n.recruitObjects(min(len(l.neurons)+1, n.params.ObjectFiring))
		relearner = n.drawOldestLearner()
	}
	// A neuron with all its synapses on the situation has none to move. Most are such.
	changing := l.chosen[:0]
	for _, o := range l.neurons {
		if o != relearner && int(n.arrival.input[o]) < n.params.ObjectSynapses {
			changing = append(changing, o)
		}
	}
	if len(changing) == 0 && relearner < 0 {
		return
	}
	n.features.activate(situation)
	slices.Sort(changing)
	for _, o := range changing {
		n.features.replaceAtLeast(o, 0, &n.rng)
	}
	if relearner >= 0 {
		n.features.replaceAtLeast(relearner, n.params.ObjectSynapses, &n.rng)
	}
	n.spikeObjects(situation, &n.arrival)
}

// recruitObjects brings the learners up to a number by boosted input
// (boostInputLO). An unfamiliar situation takes spare neurons instead, or a new
// world would stay crowded into the few that its first places took.
func (n *Network) recruitObjects(wanted int) {
	l := &n.learners
	wanted = min(wanted, n.shape.Objects)
	if len(l.neurons) >= wanted {
		return
	}
	l.boosted.reset(wanted - len(l.neurons))
	driven := 0
	for o := range n.shape.Objects {
		input := int64(n.arrival.input[o])
		driven += int(min(input, 1))
		l.offer(o, input, &n.objects, n.params.ObjectBoost)
	}
	if driven*familiarShare >= n.shape.Objects {
		l.admitBoosted(&n.objects)
	}
	for len(l.neurons) < wanted {
		o := n.spareObject()
		l.add(o)
		n.newcomers[o] = true
	}
}

// spareObject picks an O-neuron for something unfamiliar: the oldest. But a
// short run of novelty would then take the whole layer. So once newcomers hold
// two situations they replace each other, unless the oldest is as good as unused.
func (n *Network) spareObject() int {
	oldest := n.objects.oldest(n.learners.excludes)
	if !n.objects.used(oldest) || n.objects.age(oldest) > int64(n.params.ObjectInitialAge) {
		return oldest
	}
	newcomers := 0
	for _, isNewcomer := range n.newcomers {
		if isNewcomer {
			newcomers++
		}
	}
	newcomer := n.objects.oldest(func(o int) bool { return n.newcomers[o] && n.learners.excludes(o) })
	if newcomer >= 0 && newcomers >= 2*(n.params.ObjectLearning+1) {
		return newcomer
	}
	return oldest
}

// drawOldestLearner picks the neuron that learns the situation afresh (maxLearn).
func (n *Network) drawOldestLearner() int {
	l := &n.learners
	_, oldest := l.ages(&n.objects)
	ties := l.chosen[:0]
	for _, o := range l.neurons {
		if n.objects.age(o) == oldest {
			ties = append(ties, o)
		}
	}
	slices.Sort(ties)
	return ties[n.rng.IntN(len(ties))]
}
