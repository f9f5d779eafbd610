package evidence

import "github.com/snn-agent/snn-ros/snnagent/internal/network"

// understand is interpret for a question, which may also be a part of a situation.
// The activities of one question share the answer.
func (n *Network) understand(features []int) *belief {
	q := &n.question
	reading := n.work.reading.from(features)
	if q.at == n.now && q.reading.equal(reading) && q.valid {
		return &q.belief
	}
	q.at, q.valid = n.now, true
	q.reading.copy(reading)
	if c := n.recalled(n.work.meant.minus(reading, n.labels.erratic)); c != none {
		reading.or(reading, n.objects.features[c])
	}
	q.list = q.list[:0]
	for _, believed := range n.interpret(reading).list {
		q.entry(believed.key, believed.after).chance = believed.chance
	}
	q.id = n.familiarity.identify(q.likeliest().after)
	q.asRead = reading.equal(q.reading)
	return &q.belief
}

// question is the last that was asked. It is working space.
type question struct {
	belief
	reading set
	at      int64
	valid   bool
	// id is the likeliest situation's in the familiarity. asRead is false if a concept was recalled.
	id     key
	asRead bool
}

// Predict implements [network.Network].
func (n *Network) Predict(situation []int, activity int) *network.Outcome {
	b, q, blend, out := n.understand(situation), &n.question, &n.blend, &n.outcome
	*out = network.Outcome{Features: out.Features[:0]}
	if q.asRead {
		out.Familiarity = n.familiarity.find(q.id, activity).level(n.now)
	}
	blend.list = blend.list[:0]
	known := n.isKnown(activity)
	for i := range b.list {
		believed, id := &b.list[i], q.id
		if len(b.list) > 1 {
			id = n.familiarity.identify(believed.after)
		}
		f := n.pass(state{believed.after, believed.key, none}, activity)
		known = known || len(f.fired) > 0
		weight := believed.chance * n.reliability(f, n.familiarity.find(id, activity))
		for j := range f.list {
			o := &f.list[j]
			blend.entry(o.key, o.after).chance += float64(weight * o.chance)
		}
	}
	if !known {
		return out
	}
	best := blend.likeliest()
	out.Chance = best.chance
	if best.key == failed {
		out.Fails, out.FailureConfidence = true, best.chance
		return out
	}
	for label := range best.after.members {
		chance := 0.0
		for i := range blend.list {
			if blend.list[i].after.has(label) {
				chance += blend.list[i].chance
			}
		}
		out.Features = append(out.Features, network.Expected{Feature: label, Confidence: chance})
	}
	for label := range n.work.labels.and(q.reading, n.labels.lasting).members {
		out.Features = append(out.Features, network.Expected{Feature: label, Confidence: best.chance})
	}
	out.KeepsTheRest = n.persistence.mostly(activity)
	return out
}

// persistence counts, for each activity, the labels that its moves have met and those that they have left as they were.
// It is part of the memory file's format.
type persistence []struct {
	Moves int `json:"moves"`
	Met   int `json:"met"`
	Kept  int `json:"kept"`
}

func (p persistence) record(activity int, before, after set, fails bool) {
	s := &p[activity]
	s.Moves = min(s.Moves+1, maxCount)
	if fails {
		return
	}
	s.Met, s.Kept = s.Met+before.size(), s.Kept+before.shared(after)
	if s.Met > maxCount {
		s.Met, s.Kept = s.Met/2, s.Kept/2
	}
}

// mostly tells whether a label of which nothing is known is likely to stay.
func (p persistence) mostly(activity int) bool { return 2*p[activity].Kept > p[activity].Met }

// isKnown is false until an activity has been tried. The memory then has no idea, and not the idea that nothing changes.
func (n *Network) isKnown(activity int) bool { return n.persistence[activity].Moves > 0 }
