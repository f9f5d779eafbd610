package paper

import "slices"

// Layer is a kind of neuron, by the paper's letter.
type Layer string

// The layers. Failure has one neuron.
const (
	Features Layer = "L"
	Motors   Layer = "M"
	Objects  Layer = "O"
	Actions  Layer = "A"
	Failure  Layer = "Failure"
)

// Spike is one neuron that fires. Those of one tick are caused by earlier ones.
type Spike struct {
	Tick   int
	Layer  Layer
	Neuron int
}

// train is spikes in the order of their ticks.
type train []Spike

func (t *train) add(tick int, layer Layer, neurons ...int) {
	for _, neuron := range slices.Sorted(slices.Values(neurons)) {
		*t = append(*t, Spike{tick, layer, neuron})
	}
}

// QuerySpikes gives the spikes behind a prediction: forwards to the O-neurons, and then for each round from the A-neurons
// back to the interface. It makes the query again, so that the usual one need record nothing.
func (n *Network) QuerySpikes(situation []int, activity int) []Spike {
	var t train
	n.consider(situation)
	t.add(0, Features, situation...)
	t.add(0, Motors, n.shape.Activities[activity]...)
	t.add(1, Objects, n.view.objects.fired...)

	n.sendMotor(&n.view.drive, n.shape.Activities[activity], n.modulated())
	firing := n.spikeActions(&n.view.drive, n.params.ActionQuerying, 0)
	for joined, tick := 0, 2; joined < len(firing); tick += 3 {
		rank := joined
		joined = tieEnd(firing, joined)
		for _, a := range firing[:joined] {
			t.add(tick, Actions, a.neuron)
		}
		r := n.recallOutcome(firing[:joined]) // which stops after this round
		if r.failureRank >= 0 {
			t.add(tick+1, Failure, 0)
			break
		}
		t.add(tick+1, Objects, n.recall.justFired()...)
		for _, f := range r.features {
			if int(f.rank) == rank {
				t.add(tick+2, Features, int(f.feature))
			}
		}
	}
	return t
}

// justFired lists the O-neurons of the last round. Their spike has taken all their input away, while any other has some.
func (r *recall) justFired() (fired []int) {
	for _, o := range r.reached[:r.reachedCount] {
		if object := r.objects[o]; marginOf(object.potential) == -int(object.threshold) {
			fired = append(fired, int(o))
		}
	}
	return fired
}

// LessonSpikes gives the spikes with which the last experience ended, given how it did: those that have made their neurons young.
func (n *Network) LessonSpikes(failed bool, after []int) []Spike {
	var t train
	if failed {
		t.add(0, Failure, 0)
	}
	t.add(0, Features, after...)
	t.add(1, Objects, n.objects.justFired()...)
	t.add(2, Actions, n.actions.justFired()...)
	return t
}

func (l *layer) justFired() (fired []int) {
	for neuron, at := range l.spikedAt {
		if at == l.now {
			fired = append(fired, neuron)
		}
	}
	return fired
}

// Connection is all the synapses from one neuron on one compartment of another.
type Connection struct {
	From, To       Layer
	Source, Target int
	// Compartment is from 1 to 3 on an A-neuron, and 0 on an O-neuron.
	Compartment, Weight int
}

// Connections lists the weights that are not 0. The source after the last L-neuron has the synapses of forgotten labels.
func (n *Network) Connections() (all []Connection) {
	for compartment, s := range []*synapses{n.features, n.departs, n.motors, n.outcomes} {
		for target := range s.targets() {
			for _, l := range s.incoming.of(target) {
				c := Connection{[]Layer{Features, Objects, Motors, Objects}[compartment], Actions, int(l.source), target, compartment, int(l.weight)}
				if s == n.features {
					c.To = Objects
				} else if s == n.outcomes && c.Source == n.failure() {
					c.From, c.Source = Failure, 0
				}
				all = append(all, c)
			}
		}
	}
	return all
}
