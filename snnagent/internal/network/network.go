// Package network is what the memory asks of a learning rule. At this level
// features, activities and neurons are numbers; the memory owns their names.
package network

import "math/bits"

// Network is two layers of concept neurons and their plasticity.
//
// A situation is a sorted list of L-neurons without repeats. Only Learn,
// Forget and Restore change what the network knows.
type Network interface {
	// Predict returns an outcome that is valid until the next call of any method.
	Predict(situation []int, activity int) *Outcome
	// Complete returns the likeliest whole situation that has some features. It is valid as long as an outcome.
	Complete(features []int) []Expected
	Learn(Experience)
	// Forget frees an L-neuron for another label: nothing may recall its old meaning.
	Forget(feature int)
	// SetGroups gives the exclusive groups of an L-neuron's new label. They are not part of State.
	SetGroups(feature int, groups Groups)

	// Concepts and Laws read out one entry for each neuron that holds one.
	Concepts() []Concept
	Laws() []Law
	// Explain reads out the neurons behind a prediction, the most influential first.
	Explain(situation []int, activity int) []Law
	// Ages gives each neuron's steps since its last spike, or 0 if it is unused.
	Ages() (objects, actions []int)

	// State is all that has been learned, and the random state, ready for encoding/json.
	State() any
	// Restore loads a State into a new network of the same shape. It trusts nothing in it.
	Restore(decode func(state any) error) error
	// Inherit gives a new network all that one of the same rule and no larger knows, given the new number of each of that one's
	// M-neurons. The activities keep theirs. After an error the old one is as it was, and else it must not be used again.
	Inherit(old Network, motors []int) error
}

// Shape is the size of the layers, and the wiring that is not learned.
type Shape struct {
	Features      int // |L|
	MotorFeatures int // |M|
	Objects       int // |O|
	Actions       int // |A|
	// Activities lists the sorted M-neurons of each motor activity. The first is its own.
	Activities [][]int
}

// Groups is a set of exclusive groups, a bit each.
type Groups uint64

// First returns the lowest of the groups.
func (g Groups) First() int { return bits.TrailingZeros64(uint64(g)) }

// MaxGroups is how many groups fit in [Groups].
const MaxGroups = 64

// Experience is one step.
type Experience struct {
	Before   []int
	Activity int
	Failed   bool
	After    []int // empty if Failed
}

// Outcome is a prediction: Failure, or the features on arrival.
type Outcome struct {
	Fails             bool
	FailureConfidence float64
	Features          []Expected
	Familiarity       float64 // from 0 to 1
	// Chance is that of all of it, or 0 if the rule knows no chances.
	Chance float64
	// KeepsTheRest means that labels which have no L-neuron are expected to stay.
	KeepsTheRest bool
}

// Expected is a predicted feature.
type Expected struct {
	Feature    int
	Confidence float64
}

// Concept is what one O-neuron stands for.
type Concept struct {
	Neuron   int
	Features []int
	Weights  []float64 // each feature's share, from 0 to 1
	Strength float64   // from 0 to 1
}

// Law is what one A-neuron stands for.
type Law struct {
	Neuron  int
	Premise []int
	Unless  []int // features that must be absent
	Exact   bool  // the premise must be the whole situation
	Motor   []int
	Fails   bool
	Outcome []int
	Removes []int // features that it takes away
	// Derived means that the outcome follows from the premise after any change. There is then no Motor.
	Derived bool
	// Variant counts from 1 the look-alike places that an exact law may be confined to.
	Variant int
	// Held of Tried is how often it has come true, if the rule counts that.
	Held, Tried int
	// Told counts from 1 the laws that were told, or is 0.
	Told     int
	Strength float64 // from 0 to 1
}
