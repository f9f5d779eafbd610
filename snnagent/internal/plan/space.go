package plan

// Space is what a planner searches. It numbers the states that it meets from 0. What a method
// returns is valid until its next call.
type Space interface {
	// ID is a name that a state keeps from one search to the next, as its number does not.
	ID(state int) uint64
	// Judge tells whether the goal holds in a state, and whether anything does that is avoided.
	Judge(state int) (goal, harmful bool)
	// HasBeenLeft tells whether anything has been tried in a state.
	HasBeenLeft(state int) bool
	// Activities lists, in order, those that a plan may use in a state. It can leave out any that change nothing.
	Activities(state int) []int
	// Move says what an activity leads to. The caller may change the result.
	Move(state, activity int) *Move
	// Work counts what the space and its heuristic have done, in steps of some nanoseconds. It is a clock that
	// reads the same on every machine.
	Work() int
}

// Move is what is expected of one activity in one state.
type Move struct {
	// Failure is its chance. Any that it and the outcomes leave is of ends that are not known, which are worth nothing.
	Failure float64
	// Risk is the part of that rest which is feared to be harmful.
	Risk     float64
	Outcomes []Branch
	// Cases counts the situations that bear out the least proven of its laws, or with no law, that nothing happens.
	Cases int
	// Tries counts those in this very situation, and Idle the steps since the last.
	Tries, Idle int
}

// Unproven is 1 for a move of which nothing is known, and less the better its laws are proven.
func (m *Move) Unproven() float64 { return 1 / float64(1+max(m.Cases, 0)) }

// IsWorthFollowing is false for a rare outcome in which nothing has been tried. Rare outcomes are
// where faults that were taken for true end up, and they lead to ever stranger situations.
func IsWorthFollowing(space Space, from int, m *Move, outcome Branch) bool {
	const rare = 0.08 // of the tries that lead anywhere
	leaving := 0.0
	for _, o := range m.Outcomes {
		if o.State != from {
			leaving += o.Chance
		}
	}
	return outcome.Chance > rare*leaving || space.HasBeenLeft(outcome.State)
}

// Branch is a state and its chance.
type Branch struct {
	State  int
	Chance float64
}

// Heuristic says how far the states of a space are from the goal.
type Heuristic interface {
	// Aim comes before the others in each search. It returns false if no path can lead from a state to the goal.
	Aim(state int, costs []float64) bool
	// Bound is cheap, and at most the cost of any path from a state. It is infinite if there is none.
	Bound(state int) float64
	// Estimate is a better guess, which may be too great. It is the number of moves, or if weighed their cost.
	// The preferred activities are those that seem to lead on, in order.
	Estimate(state int, weighed bool) (distance float64, preferred []int)
}

// Task is what a planner is asked.
type Task struct {
	Space Space
	// Heuristic may be nil.
	Heuristic Heuristic
	// Starts are the states that the agent may be in, the likeliest first.
	Starts []Branch
	// Costs has that of each activity, as a share of the greatest.
	Costs []float64
	// Limit is the most states to expand, or 0 to go by the work alone.
	Limit int
	// Brief allows far less work, as for a search that has just failed and will be made at each step.
	Brief bool
	// Long allows three times the work, unless the search is brief.
	Long bool
}

// Add gives an outcome more chance.
func (m *Move) Add(b Branch) {
	for i := range m.Outcomes {
		if m.Outcomes[i].State == b.State {
			m.Outcomes[i].Chance += b.Chance
			return
		}
	}
	m.Outcomes = append(m.Outcomes, b)
}
