package semanticmemory

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// activities gives each of a memory's activities its motor features.
type activities struct {
	// declared has each one's name, then its shared features.
	declared    [][]string
	takeObjects bool
}

func newActivities(config snnagent.Config) activities {
	return activities{params.MotorFeatures(config), label.WithObjects(config.ActivityNames())}
}

// motorFeatures is nil for an unknown activity. Those of pick(cup) go on with pick(?is_thing), which it shares with pick(pen).
func (a activities) motorFeatures(activity string) []string {
	for _, features := range a.declared {
		if features[0] == activity {
			return features
		}
	}
	signature := label.Signature(activity)
	for _, features := range a.declared {
		if label.TakesObjects(features[0]) && label.Signature(features[0]) == signature {
			return slices.Concat([]string{activity}, features)
		}
	}
	return nil
}

func (a activities) messages(predictions ...snnagent.Prediction) []msgs.Prediction {
	if !a.takeObjects && len(predictions) == len(a.declared) {
		return protocol.PredictionMessages(predictions, a.declared)
	}
	features := make([][]string, len(predictions))
	for i := range predictions {
		features[i] = a.motorFeatures(predictions[i].Activity)
	}
	return protocol.PredictionMessages(predictions, features)
}
