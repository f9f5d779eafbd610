package snnagent

import (
	"errors"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
	"github.com/snn-agent/snn-ros/snnagent/internal/probe"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// This file has what a [Memory] does if some activity takes objects. It then has no network, and no vocabulary of its own.

var errNoConcepts = errors.New("a memory with objects keeps no concepts, so it cannot complete a situation")

func newObjectMemory(config Config) (*Memory, error) {
	if config.Plasticity != Evidence {
		return nil, setting.Errorf("plasticity", "an activity takes objects, which needs the rule %s and not %s", Evidence, config.Plasticity)
	}
	learner, err := objects.New(objectParams(config), config.ActivityNames())
	if err != nil {
		return nil, setting.Errorf("activities", "%v", err)
	}
	return &Memory{config: config, objects: learner, notes: map[string]string{}}, nil
}

func objectParams(config Config) objects.Params {
	return objects.Params{Proof: config.Evidence.Proof, Surprise: config.Evidence.Surprise, Experiences: config.Evidence.Experiences, Laws: config.ActionNeurons}
}

// signatures lists the predicates of the stored experiences and the laws.
func (m *Memory) signatures() (signatures []string) {
	seen := map[relation.Predicate]bool{}
	for activity := range m.objects.Activities() {
		for _, l := range m.objects.Laws(activity) {
			for _, literal := range slices.Concat(l.Premise, l.Effect) {
				if literal.Predicate != relation.Same {
					signatures = append(signatures, literal.Signature())
				}
			}
		}
		for _, c := range m.objects.Cases(activity) {
			for _, atoms := range [...]relation.Atoms{c.Atoms, c.Change.Add} {
				for _, r := range atoms {
					if !seen[r.Predicate] {
						seen[r.Predicate], signatures = true, append(signatures, r.Signature())
					}
				}
			}
		}
	}
	return label.Set(signatures)
}

func (m *Memory) predictMove(s relation.Situation, move relation.Move) Prediction {
	expected := m.objects.Predict(s, move)
	p := Prediction{
		Activity: m.objects.Activities()[move.Activity].Spell(s.Names, move.Arguments), Fails: expected.Fails, Chance: expected.Chance,
		Features: expected.Features, Confidences: expected.Confidences, Familiarity: network.Familiarity(expected.Tries, expected.Idle),
	}
	if p.Fails {
		p.FailureConfidence = p.Chance
	}
	return p
}

// predictSample keeps its result to a size that a message can carry at each step.
func (m *Memory) predictSample(situation []string) (predictions []Prediction, err error) {
	const mostLabels, mostOfALaw = 1 << 14, 16
	s, err := m.objects.Read(situation)
	if err != nil {
		return nil, err
	}
	most := min(max(mostLabels/(len(m.config.Activities)*(len(situation)+1)), 1), mostOfALaw)
	for _, move := range probe.Sample(m.objects, s, most) {
		predictions = append(predictions, m.predictMove(s, move))
	}
	return predictions, nil
}

// lawsWithVariables lists them by activity. They have the A-neurons in that order.
func (m *Memory) lawsWithVariables() (byActivity [][]Law) {
	neuron := 0
	for activity, a := range m.objects.Activities() {
		laws := []Law{}
		for _, l := range m.objects.Laws(activity) {
			w := l.Words(a.Predicate)
			held, tried := l.Counts()
			laws = append(laws, Law{
				Premise: w.Premise, Unless: w.Unless, Motor: []string{w.Activity}, Outcome: w.Outcome, Removes: w.Removes,
				Held: l.Held, Tried: l.Tried, Strength: float64(held) / float64(tried+1), Neurons: []int{neuron},
				Told: l.Told > 0, Mended: m.objects.IsMended(activity, &l),
			})
			neuron++
		}
		byActivity = append(byActivity, laws)
	}
	return byActivity
}

func (m *Memory) explainMove(situation []string, activity string) ([]Law, error) {
	s, move, err := m.objects.ReadMove(situation, activity)
	if err != nil {
		return nil, err
	}
	all, laws, seen := m.lawsWithVariables()[move.Activity], []Law{}, []int{}
	for _, o := range m.objects.Forecast(s, move) {
		if !slices.Contains(seen, o.Law) {
			seen, laws = append(seen, o.Law), append(laws, all[o.Law])
		}
	}
	return laws, nil
}

// agesOfLaws takes a law to have fired when its activity was last tried.
func (m *Memory) agesOfLaws() (ages []int) {
	for activity := range m.objects.Activities() {
		age := int(m.steps) + 1
		if cases := m.objects.Cases(activity); len(cases) > 0 {
			age -= int(cases[len(cases)-1].At)
		}
		ages = append(ages, slices.Repeat([]int{age}, len(m.objects.Laws(activity)))...)
	}
	return append(ages, make([]int, m.config.ActionNeurons-len(ages))...)
}
