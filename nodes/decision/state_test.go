package decision

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryTransitionOfAGoal(t *testing.T) {
	from := [...]goalState{initial, initialHeld, given, serving, held}
	assert.Len(t, transitions, len(from))
	for event, to := range [...][len(from)]goalState{
		prevailed:      {given, held, given, serving, held},
		set:            {given, given, given, given, given},
		accepted:       {serving, serving, serving, serving, serving},
		ended:          {initial, initialHeld, given, given, held},
		endedAndHeld:   {initialHeld, initialHeld, held, held, held},
		clearedAndHeld: {held, held, held, held, held},
		released:       {initial, initial, given, serving, given},
	} {
		for i := range from {
			g := goal{state: from[i]}
			g.on(goalEvent(event))
			assert.Equal(t, to[i], g.state, "event %d in state %d", event, from[i])
		}
	}
}

func TestWhatEachStateOfAGoalAllows(t *testing.T) {
	for state, want := range map[goalState]struct{ holds, wasGiven bool }{
		initial: {}, initialHeld: {holds: true}, given: {wasGiven: true}, serving: {wasGiven: true}, held: {true, true},
	} {
		assert.Equal(t, want.holds, state.holds(), "state %d", state)
		assert.Equal(t, want.wasGiven, state.wasGiven(), "state %d", state)
	}
}
