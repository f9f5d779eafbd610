package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
)

// shownLaws is how many of the laws behind a prediction its text gives.
const shownLaws = 3

// Forecast is a prediction with the laws behind it, the most influential first.
type Forecast struct {
	snnagent.Prediction
	Laws []snnagent.Law `json:"laws"`
}

// Forecasts has one entry for each activity asked about.
type Forecasts []Forecast

// Predict asks about the named activities, or about all if none is named.
func Predict(memory *snnagent.Memory, situation, activities []string) (Forecasts, error) {
	if len(activities) == 0 {
		activities = memory.Config().ActivityNames()
	}
	var forecasts Forecasts
	for _, activity := range activities {
		prediction, err := memory.Predict(situation, activity)
		if err != nil {
			return nil, err
		}
		laws, err := memory.Explain(situation, activity)
		if err != nil {
			return nil, err
		}
		forecasts = append(forecasts, Forecast{prediction, laws})
	}
	return forecasts, nil
}

// Unknown names the labels that say nothing to the memory, each as a warning.
func Unknown(memory *snnagent.Memory, situation []string) (warnings []error) {
	vocabulary := memory.Vocabulary()
	for _, label := range situation {
		if !slices.Contains(vocabulary, label) {
			warnings = append(warnings, fmt.Errorf("the memory does not know %q%s", label, suggest.Hint(label, vocabulary)))
		}
	}
	return warnings
}

func (forecasts Forecasts) String() string {
	var text strings.Builder
	for _, f := range forecasts {
		fmt.Fprintf(&text, "%s -> %s\n", f.Activity, f.outcome())
		for _, law := range f.Laws[:min(len(f.Laws), shownLaws)] {
			fmt.Fprintf(&text, "    by %s", law)
			if law.Tried > 0 {
				fmt.Fprintf(&text, ", which held in %s", held(law))
			}
			text.WriteByte('\n')
		}
	}
	return text.String()
}

func (f Forecast) outcome() string {
	if f.Fails {
		return fmt.Sprintf("Failure (%.2f)", f.FailureConfidence)
	}
	return withConfidences(f.Features, f.Confidences)
}

// Completion prints as one line.
type Completion snnagent.Completion

func (c Completion) String() string { return withConfidences(c.Features, c.Confidences) + "\n" }

func withConfidences(features []string, confidences []float64) string {
	if len(features) == 0 {
		return "no idea"
	}
	var expected []string
	for i, feature := range features {
		expected = append(expected, fmt.Sprintf("%s (%.2f)", feature, confidences[i]))
	}
	return list(expected)
}
