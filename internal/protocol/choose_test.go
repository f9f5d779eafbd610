package protocol

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// lane has one move, which makes a label one longer. It counts the questions.
type lane struct{ asked int }

func (l *lane) PredictAll(situation []string, _ []snnagent.Prediction) ([]snnagent.Prediction, error) {
	l.asked++
	return []snnagent.Prediction{{Activity: "on", Features: []string{situation[0] + "x"}, Confidences: []float64{1}}}, nil
}

func nameAlone(activity string) []string { return []string{activity} }

func TestAChooserSearchesOnlyWhenARequestCallsForIt(t *testing.T) {
	next := func(r *msgs.ChooseRequest) { r.Step, r.Situation = 2, []string{"xx"} }
	for name, c := range map[string]struct {
		change       func(*msgs.ChooseRequest)
		moves, asked int
	}{
		"a repeat":      {func(*msgs.ChooseRequest) {}, 3, 0},
		"the next step": {next, 2, 1},
		"a policy":      {func(r *msgs.ChooseRequest) { next(r); r.Policy = `{"exploration_share": 1}` }, 2, 1},
		"an episode":    {func(r *msgs.ChooseRequest) { next(r); r.Episode++ }, 2, 3},
		"a run":         {func(r *msgs.ChooseRequest) { next(r); r.Run++ }, 2, 3},
		"a seed":        {func(r *msgs.ChooseRequest) { next(r); r.Seed++ }, 2, 3},
		"a serial":      {func(r *msgs.ChooseRequest) { next(r); r.GoalSerial++ }, 2, 3},
		"another goal":  {func(r *msgs.ChooseRequest) { next(r); r.Goal = []string{"xxx"} }, 1, 2},
	} {
		var chooser Chooser
		first := msgs.ChooseRequest{Run: 1, Step: 1, Situation: []string{"x"}, Goal: []string{"xxxx"}}
		_, err := chooser.Choose(&first, &lane{}, nameAlone)
		require.NoError(t, err)
		second, memory := first, &lane{}
		c.change(&second)
		response, err := chooser.Choose(&second, memory, nameAlone)
		require.NoError(t, err)
		assert.Len(t, response.Moves, c.moves, name)
		// One question is about the present. Any more are a search.
		assert.Equal(t, min(c.asked, 2), min(memory.asked, 2), name)
	}
}

func TestAChooserRefusesABadRequestAndGoesOn(t *testing.T) {
	var chooser Chooser
	for cause, request := range map[string]msgs.ChooseRequest{
		`unknown field "avod"`:   {Policy: `{"avod": ["KO"]}`},
		"follows its end":        {Policy: `{} {}`},
		"the policy: unexpected": {Policy: `{`},
		"search_limit: -1":       {Policy: `{"search_limit": -1}`},
		"goal: a label is empty": {Goal: []string{""}},
	} {
		for range 2 {
			_, err := chooser.Choose(&request, &lane{}, nameAlone)
			require.ErrorContains(t, err, cause)
		}
		response, err := chooser.Choose(&msgs.ChooseRequest{Step: 1, Situation: []string{"x"}, Goal: []string{"xx"}}, &lane{}, nameAlone)
		require.NoError(t, err)
		assert.Equal(t, "following", response.Status)
	}
}

func TestAChooserNamesAKnownWayThatKeepsFailing(t *testing.T) {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities = snnagent.Evidence, []snnagent.Activity{{Name: "open(?)"}}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	require.NoError(t, memory.Tell("[shut(?x)] + open(?x) -> [not shut(?x)]"))
	for goal, want := range map[string]string{
		"not shut(door)": "the known way to the goal [not shut(door)], which begins with open(door), has not worked of late",
		"lit(door)":      "",
	} {
		var chooser Chooser
		response := &msgs.ChooseResponse{}
		for step := uint64(1); response.Mode != string(snnagent.Waiting); step++ {
			require.Less(t, step, uint64(10))
			request := &msgs.ChooseRequest{Run: 1, Step: step, Policy: `{"no_exploration": true}`, Situation: []string{"shut(door)"}, Goal: []string{goal}}
			response, err = chooser.Choose(request, memory, nameAlone)
			require.NoError(t, err)
		}
		assert.Equal(t, want, response.Message)
	}
}
