package objects

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

// Prediction is the likeliest end of a move.
type Prediction struct {
	Fails bool
	// Features is the whole situation after it, unless it fails or nothing has been learned.
	Features []string
	// Confidences has the chance of each, and Chance that of the whole.
	Confidences []float64
	Chance      float64
	// Tries counts the stored ones in this very situation, and Idle the steps since the last.
	Tries, Idle int
}

// Read reads a situation. It also gets some objects, and those that laws name, so that an effect can speak of them.
func (l *Learner) Read(labels []string, objects ...string) (relation.Situation, error) {
	return l.reader.Situation(labels, append(l.constants(), objects...)...)
}

func (l *Learner) constants() (names []string) {
	for i := range l.Skills {
		names = append(names, l.constantsOf(i)...)
	}
	return names
}

func (l *Learner) constantsOf(activity int) (names []string) {
	for _, law := range l.Laws(activity) {
		names = append(names, law.Constants...)
	}
	return names
}

// ReadMove reads a situation and a ground activity.
func (l *Learner) ReadMove(labels []string, move string) (relation.Situation, relation.Move, error) {
	activity, arguments, err := l.parseMove(move)
	if err != nil {
		return relation.Situation{}, relation.Move{}, err
	}
	s, err := l.Read(labels, arguments...)
	return s, relation.Move{Activity: activity, Arguments: s.FindAll(arguments)}, err
}

// Forecast returns the outcomes of a move. It has none if an argument is not of its type.
func (l *Learner) Forecast(s relation.Situation, m relation.Move) []relation.Outcome {
	if f := (relation.Frame{Situation: s}); !f.Satisfies(l.activities[m.Activity].Types, 0, relation.Bind(m.Arguments...)) {
		return nil
	}
	return relation.Forecast(l.Laws(m.Activity), s, m.Arguments)
}

// Predict expects a move to which no law applies to end as most such moves have: by failing, or with no change.
func (l *Learner) Predict(s relation.Situation, m relation.Move) (p Prediction) {
	if l.Steps == 0 && !l.IsTold(m.Activity) {
		return Prediction{Features: []string{}, Confidences: []float64{}}
	}
	outcomes := l.Forecast(s, m)
	bet, after := l.bet(m.Activity, outcomes), s.Atoms
	reliability := l.Calibration.Reliability(bet, 0)
	p.Chance = calibration.Rounded(bet.Likeliest().Chance * reliability)
	if o := relation.Likeliest(outcomes); o != nil {
		after = s.Apply(o.Change)
	} else if p.Fails = l.isReportedFailed(m.Activity); p.Fails {
		after = nil
	}
	p.Features, p.Confidences = s.Labels(after), make([]float64, 0, after.Len())
	for a := range after.All() {
		p.Confidences = append(p.Confidences, max(calibration.Rounded(chanceOf(a, outcomes, reliability)), p.Chance))
	}
	key := s.KeyOf(m.Arguments)
	for _, c := range l.Cases(m.Activity) {
		if c.Key == key {
			p.Tries, p.Idle = p.Tries+1, int(min(l.Steps-c.At, 1<<30))
		}
	}
	return p
}

// chanceOf is that of an atom's holding after a move. One that no outcome touches is as good as sure.
func chanceOf(a relation.Atom, outcomes []relation.Outcome, reliability float64) float64 {
	comes, goes := 0.0, 0.0
	for _, o := range outcomes {
		if o.Add.Has(a) {
			comes += o.Chance
		} else if o.Remove.Has(a) {
			goes += o.Chance
		}
	}
	if comes > 0 {
		return comes * reliability
	}
	return 1 - goes
}

// isReportedFailed goes by all activities, if this one has not shown it.
func (l *Learner) isReportedFailed(activity int) bool {
	failures := l.Skills[activity].Failures
	for i := 0; i < len(l.Skills) && l.Skills[activity].Failures == 0; i++ {
		failures += l.Skills[i].Failures
	}
	return failures > 0
}

// bet has what calibration asks of a forecast: its shape, and how many cases lie behind its likeliest outcome.
func (l *Learner) bet(activity int, outcomes []relation.Outcome) *law.Forecast {
	bet := &law.Forecast{Cases: len(l.Cases(activity))}
	if o := relation.Likeliest(outcomes); o != nil {
		bet.Cases, _ = l.Laws(activity)[o.Law].Counts()
	} else if len(l.Laws(activity)) == 0 { // that it has never worked says little
		bet.Cases = min(bet.Cases, 1)
	}
	for _, o := range outcomes {
		bet.Outcomes = append(bet.Outcomes, law.Outcome{Chance: o.Chance})
	}
	if rest := relation.Rest(outcomes); rest > 0 {
		bet.Outcomes = append(bet.Outcomes, law.Outcome{Chance: rest, Fails: true})
	}
	return bet
}
