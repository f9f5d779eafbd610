package protocol

import (
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// peer answers every query with one outlook, as another program's memory node might.
type peer struct{ outlook []snnagent.Imagined }

func (p peer) PredictAll([]string, []snnagent.Prediction) ([]snnagent.Prediction, error) {
	return []snnagent.Prediction{{Activity: "N"}, {Activity: "S"}}, nil
}

func (p peer) Imagine(snnagent.Query, []snnagent.Imagined) ([]snnagent.Imagined, error) {
	return p.outlook, nil
}

func FuzzAnyOutlookIsRefusedOrGivesAMove(f *testing.F) {
	to := func(situation int) snnagent.Prospect {
		return snnagent.Prospect{Failure: 0.25, Branches: []snnagent.Branch{{To: situation, Chance: 0.5}, {To: 0, Chance: 0.25}}}
	}
	seed, err := cdr.Append(nil, ImagineResponse([]snnagent.Imagined{
		{ID: 1, Features: []string{"start"}, Chance: 0.75, Moves: []snnagent.Prospect{to(1), to(3)}},
		{ID: 2, Features: []string{"hall"}, Chance: 0.25, Moves: []snnagent.Prospect{to(2), to(1)}},
		{ID: 3, Features: []string{"goal"}},
		{ID: 4, Features: []string{"KO"}},
	}))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		var message msgs.ImagineResponse
		if cdr.Unmarshal(data, &message) != nil {
			return
		}
		outlook, err := Outlook(&message)
		if err != nil {
			return
		}
		decider, _ := snnagent.NewDecider(snnagent.DefaultPolicy(), 1)
		_ = decider.SetGoal("goal")
		for step := range uint64(3) { // later steps weigh the recent past
			choice, err := decider.Choose(step+1, []string{"start"}, peer{outlook})
			if err != nil {
				return
			}
			if !slices.Contains([]string{"N", "S"}, choice.Prediction.Activity) {
				t.Fatalf("it chose %+v", choice)
			}
		}
	})
}
