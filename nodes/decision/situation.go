package decision

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// situation is a message that has been checked. It never changes, so a search may share it.
type situation struct {
	*msgs.Situation // nil before the first
	predictions     []snnagent.Prediction
}

func readSituation(s *msgs.Situation) (situation, error) {
	predictions, err := readPredictions(s.Predictions)
	return situation{s, predictions}, err
}

func (s situation) features() []string {
	if s.Situation == nil {
		return nil
	}
	return s.Features
}

// listsAll tells whether it predicts every activity. With objects it
// predicts some or none, and a ground activity has its declared name among its features.
func (s situation) listsAll() bool {
	return len(s.predictions) > 0 &&
		!slices.ContainsFunc(s.Predictions, func(p msgs.Prediction) bool { return label.WithObjects(p.MotorFeatures) })
}

func (s situation) activityNames() (names []string) {
	for _, p := range s.predictions {
		names = append(names, p.Activity)
	}
	return names
}

// motorFeatures gives an activity's name and its shared features.
func (s situation) motorFeatures(activity string) []string {
	if i := slices.IndexFunc(s.predictions, func(p snnagent.Prediction) bool { return p.Activity == activity }); i >= 0 {
		return s.Predictions[i].MotorFeatures
	}
	return []string{activity} // the memory has restarted with other activities
}

func readPredictions(messages []msgs.Prediction) ([]snnagent.Prediction, error) {
	predictions := make([]snnagent.Prediction, len(messages))
	for i := range messages {
		var err error
		predictions[i], err = protocol.Prediction(&messages[i])
		if err != nil {
			return nil, err
		}
		if err := label.Check(predictions[i].Activity); err != nil {
			return nil, fmt.Errorf("a prediction's activity: %w", err)
		}
	}
	return predictions, nil
}
