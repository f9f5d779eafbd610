package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// Prediction is what the memory expects of one motor activity: Failure, or some
// of the features on arrival. With neither, it has no idea.
type Prediction struct {
	Activity          string  `json:"activity"`
	Fails             bool    `json:"fails"`
	FailureConfidence float64 `json:"failure_confidence"`
	// Features has one confidence each. A confidence is positive, and greater is
	// surer. Under [Evidence] it is a chance.
	Features    []string  `json:"features"`
	Confidences []float64 `json:"confidences"`
	// Familiarity is 0 if the activity was never tried in this very situation, and
	// nears 1 if it was tried often and lately. The [Paper] rule always gives 0.
	Familiarity float64 `json:"familiarity"`
	// Chance is the chance that all of the prediction comes true. The [Paper] rule always gives 0.
	Chance float64 `json:"chance,omitempty"`
}

// Confidence returns the confidence in a feature, or 0 if it is not predicted.
func (p Prediction) Confidence(feature string) float64 {
	if i := slices.Index(p.Features, feature); i >= 0 && i < len(p.Confidences) {
		return p.Confidences[i]
	}
	return 0
}

// Predict says what an activity leads to. The situation may be partial. A label that the
// memory does not hold is no condition of any law; under [Evidence] it stays, if most labels do.
func (m *Memory) Predict(situation []string, activity string) (Prediction, error) {
	if m.objects != nil {
		s, move, err := m.objects.ReadMove(situation, activity)
		if err != nil {
			return Prediction{}, err
		}
		return m.predictMove(s, move), nil
	}
	neurons, unknown, index, err := m.encodeMove(situation, activity)
	if err != nil {
		return Prediction{}, err
	}
	prediction := Prediction{Features: []string{}, Confidences: []float64{}}
	m.predict(neurons, m.vocabulary.appendUnknown(nil, situation, unknown), index, &prediction)
	return prediction, nil
}

// PredictAll is [Memory.Predict] for every activity, in the order of the
// configuration. It overwrites reuse, an earlier result or nil, to spare allocation.
//
// Activities with objects are too many for that. It then gives a sample: some
// moves to which each law applies, or else any of its activity.
func (m *Memory) PredictAll(situation []string, reuse []Prediction) ([]Prediction, error) {
	if m.objects != nil {
		return m.predictSample(situation)
	}
	neurons, unknown, err := m.encodeQuestion(situation)
	if err != nil {
		return nil, err
	}
	count, strangers := len(m.config.Activities), m.vocabulary.appendUnknown(nil, situation, unknown)
	predictions := slices.Grow(reuse[:0], count)[:count]
	for activity := range predictions {
		m.predict(neurons, strangers, activity, &predictions[activity])
	}
	return predictions, nil
}

// encodeMove is [Memory.encodeQuestion] for one activity, whose number it gives too.
func (m *Memory) encodeMove(situation []string, activity string) (neurons []int, unknown, index int, err error) {
	if index, err = m.activity(activity); err == nil {
		neurons, unknown, err = m.encodeQuestion(situation)
	}
	return neurons, unknown, index, err
}

// encodeQuestion lets a modeller know if there are labels that the memory does not hold. It also counts those.
func (m *Memory) encodeQuestion(situation []string) (neurons []int, unknown int, err error) {
	neurons, unknown, err = m.vocabulary.encode(m.before, situation)
	if _, ok := m.network.(network.Modeller); ok && unknown > 0 {
		neurons = append(neurons, m.config.FeatureNeurons)
	}
	return neurons, unknown, err
}

func (m *Memory) predict(situation []int, unknown []string, activity int, p *Prediction) {
	outcome := m.network.Predict(situation, activity)
	p.Activity, p.Fails, p.FailureConfidence = m.motorNames[activity], outcome.Fails, outcome.FailureConfidence
	p.Features, p.Confidences, p.Familiarity, p.Chance = p.Features[:0], p.Confidences[:0], outcome.Familiarity, outcome.Chance
	for _, expected := range outcome.Features {
		if label, ok := m.vocabulary.label(expected.Feature); ok {
			p.Features, p.Confidences = append(p.Features, label), append(p.Confidences, expected.Confidence)
		}
	}
	if len(unknown) > 0 {
		p.Familiarity = 0
	}
	if outcome.KeepsTheRest {
		for _, label := range unknown {
			p.Features, p.Confidences = append(p.Features, label), append(p.Confidences, outcome.Chance)
		}
	}
}
