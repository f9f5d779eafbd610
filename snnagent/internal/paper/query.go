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
	depart    volley
	answers   []answer // by activity
}

type answer struct {
	known   bool
	outcome network.Outcome
}

func newView(params Params, shape network.Shape) view {
	v := view{
		situation: make([]int, 0, shape.Features),
		objects:   newObjectResponse(shape),
		depart:    newVolley(shape.Objects, params, shape.Actions),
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
	v.valid, v.situation = true, append(v.situation[:0], situation...)
	n.spikeObjects(situation, &v.objects)
	v.depart.send(n.departs, v.objects.fired, n.modulated())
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
	n.motor.send(n.motors, n.shape.Activities[activity], n.modulated())
	firing := n.spikeActions(&n.view.depart, &n.motor, n.params.ActionQuerying)
	*out = network.Outcome{Features: out.Features[:0]}
	r := &n.recall
	r.reset()

	fired := 0
	for fired < len(firing) && !out.Fails {
		threshold := float64(firing[fired].score) / float64(n.view.depart.scale*n.motor.scale)
		for end := tieEnd(firing, fired); fired < end; fired++ {
			n.joinRecall(firing[fired].neuron)
		}
		out.Fails = n.recallObjects()
		if out.Fails {
			out.FailureConfidence = threshold
		}
		for _, feature := range r.features[len(out.Features):] {
			out.Features = append(out.Features, network.Expected{Feature: feature, Confidence: threshold})
		}
	}
	return firing[:fired]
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
