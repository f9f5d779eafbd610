package network

// Imaginer is a [Network] that knows the chance of every outcome, and can follow them many moves ahead.
type Imaginer interface {
	Network
	// BeginEpisode says that the next experience does not follow on the last.
	BeginEpisode()
	// NewImagination returns working space for one caller. It grows with what is imagined.
	NewImagination() Imagination
}

// Imagination numbers the states that it meets from 0. A state is a situation, and which of the
// places that look like it is meant. What a method returns is valid until its next call.
type Imagination interface {
	// Begin forgets all states, and returns those that the agent may be in. They are the first.
	Begin(reading []int, expected []Expectation) []Branch
	// Next returns a state that is worth following and has not been, or -1.
	Next() int
	// Count is the number of states.
	Count() int
	// State returns a name that a state keeps, its features, and its variant or 0.
	State(state int) (id uint64, features []int, variant int)
	// Move follows an activity from a state. It leaves out new states once there are limit.
	Move(state, activity, limit int) *Move
}

// Expectation is a state that the last move may have led to.
type Expectation struct {
	Features []int
	Variant  int
	Chance   float64
}

// Branch is a state and its chance.
type Branch struct {
	State  int
	Chance float64
}

// Move is what an activity leads to from a state.
type Move struct {
	Failure  float64 // its chance
	Branches []Branch
	// Cases counts the situations that bear out the least proven of its laws, or with no law, that nothing happens.
	Cases int
	// Tries counts those in this very situation, up to some limit, and Idle the steps since the last.
	Tries, Idle int
}
