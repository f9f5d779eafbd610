package spiking_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/spiking"
)

// The labels under free are read and changed by moves, and the others are derived.
const labels, free = 9, 6

// motors has two activities, which share a feature.
var motors = [][]int{{0, 2}, {1, 2}}

type drawer struct{ *rand.Rand }

// two draws two sets of labels in a range that have none in common.
func (d drawer) two(from, to set.Label, most int) (a, b set.Set) {
	for range most {
		if label := from + d.Int32N(to-from); a.Has(label) || b.Has(label) {
			continue
		} else if d.IntN(2) == 0 {
			a = a.With(label)
		} else {
			b = b.With(label)
		}
	}
	return a, b
}

func (d drawer) law(kind law.Kind, role law.Role, held int, change law.Change) law.Law {
	l := law.Law{Head: law.Head{Kind: kind, Motor: d.IntN(3)}, Effects: []law.Effect{{Change: change, Role: role, Held: held, Tried: 23, Cases: 1 + d.IntN(9)}}}
	l.Present, l.Absent = d.two(0, free, d.IntN(4))
	return l
}

func (d drawer) change(from, to set.Label, most int) (c law.Change) {
	c.Add, c.Remove = d.two(from, to, most)
	return c
}

func isImpossible(model *law.Model, situation set.Set) bool {
	return slices.ContainsFunc(model.AllGroups(), func(g law.Group) bool { return g.Labels.Shared(situation) > 1 })
}

// isClose tells whether the network's rounding of chances may decide between two outcomes.
func isClose(f *law.Forecast) bool {
	near := 0
	for _, o := range f.Outcomes {
		if o.Chance > f.Likeliest().Chance-0.001 {
			near++
		}
	}
	return near > 1
}

// requireAgreement asks every question that has a clear answer.
func requireAgreement(t *testing.T, model *law.Model, seed uint64) {
	layers, forecaster := spiking.Compile(spiking.Source{Model: model, Labels: make([]spiking.Label, labels)}), law.NewForecaster(model)
	for question := range len(motors) << labels {
		activity, inputs, situation := question>>labels, make([]bool, labels+len(motors)), set.Set{}
		inputs[labels+activity] = true
		for label := range set.Label(labels) {
			if inputs[label] = question>>label&1 == 1; inputs[label] {
				situation = situation.With(label)
			}
		}
		forecast := forecaster.Move(law.State{Labels: situation}, activity)
		outcome := forecast.Likeliest()
		if isImpossible(model, situation) || isClose(forecast) {
			continue
		}
		for i, fires := range spiking.Run(layers, inputs) {
			if fires != (i == labels && outcome.Fails || !outcome.Fails && outcome.Labels.Has(set.Label(i))) {
				t.Fatalf("seed %d: after activity %d in %v, output %d is wrong for %+v", seed, activity, situation, i, outcome)
			}
		}
	}
	for depth, layer := range layers {
		for _, n := range layer {
			fromLabels, fromActivity := 0, 0
			for i, weight := range n.Weights {
				if depth == 0 && n.Sources[i] >= labels {
					fromActivity = max(fromActivity, weight)
				} else {
					fromLabels += max(weight, 0)
				}
			}
			if fromLabels+fromActivity >= 2*n.Threshold {
				t.Fatalf("seed %d: %+v can fire twice", seed, n)
			}
		}
	}
}

func TestTheNetworkGivesTheLikeliestOutcomeOfRandomLaws(t *testing.T) {
	for name, fill := range map[string]func(drawer, *law.Model){
		"partial effects, failures, exact and derived laws": func(d drawer, m *law.Model) {
			for range 8 {
				m.Add(d.law(law.General, law.Partial, 1+d.IntN(23), d.change(0, free, 3)))
				m.Add(d.law(law.Derived, law.Whole, 23, d.change(free, labels, 2)))
			}
			m.Add(d.law(law.General, law.Failure, 1+d.IntN(23), law.Change{}))
			for i, role := range []law.Role{law.Failure, law.Whole, law.Whole} {
				exact := d.law(law.Exact, role, 23, d.change(0, labels, 3))
				exact.Present, exact.Absent, exact.Place = exact.Present.Without(0, 1, 2).With(set.Label(i)), nil, d.IntN(2)
				m.Add(exact)
			}
		},
		"groups": func(d drawer, m *law.Model) {
			m.AddGroup(law.Group{Labels: set.Of(0, 1, 2), Complete: true})
			m.AddGroup(law.Group{Labels: set.Of(3, 4)})
			for _, role := range []law.Role{law.Partial, law.Partial, law.Whole} {
				m.Add(d.law(law.General, role, 23, d.change(0, free, 1)))
			}
		},
		"chances": func(d drawer, m *law.Model) {
			for label := range set.Label(3) {
				whole := d.law(law.General, law.Whole, 1+d.IntN(7), law.Change{Add: set.Of(free + label)})
				whole.Absent = whole.Absent.With(free + label)
				m.Add(whole)
				m.Add(d.law(law.General, law.Partial, 23, d.change(0, free, 2)))
				whole.Effects[0].Held = 1 + d.IntN(7)
				m.Add(whole)
			}
			m.Add(d.law(law.General, []law.Role{law.Failure, law.Fallback}[d.IntN(2)], 1+d.IntN(23), law.Change{}))
		},
		"a failure against one effect": func(d drawer, m *law.Model) {
			whole := d.law(law.General, law.Whole, 1+d.IntN(23), law.Change{Add: set.Of(free)})
			whole.Absent = whole.Absent.With(free)
			m.Add(whole)
			m.Add(d.law(law.General, law.Failure, 6+d.IntN(8), law.Change{}))
		},
		"told laws": func(d drawer, m *law.Model) {
			for range 4 {
				m.Add(d.law(law.General, law.Told, 12+d.IntN(12), d.change(0, labels, 3)))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(30) {
				model := law.NewModel(motors)
				fill(drawer{rand.New(rand.NewPCG(seed, 0))}, model)
				requireAgreement(t, model, seed)
			}
		})
	}
}

func TestALawIsANeuronThatAbsentConditionsInhibit(t *testing.T) {
	model := law.NewModel(law.Plain(2))
	model.Add(law.Law{
		Head: law.Head{Kind: law.General, Motor: 1}, Premise: law.Premise{Present: set.Of(0), Absent: set.Of(2)},
		Effects: []law.Effect{{Change: law.Change{Add: set.Of(1)}, Role: law.Whole, Held: 1, Tried: 1, Cases: 1}},
	})
	layers := spiking.Compile(spiking.Source{Model: model, Labels: make([]spiking.Label, 3), Names: map[int]string{0: "the law"}})
	require.Equal(t, spiking.Neuron{Name: "the law", Threshold: 2, Sources: []int{0, 2, 4}, Weights: []int{1, -1, 1}}, layers[0][0])
}
