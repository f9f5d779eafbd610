package sense

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// Ballot is one source's vote on the features of an observation. The zero Ballot is empty.
type Ballot struct {
	readings int
	votes    map[string]int
}

// Add counts a reading. A feature that it has several times gets one vote.
func (b *Ballot) Add(features []string) {
	if b.votes == nil {
		b.votes = map[string]int{}
	}
	b.readings++
	for _, feature := range label.Set(features) {
		b.votes[feature]++
	}
}

// Readings counts those added.
func (b *Ballot) Readings() int { return b.readings }

// Winners returns the features that more than a share of the readings had, sorted.
func (b *Ballot) Winners(share float64) (features []string) {
	for feature, votes := range b.votes {
		if float64(votes) > share*float64(b.readings) {
			features = append(features, feature)
		}
	}
	slices.Sort(features)
	return features
}
