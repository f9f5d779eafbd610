package network

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Modeller is a [Network] whose knowledge is a model of laws with chances, which can be planned with.
// Of its further methods, only BeginEpisode changes anything.
//
// A question or a reading may end with numbers beyond the L-neurons, for labels that the memory does not hold. They are in
// no answer. But they may be new values of a state variable, so the one that seems to be missing is then not filled in.
type Modeller interface {
	Network
	// BeginEpisode says that the next experience does not follow on the last.
	BeginEpisode()
	// Model returns the laws, for reading. It is always the same value, which learning changes.
	Model() *law.Model

	// Locate is a step of a Bayes filter. It returns the states that the agent may be in, the likeliest first, given
	// a reading and where its last move should have led, if that is known. They are valid until the next call.
	Locate(reading set.Set, expected []Belief) []Belief
	// Rates gives the chances that the sensors miss a label, and that they see it falsely. Both are 0 for a sound one.
	Rates(label set.Label) (missed, spurious float64)
	// IsAside tells whether a label comes and goes with no cause, so that no law predicts it and no state has it,
	// unless it is a condition. If so, lasts tells whether it mostly stays as it is from one step to the next.
	IsAside(label set.Label) (aside, lasts bool)
	// KeepsTheRest tells whether an activity is expected to leave labels that the memory does not hold as they are.
	KeepsTheRest(activity int) bool

	// Tried counts the stored tries of an activity in one whole situation, given its key, and the steps since the last.
	Tried(situation set.Key, activity int) (tries, idle int)
	// Coverage counts the first few situations in which an activity was tried with the least tried of some labels.
	Coverage(situation set.Set, activity int) int
}

// Belief is a state and its chance.
type Belief struct {
	law.State
	Chance float64
}

// Familiarity is 0 for a move that was never tried in its situation, and nears 1 if it was tried often and lately.
func Familiarity(tries, idle int) float64 {
	const (
		// habit is the number of tries beyond which a move gets no more familiar.
		habit = 16
		// fading is the idle time at which a move is half as familiar as when it was fresh.
		fading = 1024
	)
	tries = min(tries, habit)
	return float64(tries*fading) / (float64(tries+1) * float64(fading+idle))
}
