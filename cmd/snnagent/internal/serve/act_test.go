package serve

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

const toTheGarden = `{"op":"act","situation":["hall"],"goal":["garden"]}`

func TestPlanSaysWhatItWouldDoAndChangesNothing(t *testing.T) {
	a := newAgent(t)
	before := state(t, a)
	const plan = `{"op":"plan","situation":["hall"],`
	want(t, a, plan+`"goal":["garden"]}`, `{"found":true,"activities":["left","left"],"chance":`)
	want(t, a, plan+`"goal":["garden"],"avoid":["hot"]}`, `"activities":["right","right","right"]`)
	want(t, a, plan+`"goal":["hall"]}`, `{"found":true,"activities":[],"chance":1}`)
	want(t, a, plan+`"goal":["gardn"]}`, `{"found":false,"why":"no way is known to the goal [gardn]","warnings":["the memory does not know`)
	assert.Equal(t, before, state(t, a))

	want(t, a, `{"op":"set","never":["[hall] + left"],"goal_moves":2}`, `{}`)
	want(t, a, plan+`"goal":["garden"]}`, `"activities":["right","right","right"]`)
	want(t, a, plan+`"goal":["garden"]}`, `would give up on the way, as goal_moves is 2`)
	a.policy.SearchLimit = 1
	want(t, a, plan+`"goal":["garden"]}`, `{"found":false,"why":"the search for the goal [garden] was cut short`)
}

func TestWithoutExplorationActWaitsAndSaysWhy(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"act","situation":["hall"],"goal":["attic"]}`, `"mode":"exploration"`)
	want(t, a, `{"op":"set","explore":false}`, `{}`)
	const waiting = `{"activity":null,"mode":"waiting","why":`
	want(t, a, `{"op":"act","situation":["hall"],"goal":["attic"]}`, waiting+`"no way is known to the goal [attic]"}`)
	want(t, a, `{"op":"act","situation":["hall"]}`, waiting+`"there is no goal, and explore is false"}`)
	want(t, a, `{"op":"episode"}`, `{}`)
	want(t, a, toTheGarden, `{"activity":"left","mode":"planning"}`)
	want(t, a, `{"op":"act","situation":["kitchen","hot"],"goal":["garden"]}`, `{"activity":"left","mode":"planning"}`)
	want(t, a, `{"op":"act","situation":["garden"],"goal":["garden"]}`, waiting+`"the goal holds"}`)
}

func TestGuardsStayUntilTheyAreSetAgain(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"set","never":["[hall] + left","[hto] + right"]}`, `{}`)
	want(t, a, `{"op":"set","explore":false}`, `{}`)
	want(t, a, toTheGarden, `{"activity":"right","mode":"planning","warnings":["for never, the memory does not know \"hto\"`)
	want(t, a, `{"op":"set","explore":true,"never":["[] + left","[] + right"]}`, `{}`)
	want(t, a, toTheGarden, `{"activity":null,"mode":"waiting","why":"the guards forbid every move"}`)
	want(t, a, `{"op":"set","never":[]}`, `{}`)
	want(t, a, `{"op":"episode"}`, `{}`)
	want(t, a, toTheGarden, `{"activity":"left","mode":"planning"}`)
}

func TestAGoalThatWasGivenUpGetsNoMoveUntilTheNextEpisode(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"set","goal_moves":2}`, `{}`)
	for range 2 {
		for _, answer := range []string{`{"activity":"`, `{"activity":"`, `"why":"gave up the goal [garden], as goal_moves is 2"`, `{"activity":null`} {
			want(t, a, toTheGarden, answer)
		}
		want(t, a, `{"op":"episode"}`, `{}`)
	}
}

func TestAToldLawEndsAWaitIsCorrectedAndCanBeForgotten(t *testing.T) {
	a := newAgent(t)
	const act = `{"op":"act","situation":["yard","key"],"goal":["shed"]}`
	want(t, a, `{"op":"set","explore":false}`, `{}`)
	want(t, a, act, `"mode":"waiting"`)
	want(t, a, `{"op":"tell","law":"[yard] + right -> [shed, not yard]"}`, `{}`)
	want(t, a, act, `{"activity":"right","mode":"planning"}`)
	want(t, a, `{"op":"diff"}`, `{"departures":[]}`)
	for range 6 {
		want(t, a, `{"op":"learn","before":["yard","key"],"activity":"right","after":["shed","key"]}`, `{}`)
		want(t, a, `{"op":"learn","before":["yard"],"activity":"right","failed":true}`, `{}`)
	}
	want(t, a, `{"op":"diff"}`, `"kind":"needs_more","item":"key","count":6,"of":6,"text":"`)
	want(t, a, `{"op":"forget","activity":"right"}`, `{}`)
	want(t, a, act, `"mode":"waiting"`)
}
