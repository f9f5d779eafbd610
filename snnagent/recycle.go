package snnagent

import (
	"cmp"
	"container/heap"

	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
)

// recycle frees the neuron of a label that the present step does not have: the
// fleeting one that has been unused for longest, or else any that has.
func (m *Memory) recycle() (neuron int) {
	isFleeting, surveyedAt := func(int) bool { return false }, int64(0)
	if learner, ok := m.network.(*evidence.Learner); ok {
		isFleeting, surveyedAt = learner.IsFleeting, learner.SurveyedAt()
	}
	if m.recycler.queue == nil || m.recycler.surveyedAt != surveyedAt {
		m.recycler.reset(len(m.vocabulary.words), surveyedAt)
	}
	neuron = m.recycler.next(m.vocabulary.words, m.steps, isFleeting)
	if !isFleeting(neuron) {
		m.lostLabel = m.steps
	}
	m.network.Forget(neuron)
	return neuron
}

// recycler is a priority queue of the labels, with lazy updates. Between surveys a label's claim
// to its neuron only grows, so the one at the front need only be checked when it is wanted.
// What comes out depends on the labels alone, so the queue is not saved.
type recycler struct {
	queue      claims
	surveyedAt int64
	// spared are the neurons that have left the queue because the step sparedAt has their labels.
	spared   []int
	sparedAt uint64
}

// reset takes all claims to be the least possible.
func (r *recycler) reset(neurons int, surveyedAt int64) {
	r.queue, r.spared, r.surveyedAt = r.queue[:0], r.spared[:0], surveyedAt
	for neuron := range neurons {
		r.queue = append(r.queue, claim{neuron: neuron})
	}
}

// next returns the neuron with the least claim, for a new label of this step. There
// is always one, as an experience has no more labels than the memory holds.
func (r *recycler) next(words []word, step uint64, isFleeting func(neuron int) bool) int {
	if r.sparedAt != step {
		for _, neuron := range r.spared {
			heap.Push(&r.queue, claim{neuron: neuron})
		}
		r.spared, r.sparedAt = r.spared[:0], step
	}
	for {
		neuron := r.queue[0].neuron
		present := claim{lasts: !isFleeting(neuron), usedAt: words[neuron].UsedAt, neuron: neuron}
		if present.usedAt != step && present != r.queue[0] {
			r.queue[0] = present
			heap.Fix(&r.queue, 0)
			continue
		}
		heap.Pop(&r.queue)
		if r.spared = append(r.spared, neuron); present.usedAt != step {
			return neuron
		}
	}
}

// claim is a label's reason to keep its neuron.
type claim struct {
	lasts  bool
	usedAt uint64
	neuron int
}

// claims implements [heap.Interface].
type claims []claim

func (c *claims) Len() int      { return len(*c) }
func (c *claims) Swap(i, j int) { (*c)[i], (*c)[j] = (*c)[j], (*c)[i] }
func (c *claims) Push(x any)    { *c = append(*c, x.(claim)) }

func (c *claims) Less(i, j int) bool {
	a, b := (*c)[i], (*c)[j]
	if a.lasts != b.lasts {
		return b.lasts
	}
	return cmp.Or(cmp.Compare(a.usedAt, b.usedAt), cmp.Compare(a.neuron, b.neuron)) < 0
}

// Pop returns nothing, as the caller has read the front.
func (c *claims) Pop() any {
	*c = (*c)[:len(*c)-1]
	return nil
}
