package paper

import (
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// maxSteps keeps a stored time from overflowing a boosted input.
const maxSteps = 1 << 44

// state is part of the memory file's format: its keys cannot change.
type state struct {
	Random  random.Source `json:"random,string"`
	Steps   int64         `json:"steps"`
	Objects []objectState `json:"objects"`
	Actions []actionState `json:"actions"`
}

type objectState struct {
	SpikedAt  int64       `json:"spiked_at"`
	Threshold int         `json:"threshold"`
	Newcomer  bool        `json:"newcomer,omitempty"`
	Features  connections `json:"features"`
}

type actionState struct {
	SpikedAt int64       `json:"spiked_at"`
	Depart   connections `json:"depart"`
	Motor    connections `json:"motor"`
	Outcome  connections `json:"outcome"`
}

// connections are pairs of source and weight, by rising source.
type connections [][2]int

// State implements [network.Network].
func (n *Network) State() any {
	s := state{Random: n.rng, Steps: n.objects.now}
	for o, at := range n.objects.spikedAt {
		s.Objects = append(s.Objects, objectState{at, n.thresholds[o], n.newcomers[o], n.features.export(o)})
	}
	for a, at := range n.actions.spikedAt {
		s.Actions = append(s.Actions, actionState{at, n.departs.export(a), n.motors.export(a), n.outcomes.export(a)})
	}
	return s
}

// Restore implements [network.Network].
func (n *Network) Restore(decode func(any) error) error {
	var s state
	if err := decode(&s); err != nil {
		return err
	}
	return n.restore(s)
}

func (n *Network) restore(s state) error {
	if len(s.Objects) != n.shape.Objects || len(s.Actions) != n.shape.Actions {
		return fmt.Errorf("it has %d O-neurons and %d A-neurons, but its parameters say %d and %d",
			len(s.Objects), len(s.Actions), n.shape.Objects, n.shape.Actions)
	}
	if s.Steps < 0 || s.Steps > maxSteps {
		return fmt.Errorf("%d steps are out of range", s.Steps)
	}
	n.rng, n.objects.now, n.actions.now, n.view.valid = s.Random, s.Steps, s.Steps, false
	for o, object := range s.Objects {
		if object.Threshold < n.params.ObjectThresholdMin || object.Threshold > n.params.ObjectThresholdMax {
			return fmt.Errorf("the O-neuron %d: the threshold %d is out of range", o, object.Threshold)
		}
		n.setThreshold(o, object.Threshold)
		n.newcomers[o] = object.Newcomer
		if err := errors.Join(n.objects.restore(o, object.SpikedAt), n.features.restore(o, object.Features)); err != nil {
			return fmt.Errorf("the O-neuron %d: %w", o, err)
		}
	}
	for a, action := range s.Actions {
		if err := errors.Join(n.actions.restore(a, action.SpikedAt), n.departs.restore(a, action.Depart),
			n.motors.restore(a, action.Motor), n.outcomes.restore(a, action.Outcome)); err != nil {
			return fmt.Errorf("the A-neuron %d: %w", a, err)
		}
	}
	return nil
}

func (l *layer) restore(neuron int, spikedAt int64) error {
	if spikedAt > l.now || spikedAt < -maxSteps {
		return fmt.Errorf("its last spike, at step %d, is out of range", spikedAt)
	}
	l.spikedAt[neuron] = spikedAt
	return nil
}

func (s *synapses) export(target int) connections {
	pairs := make(connections, len(s.incoming.of(target)))
	for i, l := range s.incoming.of(target) {
		pairs[i] = [2]int{int(l.source), int(l.weight)}
	}
	return pairs
}

func (s *synapses) restore(target int, pairs connections) error {
	links, previous, total := s.growth.kept[:0], -1, 0
	for _, pair := range pairs {
		source, weight := pair[0], pair[1]
		if source <= previous || source >= s.sources || weight < 1 || weight > s.perTarget {
			return fmt.Errorf("the connection %v is out of order or out of range", pair)
		}
		links = append(links, link{uint16(source), uint8(weight)})
		previous, total = source, total+weight
	}
	if total != s.perTarget {
		return fmt.Errorf("it has %d synapses in place of %d", total, s.perTarget)
	}
	s.replace(target, links)
	return nil
}
