package inspect

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// shownLaws is how many of the laws behind a prediction its text gives.
const shownLaws = 3

// Forecast is a prediction with the laws behind it, the most influential first.
type Forecast struct {
	snnagent.Prediction
	Laws []snnagent.Law `json:"laws"`
	// changes says how the situation would differ, for a memory with objects: most of their atoms stay.
	changes string
}

// Forecasts has one entry for each activity asked about.
type Forecasts []Forecast

// Predict asks about the named activities, or about all that it predicts if none is named.
func Predict(memory *snnagent.Memory, situation, activities []string) (Forecasts, error) {
	if len(activities) == 0 {
		all, err := memory.PredictAll(situation, nil)
		if err != nil {
			return nil, err
		}
		for _, prediction := range all {
			activities = append(activities, prediction.Activity)
		}
	}
	forecasts, objects := Forecasts{}, HasObjects(memory)
	for _, activity := range activities {
		prediction, err := memory.Predict(situation, activity)
		if err != nil {
			return nil, err
		}
		laws, err := memory.Explain(situation, activity)
		if err != nil {
			return nil, err
		}
		forecast := Forecast{Prediction: prediction, Laws: laws}
		if objects && len(prediction.Features) > 0 {
			forecast.changes = fmt.Sprintf("%s (%.2f)", changes(situation, prediction.Features), prediction.Chance)
		}
		forecasts = append(forecasts, forecast)
	}
	return forecasts, nil
}

func changes(before, after []string) string {
	items := label.Without(after, before)
	for _, gone := range label.Without(label.Set(before), after) {
		items = append(items, label.Negation+gone)
	}
	if len(items) == 0 {
		return "no change"
	}
	return label.Bracket(items)
}

func (forecasts Forecasts) String() string {
	if len(forecasts) == 0 {
		return "No activity has an object to take in this situation.\n"
	}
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
	return cmp.Or(f.changes, withConfidences(f.Features, f.Confidences))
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
