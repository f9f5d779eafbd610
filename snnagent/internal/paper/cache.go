package paper

import (
	"math/bits"
	"slices"
)

// recallCache keeps the results of backward passes. A result follows from the order in which the
// A-neurons fired and from their links, and in a known world most queries repeat both.
type recallCache struct {
	entries []cacheEntry // a key has one place, and takes it from the key that was there
	shift   int
}

// The limits fit an entry into one line of the processor's cache. Other passes are not kept.
const (
	mostCachedNeurons  = 4
	mostCachedFeatures = 8
)

type cacheEntry struct {
	key uint64 // 0 if the entry is empty
	// The edits of the two sets of synapses, up to which the result is known to hold.
	outcomeEdits, featureEdits uint64

	features            [mostCachedFeatures]recalled
	featureCount, fired uint16
	failureRank         int16
}

// newRecallCache has a few entries for each A-neuron, so that the keys in use seldom collide.
func newRecallCache(actions int) recallCache {
	size := bits.Len(uint(4 * actions))
	return recallCache{make([]cacheEntry, 1<<size), 64 - size}
}

// cacheKey spells out the neurons and their ties. An A-neuron's number is below 2^15.
func cacheKey(firing []ranked) (key uint64) {
	for i, a := range firing {
		key = key<<16 | uint64(a.neuron+1)<<1
		if i > 0 && a.score == firing[i-1].score {
			key++
		}
	}
	return key
}

// recollect gives what recallOutcome would.
func (n *Network) recollect(firing []ranked) recollection {
	if len(firing) == 0 || len(firing) > mostCachedNeurons {
		return n.recallOutcome(firing)
	}
	const scatter = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio
	key := cacheKey(firing)
	e := &n.cache.entries[key*scatter>>n.cache.shift]
	if e.key == key && n.stillHolds(e, firing[:e.fired]) {
		e.featureEdits = n.features.edits
		return recollection{e.features[:e.featureCount], int(e.fired), int(e.failureRank)}
	}
	r := n.recallOutcome(firing)
	if len(r.features) <= mostCachedFeatures {
		e.key, e.outcomeEdits, e.featureEdits = key, n.outcomes.edits, n.features.edits
		e.featureCount, e.fired, e.failureRank = uint16(copy(e.features[:], r.features)), uint16(r.fired), int16(r.failureRank)
	}
	return r
}

// stillHolds tells whether learning has left alone all the links that the spikes of these A-neurons can cross.
func (n *Network) stillHolds(e *cacheEntry, fired []ranked) bool {
	for _, a := range fired {
		if n.outcomes.editedAt[a.neuron] > e.outcomeEdits {
			return false
		}
	}
	if n.features.edits == e.featureEdits {
		return true
	}
	edited := func(l link) bool {
		return int(l.source) != n.failure() && n.features.editedAt[l.source] > e.featureEdits
	}
	for _, a := range fired {
		if slices.ContainsFunc(n.outcomes.strong.of(a.neuron), edited) {
			return false
		}
	}
	return true
}
