package decision

import (
	"cmp"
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

// No other handler runs during a search, so it is cut into turns. The first two
// bound how long the node is deaf, unless one call of imagine needs longer.
const (
	turnLength     = 250 * time.Millisecond
	callTimeout    = time.Second
	longestTimeout = 8 * time.Second
)

const troubleInterval = 5 * time.Second

// The sizes of a batch of predictions. They bear on speed alone: what a batch lacks is asked for next.
const (
	// firstBatch is what a search by predictions holds, unless the policy gives a limit.
	firstBatch = 256
	leastBatch = 32
)

var errTurnOver = errors.New("the search has used up its turn")

// remoteMemory is the memory node as a snnagent.Imaginer. The situation message
// answers for the present, and services for what lies ahead.
//
// Predictions are kept until the next step, as the memory learns nothing before
// then. So a search that was cut short gets further each time it starts again.
type remoteMemory struct {
	n *node.Node
	// full is false for a memory node that serves only predict.
	full           bool
	imagineTimeout time.Duration
	// unimagined means that the last search had to go by predictions alone.
	unimagined bool

	present     *msgs.Situation
	predictions []snnagent.Prediction // from the present
	answers     map[string][]snnagent.Prediction
	answered    [][]string // their situations, in order

	search  snnagent.Query // its goal, what it avoids and its limit
	turnEnd time.Time      // zero until the turn's first call
}

// moveTo makes a situation the present one, unless it is malformed.
func (m *remoteMemory) moveTo(s *msgs.Situation) error {
	if len(s.Predictions) == 0 {
		return errors.New("it has no predictions")
	}
	predictions, err := readPredictions(s.Predictions)
	if err == nil {
		m.present, m.predictions, m.answers, m.answered = s, predictions, nil, nil
	}
	return err
}

func (m *remoteMemory) beginTurn(policy snnagent.Policy, goal []string) {
	m.search, m.turnEnd = snnagent.Query{Goal: goal, Avoid: policy.Avoid, Limit: policy.SearchLimit}, time.Time{}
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
	if m.answers == nil {
		m.answers = map[string][]snnagent.Prediction{}
		m.keep(m.present.Features, m.predictions)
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
	if m.full {
		if err := m.askAhead(situation); err != nil {
			return nil, err
		}
	}
	if _, known := m.answers[key]; !known { // predict also says why a batch has left it out
		if err := m.ask(situation); err != nil {
			return nil, err
		}
	}
	return m.answers[key], nil
}

func (m *remoteMemory) keep(situation []string, predictions []snnagent.Prediction) {
	m.answers[label.Key(situation)], m.answered = predictions, append(m.answered, situation)
}

// askAhead asks about a situation, and about those that the search will want after it.
func (m *remoteMemory) askAhead(situation []string) error {
	limit := max(cmp.Or(m.search.Limit, firstBatch)-len(m.answered), leastBatch)
	var starts, known protocol.Packer
	starts.Add(situation)
	met := map[string]bool{label.Key(situation): true}
	for _, answered := range m.answered {
		known.Add(answered)
		for _, p := range m.answers[label.Key(answered)] {
			key := label.Key(p.Features)
			if _, isKnown := m.answers[key]; len(met) < limit && len(p.Features) > 0 && !isKnown && !met[key] {
				met[key] = true
				starts.Add(p.Features)
			}
		}
	}
	request := &msgs.PredictAheadRequest{
		Starts: starts.FeatureSets, Known: known.FeatureSets, Goal: m.search.Goal, Avoid: m.search.Avoid, Limit: uint32(limit),
	}
	var response msgs.PredictAheadResponse
	if err := m.n.Call(protocol.PredictAhead, request, &response, callTimeout); err != nil {
		return err
	}
	situations, predictions, err := protocol.ReadBatch(&response)
	if !response.Success {
		err = errors.New(response.Message)
	}
	if err != nil {
		m.n.LogEvery(troubleInterval).Warn("the search is slow, as "+protocol.PredictAhead+" gives no answer that it can use", "cause", err)
		return nil
	}
	for i := range situations {
		m.keep(situations[i], predictions[i])
	}
	return nil
}

func (m *remoteMemory) ask(situation []string) error {
	situation = slices.Clone(situation)
	var response msgs.PredictResponse
	if err := m.n.Call(protocol.Predict, &msgs.PredictRequest{Features: situation}, &response, callTimeout); err != nil {
		return err
	}
	predictions, err := readPredictions(response.Predictions)
	if !response.Success {
		predictions, err = nil, errors.New(response.Message)
	}
	if err != nil { // to ask again would not help
		m.n.LogEvery(troubleInterval).Warn("plans leave out a situation that the memory cannot predict from", "cause", err)
	}
	m.keep(situation, predictions)
	return nil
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
