package evidence

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// predictor answers questions, and changes nothing that is known.
type predictor struct {
	known      *knowledge
	forecaster *law.Forecaster

	// beliefs are what the last question may stand for, the likeliest first. All activities share them.
	question set.Set
	asked    bool
	beliefs  []belief
	// recalled means that the question was a part of a concept, and not a whole situation.
	recalled bool
	// entered means that the forecaster is at the one belief.
	entered bool

	blend             []blended
	believed, reached set.List
	reading, labels   set.Set
	outcome           network.Outcome
	locator           locator
	lastBet           calibration.Bet
	lastChance        float64
}

// belief is a situation that a question may stand for.
type belief struct {
	law.State
	key    set.Key
	chance float64
}

// blended is an outcome, over all that a question may stand for.
type blended struct {
	labels set.Set
	key    set.Key
	fails  bool
	chance float64
}

// forget follows any change of what is known.
func (p *predictor) forget() { p.asked = false }

// understand finds what a question may stand for.
func (p *predictor) understand(features []int) {
	const most = 16
	if p.reading = set.FromInts(p.reading, features); p.asked && p.reading.Equal(p.question) {
		return
	}
	s := p.known.sensor
	p.question, p.asked, p.entered, p.beliefs = p.reading.Copy(p.question), true, false, p.beliefs[:0]
	if !p.known.isTold { // told laws are for situations that it has never met, which it must not take for parts of others
		p.reading = p.reading.With(s.Recall(p.reading)...)
	}
	p.recalled = len(p.reading) > len(p.question)
	p.believed.Reset()
	guesses, _ := s.Filter(p.reading, sensor.Expectation{})
	for _, g := range guesses[:min(len(guesses), most)] {
		p.labels = s.WithCues(g.Labels.Copy(p.labels), p.reading)
		p.beliefs = append(p.beliefs, belief{law.State{Labels: p.believed.Add(p.labels)}, p.labels.Key(), g.Chance * (1 - s.Risk(g.Labels))})
	}
}

// Predict implements [network.Network].
func (p *predictor) Predict(situation []int, activity int) *network.Outcome {
	p.understand(situation)
	k, out := p.known, &p.outcome
	*out = network.Outcome{Features: out.Features[:0]}
	f, trusted := p.blendForecasts(activity)
	if p.recalled {
		out.Familiarity = 0
	}
	// Until an activity has been tried the memory has no idea, and not the idea that nothing changes.
	if k.persistence[activity].Moves == 0 && len(f.Fired) == 0 {
		return out
	}
	best := p.blend[0]
	for _, b := range p.blend {
		if b.chance > best.chance {
			best = b
		}
	}
	if out.Chance = calibration.Rounded(best.chance); best.fails {
		out.Fails, out.FailureConfidence = true, out.Chance
		return out
	}
	// Finer differences are rounded away.
	isSure := len(p.blend) == 1 && best.chance >= 0.985
	for _, label := range best.labels {
		if !k.sensor.Label(label).Aside() {
			chance := best.chance
			if !isSure {
				chance = p.chanceOf(label) + float64((1-trusted)*p.survival(label, f, activity))
			}
			out.Features = append(out.Features, network.Expected{Feature: int(label), Confidence: calibration.Rounded(chance)})
		}
	}
	for _, label := range p.question {
		if int(label) < k.sensor.Labels() && k.sensor.Label(label).Lasts {
			out.Features = append(out.Features, network.Expected{Feature: int(label), Confidence: out.Chance})
		}
	}
	out.KeepsTheRest = k.KeepsTheRest(activity)
	return out
}

// blendForecasts adds up the forecasts for what the question may stand for, each discounted by its
// reliability. It returns that for the likeliest, and the chance that is left of them all.
func (p *predictor) blendForecasts(activity int) (f *law.Forecast, trusted float64) {
	p.blend = p.blend[:0]
	p.reached.Reset()
	for i, belief := range slices.Backward(p.beliefs) {
		f = p.forecast(i, activity)
		tries, idle := p.known.Tried(belief.key, activity)
		p.outcome.Familiarity = network.Familiarity(tries, idle)
		// The likeliest outcome may gain from the others, whose sum is then too great. Only that one is given out.
		weight := belief.chance * p.chanceOfBet(p.known.bet(f, tries)) / f.Likeliest().Chance
		trusted += weight
		for _, o := range f.Outcomes {
			at := slices.IndexFunc(p.blend, func(b blended) bool { return b.fails == o.Fails && (b.fails || b.key == o.Situation) })
			if at < 0 {
				at, p.blend = len(p.blend), append(p.blend, blended{labels: p.reached.Add(o.Labels), key: o.Situation, fails: o.Fails})
			}
			p.blend[at].chance += float64(weight * o.Chance)
		}
	}
	return f, min(trusted, 1)
}

// chanceOfBet remembers the last, as the activities of one question mostly have the same.
func (p *predictor) chanceOfBet(b calibration.Bet) float64 {
	if b != p.lastBet {
		p.lastBet, p.lastChance = b, p.known.scaling.Chance(b)
	}
	return p.lastChance
}

// bet is for a move that has been tried so often in its situation.
func (k *knowledge) bet(f *law.Forecast, tries int) calibration.Bet {
	return calibration.Bet{Chance: f.Likeliest().Chance * k.calibration.Reliability(f, tries), Step: k.now, Untried: tries == 0}
}

func (p *predictor) forecast(i, activity int) *law.Forecast {
	if len(p.beliefs) > 1 {
		return p.forecaster.Move(p.beliefs[i].State, activity)
	}
	if !p.entered {
		p.forecaster.Enter(p.beliefs[0].State)
		p.entered = true
	}
	return p.forecaster.Next(activity)
}

func (p *predictor) chanceOf(label set.Label) (chance float64) {
	for _, b := range p.blend {
		if !b.fails && b.labels.Has(label) {
			chance += b.chance
		}
	}
	return chance
}

// survival is the chance that a predicted label comes although the move ends as no law foresaw. In a
// place never seen the next cell's name is a guess, while the floor's colour may have a sure law of its own.
func (p *predictor) survival(label set.Label, f *law.Forecast, activity int) float64 {
	for _, id := range f.Fired {
		for i := range p.known.laws.At(id).Effects {
			if e := &p.known.laws.At(id).Effects[i]; e.Role == law.Partial && e.Add.Has(label) {
				return float64(e.Held) / float64(e.Tried+1)
			}
		}
	}
	if s := p.known.persistence[activity]; p.beliefs[0].Labels.Has(label) {
		return float64(s.Kept+1) / float64(s.Met+2)
	}
	return 0.5
}

// persistence counts, for each activity, the labels that its moves have met and those that they have left as they were.
// It is part of the memory file's format.
type persistence []struct {
	Moves int `json:"moves"`
	Met   int `json:"met"`
	Kept  int `json:"kept"`
}

// inertia is the odds, in bits, that an activity leaves a label as it is, up to a limit. It is 0 if most change.
func (p persistence) inertia(activity int) float64 {
	const most = 3
	s := p[activity]
	return min(max(stats.Log(s.Kept+1)-stats.Log(s.Met-s.Kept+1), 0), most)
}

func (p persistence) record(activity int, before, after set.Set, failed bool) {
	s := &p[activity]
	if s.Moves = min(s.Moves+1, rulebase.MaxCount); !failed {
		s.Met, s.Kept = s.Met+len(before), s.Kept+before.Shared(after)
	}
	if s.Met > rulebase.MaxCount {
		s.Met, s.Kept = s.Met/2, s.Kept/2
	}
}
