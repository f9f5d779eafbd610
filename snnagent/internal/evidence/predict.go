package evidence

import (
	"math"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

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
	b, q, out := n.understand(situation), &n.question, &n.outcome
	*out = network.Outcome{Features: out.Features[:0]}
	tried := n.familiarity.find(q.id, activity)
	if q.asRead {
		out.Familiarity = tried.level(n.now)
	}
	trusted := n.blendForecasts(b, activity)
	if !n.isKnown(activity) && len(n.forecast.fired) == 0 {
		return out
	}
	best := n.blend.likeliest()
	out.Chance = rounded(best.chance)
	if best.key == failed {
		out.Fails, out.FailureConfidence = true, out.Chance
		return out
	}
	// A poor guess is left out, unless chance is to blame, or no law fired and nothing is guessed to change.
	guessing := tried.Tries == 0 && len(n.forecast.list) == 1 && len(n.forecast.fired) > 0
	for label := range best.after.members {
		why := n.forecast.sourceOf(label, b.likeliest().after)
		if !guessing || !n.guesses.isPoor(label, why) {
			anyway := float64((1 - trusted) * n.guesses.survival(label, why))
			out.Features = append(out.Features, network.Expected{Feature: label, Confidence: rounded(n.blend.chanceOfLabel(label) + anyway)})
		}
	}
	for label := range n.work.labels.and(q.reading, n.labels.lasting).members {
		out.Features = append(out.Features, network.Expected{Feature: label, Confidence: out.Chance})
	}
	out.KeepsTheRest = n.persistence.mostly(activity)
	return out
}

// rounded gives a chance in whole percent, from 1 to 99. Finer differences are luck,
// and an agent that always takes the surest move would make habits of them.
func rounded(chance float64) float64 { return min(max(math.Round(100*chance), 1), 99) / 100 }

// blendForecasts adds up the forecasts for what a reading may stand for, each discounted by its
// reliability, and returns the chance that is left. The likeliest situation's pass is the last.
func (n *Network) blendForecasts(b *belief, activity int) (trusted float64) {
	n.blend.list = n.blend.list[:0]
	add := func(believed *outcome, id key) {
		f := n.pass(state{believed.after, believed.key, none}, activity)
		weight := float64(believed.chance * n.reliability(f, n.familiarity.find(id, activity)))
		trusted += weight
		for i := range f.list {
			o := &f.list[i]
			n.blend.entry(o.key, o.after).chance += float64(weight * o.chance)
		}
	}
	likeliest := b.likeliest()
	for i := range b.list {
		if believed := &b.list[i]; believed != likeliest {
			add(believed, n.familiarity.identify(believed.after))
		}
	}
	add(likeliest, n.question.id)
	return min(trusted, 1)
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
