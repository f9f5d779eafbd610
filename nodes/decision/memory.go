package decision

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// No other handler runs during a search, so it is cut into turns. These two
// together bound how long the node is deaf.
const (
	turnLength  = 250 * time.Millisecond
	callTimeout = time.Second
)

const troubleInterval = 5 * time.Second

var errTurnOver = errors.New("the search has used up its turn")

// remoteMemory is the memory as a snnagent.Predictor. The situation message
// answers for the present, and the predict service for what is imagined.
//
// Answers are kept until the next step, as the memory learns nothing before
// then. So a search that was cut short gets further each time it starts again.
type remoteMemory struct {
	n           *node.Node
	present     *msgs.Situation
	predictions []snnagent.Prediction // from the present
	answers     map[string][]snnagent.Prediction
	turnEnd     time.Time // zero until the turn's first call
}

// moveTo makes a situation the present one, unless it is malformed.
func (m *remoteMemory) moveTo(s *msgs.Situation) error {
	if len(s.Predictions) == 0 {
		return errors.New("it has no predictions")
	}
	predictions, err := readPredictions(s.Predictions)
	if err == nil {
		m.present, m.predictions, m.answers = s, predictions, nil
	}
	return err
}

func (m *remoteMemory) beginTurn() { m.turnEnd = time.Time{} }

// PredictAll implements snnagent.Predictor.
func (m *remoteMemory) PredictAll(situation []string, _ []snnagent.Prediction) ([]snnagent.Prediction, error) {
	if slices.Equal(situation, m.present.Features) {
		return m.predictions, nil
	}
	if m.answers == nil {
		m.answers = map[string][]snnagent.Prediction{label.Key(m.present.Features): m.predictions}
	}
	key := label.Key(situation)
	if predictions, known := m.answers[key]; known {
		return predictions, nil
	}
	predictions, err := m.ask(situation)
	if err == nil {
		m.answers[key] = predictions
	}
	return predictions, err
}

func (m *remoteMemory) ask(situation []string) ([]snnagent.Prediction, error) {
	if now := time.Now(); m.turnEnd.IsZero() {
		m.turnEnd = now.Add(turnLength)
	} else if now.After(m.turnEnd) {
		return nil, errTurnOver
	}
	var response msgs.PredictResponse
	if err := m.n.Call(protocol.Predict, &msgs.PredictRequest{Features: slices.Clone(situation)}, &response, callTimeout); err != nil {
		return nil, err
	}
	predictions, err := readPredictions(response.Predictions)
	if !response.Success {
		err = errors.New(response.Message)
	}
	if err != nil { // to ask again would not help
		m.n.LogEvery(troubleInterval).Warn("plans leave out a situation that the memory cannot predict from", "cause", err)
		return nil, nil
	}
	return predictions, nil
}

// presentMessage returns the present prediction for an activity, as it came.
func (m *remoteMemory) presentMessage(activity string) msgs.Prediction {
	if i := slices.IndexFunc(m.predictions, func(p snnagent.Prediction) bool { return p.Activity == activity }); i >= 0 {
		return m.present.Predictions[i]
	}
	return msgs.Prediction{MotorFeatures: []string{activity}} // the memory has restarted with other activities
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
