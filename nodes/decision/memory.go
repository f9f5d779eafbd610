package decision

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// No other handler runs during a search in this node, so it is cut into turns. The first two
// bound how long the node is deaf, unless one call of imagine needs longer.
const (
	turnLength     = 250 * time.Millisecond
	callTimeout    = time.Second
	longestTimeout = 8 * time.Second
)

const troubleInterval = 5 * time.Second

var errTurnOver = errors.New("the search has used up its turn")

// remoteMemory is the memory node as a snnagent.Imaginer, for a decider in this node. The
// situation message answers for the present, which is all that a step with no search needs.
// The services are asked only if the memory node has no planner of its own.
//
// Predictions are kept until the next step, as the memory learns nothing before
// then. So a search gets further with each turn.
type remoteMemory struct {
	n       *node.Node
	chooser protocol.Chooser
	// full is false for a memory node that serves only predict.
	full           bool
	imagineTimeout time.Duration
	// unimagined means that the last search had to go by predictions alone.
	unimagined bool

	present     *msgs.Situation
	predictions []snnagent.Prediction // from the present
	answers     map[string][]snnagent.Prediction

	turnEnd time.Time // zero until the turn's first call
}

// moveTo makes a situation the present one, unless it is malformed.
func (m *remoteMemory) moveTo(s *msgs.Situation) error {
	predictions, err := readPredictions(s.Predictions)
	if err == nil {
		m.present, m.predictions = s, predictions
		clear(m.answers)
	}
	return err
}

// listsAll tells whether the present situation predicts every activity. With objects it
// predicts some or none, and a ground activity has its declared name among its features.
func (m *remoteMemory) listsAll() bool {
	return len(m.predictions) > 0 &&
		!slices.ContainsFunc(m.present.Predictions, func(p msgs.Prediction) bool { return label.WithObjects(p.MotorFeatures) })
}

func (m *remoteMemory) activityNames() (names []string) {
	for _, p := range m.predictions {
		names = append(names, p.Activity)
	}
	return names
}

// choose decides in this node, for one turn.
func (m *remoteMemory) choose(request *msgs.ChooseRequest) (*msgs.ChooseResponse, error) {
	m.turnEnd = time.Time{}
	return m.chooser.Choose(request, m, m.motorFeatures)
}

// Imagine implements snnagent.Imaginer.
func (m *remoteMemory) Imagine(query snnagent.Query, _ []snnagent.Imagined) ([]snnagent.Imagined, error) {
	if !m.full {
		m.unimagined = true
		return nil, nil
	}
	var response msgs.ImagineResponse
	start, timeout := time.Now(), max(m.imagineTimeout, callTimeout)
	err := m.n.Call(protocol.Imagine, protocol.ImagineRequest(query), &response, timeout)
	// The answer cannot come in parts, so a memory that is slow, and not gone, gets more time.
	m.imagineTimeout = min(2*time.Since(start), longestTimeout)
	if errors.Is(err, transport.ErrTimeout) && !protocol.HasFullMemoryNode(m.n) {
		m.imagineTimeout = 0
	}
	if err != nil {
		return nil, err
	}
	outlook, err := protocol.Outlook(&response)
	if !response.Success {
		err = errors.New(response.Message)
	}
	if err != nil {
		return nil, fmt.Errorf("the answer of %s: %w", protocol.Imagine, err)
	}
	m.unimagined = len(outlook) == 0
	return outlook, nil
}

// PredictAll implements snnagent.Predictor.
func (m *remoteMemory) PredictAll(situation []string, _ []snnagent.Prediction) ([]snnagent.Prediction, error) {
	if slices.Equal(situation, m.present.Features) {
		return m.predictions, nil
	}
	if len(m.answers) == 0 {
		m.answers[label.Key(m.present.Features)] = m.predictions
	}
	key := label.Key(situation)
	if predictions, known := m.answers[key]; known {
		return predictions, nil
	}
	if now := time.Now(); m.turnEnd.IsZero() {
		m.turnEnd = now.Add(turnLength)
	} else if now.After(m.turnEnd) {
		return nil, errTurnOver
	}
	predictions, err := m.ask(situation)
	if err == nil {
		m.answers[key] = predictions
	}
	return predictions, err
}

func (m *remoteMemory) ask(situation []string) ([]snnagent.Prediction, error) {
	var response msgs.PredictResponse
	if err := m.n.Call(protocol.Predict, &msgs.PredictRequest{Features: slices.Clone(situation)}, &response, callTimeout); err != nil {
		return nil, err
	}
	predictions, err := readPredictions(response.Predictions)
	if !response.Success {
		predictions, err = nil, errors.New(response.Message)
	}
	if err != nil { // to ask again would not help
		m.n.LogEvery(troubleInterval).Warn("plans leave out a situation that the memory cannot predict from", "cause", err)
	}
	return predictions, nil
}

// motorFeatures gives an activity's name and its shared features.
func (m *remoteMemory) motorFeatures(activity string) []string {
	if i := slices.IndexFunc(m.predictions, func(p snnagent.Prediction) bool { return p.Activity == activity }); i >= 0 {
		return m.present.Predictions[i].MotorFeatures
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
