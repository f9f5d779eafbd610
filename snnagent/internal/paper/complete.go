package paper

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Complete recalls the rest of a concept from some of its features. The paper leaves this to future work.
//
// A few features seldom bring an O-neuron to its threshold. So, as in a query, the threshold
// falls until some fire. A feature is recalled if most of those send their spikes back to it, and
// its confidence is the share that do. Of an exclusive group only the surest is recalled.
func (n *Network) Complete(cue []int) []network.Expected {
	firing := n.bestMatches(cue)
	if len(firing) == 0 {
		return nil
	}
	votes := make([]int, n.shape.Features+1)
	for _, o := range firing {
		for _, l := range n.features.incoming.of(o.neuron) {
			votes[l.source]++
		}
	}
	var completion []network.Expected
	var inhibited network.Groups
	for _, feature := range cue {
		completion = append(completion, network.Expected{Feature: feature, Confidence: 1})
		inhibited |= n.groups[feature]
		votes[feature] = 0
	}
	var recalled []network.Expected
	for feature, count := range votes[:n.retired()] {
		if 2*count > len(firing) {
			recalled = append(recalled, network.Expected{Feature: feature, Confidence: float64(count) / float64(len(firing))})
		}
	}
	slices.SortStableFunc(recalled, func(a, b network.Expected) int { return cmp.Compare(b.Confidence, a.Confidence) })
	for _, expected := range recalled {
		if groups := n.groups[expected.Feature]; groups&inhibited == 0 {
			completion = append(completion, expected)
			inhibited |= groups
		}
	}
	return completion
}

// bestMatches returns the most driven of the O-neurons that have the most features of the
// cue. Input alone would let a general concept of one feature beat the concept that has them all.
func (n *Network) bestMatches(cue []int) []ranked {
	matches, mostShared := newRanking(n.shape.Objects), 0
	for o := range n.shape.Objects {
		shared, input := 0, 0
		for _, l := range n.features.incoming.of(o) {
			if slices.Contains(cue, int(l.source)) {
				shared++
				input += int(l.weight)
			}
		}
		if shared == 0 || shared < mostShared || !n.objects.used(o) {
			continue
		}
		if shared > mostShared {
			mostShared = shared
			matches.reset(n.params.ObjectQuerying)
		}
		matches.offer(o, int64(input))
	}
	return matches.best
}
