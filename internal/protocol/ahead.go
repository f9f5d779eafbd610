package protocol

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Batch builds the answer of the service PredictAhead. Its zero value is empty.
type Batch struct {
	response             msgs.PredictAheadResponse
	situations, outcomes Packer
}

// Add copies the predictions of every activity from a situation.
func (b *Batch) Add(situation []string, predictions []snnagent.Prediction) {
	m := &b.response
	b.situations.Add(situation)
	m.Activities = m.Activities[:0]
	for i := range predictions {
		p := &predictions[i]
		b.outcomes.Add(p.Features)
		m.Activities, m.Fails = append(m.Activities, p.Activity), append(m.Fails, p.Fails)
		m.FailureConfidences, m.Familiarities = append(m.FailureConfidences, p.FailureConfidence), append(m.Familiarities, p.Familiarity)
		m.Confidences = append(m.Confidences, p.Confidences...)
	}
}

// Response ends the batch.
func (b *Batch) Response() *msgs.PredictAheadResponse {
	m := &b.response
	m.Success, m.Situations, m.Outcomes = true, b.situations.FeatureSets, b.outcomes.FeatureSets
	return m
}

// ReadBatch is the inverse of [Batch]: the situations, and the predictions from each.
func ReadBatch(m *msgs.PredictAheadResponse) (situations [][]string, predictions [][]snnagent.Prediction, err error) {
	situations, err = Unpack(&m.Situations)
	if err != nil {
		return nil, nil, err
	}
	outcomes, err := Unpack(&m.Outcomes)
	if err != nil {
		return nil, nil, err
	}
	if !allEqual(len(situations)*len(m.Activities), len(outcomes), len(m.Fails), len(m.FailureConfidences), len(m.Familiarities)) ||
		len(m.Confidences) != len(m.Outcomes.Features) {
		return nil, nil, errLengths
	}
	for _, activity := range m.Activities {
		if err := label.Check(activity); err != nil {
			return nil, nil, fmt.Errorf("an activity: %w", err)
		}
	}
	all, confidences := make([]snnagent.Prediction, len(outcomes)), m.Confidences
	for i, features := range outcomes {
		all[i] = snnagent.Prediction{
			Activity: m.Activities[i%len(m.Activities)], Fails: m.Fails[i], FailureConfidence: m.FailureConfidences[i],
			Features: features, Confidences: take(&confidences, len(features)), Familiarity: m.Familiarities[i],
		}
	}
	for range situations {
		predictions = append(predictions, take(&all, len(m.Activities)))
	}
	return situations, predictions, nil
}
