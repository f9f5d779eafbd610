package protocol

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// PredictionMessages copies predictions, which the memory will overwrite.
// motorFeatures gives each one's activity and the features that it shares.
func PredictionMessages(predictions []snnagent.Prediction, motorFeatures [][]string) []msgs.Prediction {
	total := 0
	for i := range predictions {
		total += len(predictions[i].Features)
	}
	messages := make([]msgs.Prediction, len(predictions))
	features, confidences := make([]string, 0, total), make([]float64, 0, total)
	for i := range predictions {
		p, start := &predictions[i], len(features)
		features, confidences = append(features, p.Features...), append(confidences, p.Confidences...)
		messages[i] = msgs.Prediction{
			MotorFeatures: motorFeatures[i], Fails: p.Fails, FailureConfidence: p.FailureConfidence, Familiarity: p.Familiarity,
			Features: features[start:len(features):len(features)], Confidences: confidences[start:len(features):len(features)],
		}
	}
	return messages
}

// Prediction reads a message, whose slices it shares.
func Prediction(m *msgs.Prediction) (snnagent.Prediction, error) {
	if len(m.MotorFeatures) == 0 {
		return snnagent.Prediction{}, errors.New("a prediction names no activity")
	}
	if len(m.Confidences) != len(m.Features) {
		return snnagent.Prediction{}, fmt.Errorf("a prediction has %d features but %d confidences", len(m.Features), len(m.Confidences))
	}
	return snnagent.Prediction{
		Activity: m.MotorFeatures[0], Fails: m.Fails, FailureConfidence: m.FailureConfidence,
		Features: m.Features, Confidences: m.Confidences, Familiarity: m.Familiarity,
	}, nil
}
