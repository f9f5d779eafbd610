package paper

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

// view is the network's response to the situation that was last queried. The
// queries of a step and the learning that follows them all start from it.
type view struct {
	valid     bool
	situation []int
	objects   objectResponse
	drive     drive
	answers   []answer // by activity
}

type answer struct {
	known   bool
	outcome network.Outcome
}

func (n *Network) newView() view {
	shape := n.shape
	v := view{
		situation: make([]int, 0, shape.Features),
		objects:   newObjectResponse(shape),
		drive:     n.newDrive(),
		answers:   make([]answer, len(shape.Activities)),
	}
	for i := range v.answers {
		v.answers[i].outcome.Features = make([]network.Expected, 0, shape.Features)
	}
	return v
}

func (n *Network) consider(situation []int) {
	v := &n.view
	if v.valid && slices.Equal(v.situation, situation) {
		return
	}
	n.spikeObjects(situation, &v.objects)
	n.look(situation)
}

// look makes a situation the one in view. The view has the O-neurons' response to it already.
func (n *Network) look(situation []int) {
	v := &n.view
	v.valid, v.situation = true, append(v.situation[:0], situation...)
	n.sendDeparture(&v.drive, v.objects.fired, n.modulated())
	for i := range v.answers {
		v.answers[i].known = false
	}
}

// Predict implements [network.Network] (makePredictions).
func (n *Network) Predict(situation []int, activity int) *network.Outcome {
	n.consider(situation)
	a := &n.view.answers[activity]
	if !a.known {
		a.known = true
		n.weighByRecency(&a.outcome, n.query(activity, &a.outcome))
	}
	return &a.outcome
}

// query lowers the A-neurons' threshold a step at a time, and lets those above
// it recall their outcomes. Each confidence in out is the threshold at which the
// feature fired. It returns the A-neurons that fired.
func (n *Network) query(activity int, out *network.Outcome) []ranked {
	d := &n.view.drive
	n.sendMotor(d, n.shape.Activities[activity], n.modulated())
	firing := n.spikeActions(d, n.params.ActionQuerying, 0)
	r := n.recollect(firing)
	out.Fails, out.FailureConfidence, out.Features = r.failureRank >= 0, 0, out.Features[:0]
	if out.Fails {
		out.FailureConfidence = d.input(firing[r.failureRank].neuron)
	}
	threshold := 0.0
	for i, f := range r.features {
		if i == 0 || f.rank != r.features[i-1].rank {
			threshold = d.input(firing[f.rank].neuron)
		}
		out.Features = append(out.Features, network.Expected{Feature: int(f.feature), Confidence: threshold})
	}
	return firing[:r.fired]
}

// weighByRecency doubles the confidence in what was just experienced (shortTermMemoryCoef).
func (n *Network) weighByRecency(out *network.Outcome, fired []ranked) {
	if len(fired) == 0 {
		return
	}
	var ages int64
	for _, a := range fired {
		ages += n.actions.age(a.neuron)
	}
	recency := 1 + float64(len(fired))/float64(ages)
	out.FailureConfidence *= recency
	for i := range out.Features {
		out.Features[i].Confidence *= recency
	}
}
