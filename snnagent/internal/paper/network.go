package paper

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/random"
)

// Network implements [network.Network].
type Network struct {
	params Params
	shape  network.Shape
	rng    random.Source

	objects layer // O
	actions layer // A

	features *synapses // cnxLO, with one more source: see retired
	departs  *synapses // cnxOA1
	motors   *synapses // cnxMA2
	outcomes *synapses // cnxOA3, with one more source: see failure

	groups []network.Groups // by L-neuron

	thresholds []int // STO
	// newcomers are the O-neurons that were taken for something
	// unfamiliar and have not recognised anything since.
	newcomers []bool

	// The rest is working space, which holds no knowledge.
	view     view
	arrival  objectResponse
	drive    drive    // of learning
	silence  lanes    // all 0
	found    []uint16 // by atLeast
	firing   ranking  // of the A-neurons
	recall   recall
	cache    recallCache
	learners learners
}

// New wires a network at random. The caller has checked params and shape.
func New(params Params, shape network.Shape, seed uint64) *Network {
	objectRates := growthRates(params.ObjectGrowthOffset, params.ObjectGrowthSlope, params.ObjectGrowthBase)
	actionRates := growthRates(params.ActionGrowthOffset, params.ActionGrowthSlope, params.ActionGrowthBase)
	n := &Network{
		params: params,
		shape:  shape,
		rng:    random.New(seed, random.Memory, 0),

		features: newSynapses(shape.Features+1, shape.Objects, params.ObjectSynapses, params.ObjectNoise, objectRates, forwards|backwards),
		departs:  newSynapses(shape.Objects, shape.Actions, params.ActionSynapses, params.ActionNoise, actionRates, forwards),
		motors:   newSynapses(shape.MotorFeatures, shape.Actions, params.ActionSynapses, params.ActionNoise, actionRates, forwards),
		outcomes: newSynapses(shape.Objects+1, shape.Actions, params.ActionSynapses, params.ActionNoise, actionRates, backwards),

		groups: make([]network.Groups, shape.Features),

		thresholds: make([]int, shape.Objects),
		newcomers:  make([]bool, shape.Objects),

		silence:  newLanes(max(shape.Objects, shape.Actions)),
		found:    make([]uint16, padded(max(shape.Objects, shape.Actions))),
		arrival:  newObjectResponse(shape),
		firing:   newRanking(shape.Actions),
		recall:   newRecall(shape),
		cache:    newRecallCache(shape.Actions),
		learners: newLearners(max(shape.Objects, shape.Actions)),
	}
	n.view, n.drive = n.newView(), n.newDrive()
	n.features.scatter(min(params.WiredFeatures, shape.Features), &n.rng)
	n.departs.scatter(shape.Objects, &n.rng)
	n.motors.scatter(shape.MotorFeatures, &n.rng)
	n.outcomes.scatter(shape.Objects+1, &n.rng)
	for o := range n.thresholds {
		n.setThreshold(o, params.ObjectThresholdMin+n.rng.IntN(params.ObjectThresholdMax-params.ObjectThresholdMin+1))
	}
	n.objects = newLayer(shape.Objects, params.ObjectInitialAge, &n.rng)
	n.actions = newLayer(shape.Actions, params.ActionInitialAge, &n.rng)
	return n
}

func (n *Network) setThreshold(o, threshold int) {
	n.thresholds[o] = threshold
	n.recall.objects[o].threshold = int32(threshold / n.params.ObjectBackwardDivisor)
}

// failure is the Failure neuron's place among the sources of the third compartment.
func (n *Network) failure() int { return n.shape.Objects }

// retired is an L-neuron that never fires. It keeps the synapses of forgotten
// labels, so that weight sums hold until learning replaces them.
func (n *Network) retired() int { return n.shape.Features }

// Learn is the part of a step that follows the move (makeAStep).
func (n *Network) Learn(e network.Experience) {
	predicted := n.Predict(e.Before, e.Activity)
	departure := n.view.objects.fired
	motor := n.shape.Activities[e.Activity]

	outcome, present := []int{n.failure()}, departure
	if !e.Failed {
		n.learnObjects(e.After)
		outcome, present = n.arrival.fired, n.arrival.fired
	}
	if len(departure) > 0 && len(outcome) > 0 {
		wrong, incomplete := compare(predicted, e)
		n.learnActions(departure, motor, outcome, wrong, incomplete)
	}

	n.sendDeparture(&n.drive, departure, n.modulated())
	n.sendMotor(&n.drive, motor, n.modulated())
	n.actions.advance()
	for _, a := range n.spikeActions(&n.drive, n.params.ActionFiring, 0) {
		n.actions.spike(a.neuron)
	}
	n.objects.advance()
	for _, o := range present {
		n.objects.spike(o)
	}
	// The next step nearly always starts where this one ended, and the O-neurons have answered that.
	if e.Failed {
		n.look(e.Before)
	} else {
		n.view.objects, n.arrival = n.arrival, n.view.objects
		n.look(e.After)
	}
}

// compare tells whether a prediction had errors, and whether it missed anything.
func compare(predicted *network.Outcome, e network.Experience) (wrong, incomplete bool) {
	if e.Failed {
		return len(predicted.Features) > 0, !predicted.Fails
	}
	hits := 0
	for _, expected := range predicted.Features {
		if slices.Contains(e.After, expected.Feature) {
			hits++
		}
	}
	return predicted.Fails || hits < len(predicted.Features), hits < len(e.After)
}

// Forget implements [network.Network].
func (n *Network) Forget(feature int) {
	n.features.transfer(feature, n.retired())
	n.view.valid = false
}

// SetGroups implements [network.Network].
func (n *Network) SetGroups(feature int, groups network.Groups) {
	if n.groups[feature] != groups {
		n.groups[feature] = groups
		clear(n.cache.entries)
	}
	n.view.valid = false
}
