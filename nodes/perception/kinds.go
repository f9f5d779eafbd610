package perception

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/perception/internal/sense"
)

// kinds gives, for each type of message, what declares a source's rule and subscribes it.
var kinds = map[string]func(*source){
	new(rosmsgs.Classification).ROSType():   listenToClassification,
	new(rosmsgs.Detection2DArray).ROSType(): listenToDetection2DArray,
	new(msgs.Detections).ROSType():          listenToDetections,
	new(rosmsgs.String).ROSType():           listenToString,
	new(rosmsgs.Bool).ROSType():             listenToBool,
	new(rosmsgs.LaserScan).ROSType():        listenToLaserScan,
	new(rosmsgs.Float32).ROSType(): func(s *source) {
		listen(s, nil, threshold(s, func(m *rosmsgs.Float32) (float64, error) { return sense.Finite(float64(m.Data)) }))
	},
	new(rosmsgs.Float64).ROSType(): func(s *source) {
		listen(s, nil, threshold(s, func(m *rosmsgs.Float64) (float64, error) { return sense.Finite(m.Data) }))
	},
	new(rosmsgs.Temperature).ROSType(): func(s *source) {
		listen(s, func(m *rosmsgs.Temperature) msgs.Time { return m.Header.Stamp },
			threshold(s, func(m *rosmsgs.Temperature) (float64, error) { return sense.Finite(m.Temperature) }))
	},
	new(rosmsgs.Range).ROSType(): func(s *source) {
		listen(s, func(m *rosmsgs.Range) msgs.Time { return m.Header.Stamp }, threshold(s, sense.Distance))
	},
}

var anyNumber = node.Between(-math.MaxFloat64, math.MaxFloat64)

func listenToClassification(s *source) {
	rule := scoredLabels(s)
	stamp := func(m *rosmsgs.Classification) msgs.Time { return m.Header.Stamp }
	listen(s, stamp, func(m *rosmsgs.Classification) ([]string, error) {
		var found hypotheses
		for _, result := range m.Results {
			found.add(result)
		}
		return rule.Read(found.labels, found.scores)
	})
}

func listenToDetection2DArray(s *source) {
	rule := scoredLabels(s)
	stamp := func(m *rosmsgs.Detection2DArray) msgs.Time { return m.Header.Stamp }
	listen(s, stamp, func(m *rosmsgs.Detection2DArray) ([]string, error) {
		var found hypotheses
		for _, detection := range m.Detections {
			for _, result := range detection.Results {
				found.add(result.Hypothesis)
			}
		}
		return rule.Read(found.labels, found.scores)
	})
}

type hypotheses struct {
	labels []string
	scores []float64
}

func (h *hypotheses) add(m rosmsgs.ObjectHypothesis) {
	h.labels, h.scores = append(h.labels, m.ClassID), append(h.scores, m.Score)
}

func listenToDetections(s *source) {
	rule := scoredLabels(s)
	stamp := func(m *msgs.Detections) msgs.Time { return m.Header.Stamp }
	listen(s, stamp, func(m *msgs.Detections) ([]string, error) { return rule.Read(m.Labels, m.Scores) })
}

func listenToString(s *source) {
	rule := labels(s)
	listen(s, nil, func(m *rosmsgs.String) ([]string, error) {
		if strings.TrimSpace(m.Data) == "" {
			return nil, nil
		}
		return rule.Read(label.Split(m.Data), nil)
	})
}

func scoredLabels(s *source) sense.Labels {
	rule := labels(s)
	rule.MinScore = node.Declare(s.n, node.Param[float64]{
		Name: s.param("min_score"), Default: 0.5, Range: anyNumber, Description: "Least score at which a label counts",
	})
	return rule
}

func labels(s *source) sense.Labels {
	rule := sense.Labels{Rename: map[string]string{}}
	rule.Allow = params.Labels(s.n, s.param("allow"), nil, "The only labels that count, by their old or new names")
	for _, allowed := range rule.Allow {
		s.n.Fail(s.n.Blame(s.param("allow"), label.Check(allowed)))
	}
	for _, entry := range params.Labels(s.n, s.param("rename"), nil, `New names for labels: "person -> Human"`) {
		s.n.Fail(s.n.Blame(s.param("rename"), addRenaming(rule.Rename, entry)))
	}
	return rule
}

func addRenaming(rename map[string]string, entry string) error {
	from, to, _ := strings.Cut(entry, "->")
	from, to = strings.TrimSpace(from), strings.TrimSpace(to)
	if from == "" || to == "" {
		return fmt.Errorf(`%.60q is not of the form "person -> Human"`, entry)
	}
	if _, twice := rename[from]; twice {
		return fmt.Errorf("%.60q is renamed twice", from)
	}
	rename[from] = to
	return label.Check(to)
}

// feature declares a source's only feature, and returns it while something holds.
func feature(s *source) func(holds bool) []string {
	name := node.Declare(s.n, node.Param[string]{Name: s.param("feature"), Check: label.Check, Description: "The feature that the source gives"})
	s.require("feature")
	return func(holds bool) []string {
		if !holds {
			return nil
		}
		return []string{name}
	}
}

func listenToBool(s *source) {
	featureIf := feature(s)
	listen(s, nil, func(m *rosmsgs.Bool) ([]string, error) { return featureIf(m.Data), nil })
}

// threshold remembers only readings that voted, so that what the robot passed on its way leaves no trace.
func threshold[M any](s *source, measure func(M) (float64, error)) func(M) ([]string, error) {
	featureIf, side := feature(s), "above"
	below := s.n.Given(s.param("below"))
	if below == s.n.Given(s.param("above")) {
		s.refuse(errors.New("it needs either above or below"))
	}
	if below {
		side = "below"
	}
	rule := sense.Threshold{
		Below: below,
		Limit: node.Declare(s.n, node.Param[float64]{Name: s.param(side), Range: anyNumber, Description: "The feature holds " + side + " this"}),
		Hysteresis: node.Declare(s.n, node.Param[float64]{
			Name: s.param("hysteresis"), Range: node.AtLeast(0), Description: "How far the value must come back before the feature ends",
		}),
	}
	return func(message M) ([]string, error) {
		number, err := measure(message)
		return featureIf(rule.Holds(number, len(s.lastVote) > 0)), err
	}
}
