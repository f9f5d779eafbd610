package objects

import (
	"fmt"
	"iter"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/lift"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// Params are the rule's constants and limits.
type Params struct {
	Proof, Surprise, Experiences, Laws int
	// OnlyTold is for a memory without objects: labels are opaque, and no law is looked for that was not told.
	OnlyTold bool
}

// Learner is all that is known.
type Learner struct {
	progress
	params     Params
	activities []relation.Activity
	noise      lift.Noise
	version    uint64
	reader     relation.Reader
}

// progress is part of the memory file's format.
type progress struct {
	Steps  int64   `json:"steps"`
	Skills []skill `json:"activities"`
	// Credit is the work that may be spent on learning laws again, in cases to go through.
	Credit      int               `json:"credit"`
	Calibration calibration.Table `json:"calibration"`
	// Stills are the faults that moves which failed have shown.
	Stills lift.Tally `json:"stills"`
	// These are the last steps at which a law, or the only case of one, was given up for want of room.
	LostLaw  int64 `json:"lost_law,omitempty"`
	LostCase int64 `json:"lost_case,omitempty"`
}

// skill is what is known of one activity.
type skill struct {
	Laws []relation.Law `json:"laws"`
	// Told are the laws as they were told, in that order.
	Told  []relation.Law `json:"told,omitempty"`
	Tally lift.Tally     `json:"tally"`
	// Level is that of the noise when the laws were found.
	Level int `json:"level,omitempty"`
	// Fresh counts the cases since the laws were found, and Stale means that those have been wrong since.
	Fresh int  `json:"fresh,omitempty"`
	Stale bool `json:"stale,omitempty"`
	// Of the latest moves that had no effect, Failures more were reported as failed than were not.
	Failures int `json:"failures,omitempty"`

	cases []*lift.Case
}

// Each step earns a budget, so that a long run of surprises takes time in proportion to its length.
const (
	stepCredit  = 8
	wrongCredit = 32
	mostCredit  = 1 << 13
	// mostFailures bounds [skill.Failures] either way.
	mostFailures = 16
)

// New returns a learner that knows nothing.
func New(params Params, declared []string) (*Learner, error) {
	l := &Learner{params: params, progress: progress{Skills: make([]skill, len(declared)), Credit: mostCredit}, noise: lift.Estimate(nil), reader: relation.Reader{Opaque: params.OnlyTold}}
	for _, name := range declared {
		a, err := relation.ParseActivity(name)
		if err != nil {
			return nil, err
		}
		if twin := slices.IndexFunc(l.activities, func(other relation.Activity) bool { return other.Predicate == a.Predicate }); twin >= 0 {
			return nil, fmt.Errorf("%s and %s could not be told apart", declared[twin], name)
		}
		l.activities = append(l.activities, a)
	}
	return l, nil
}

// Activities returns them in the order in which they were declared.
func (l *Learner) Activities() []relation.Activity { return l.activities }

// Laws returns those of an activity, for reading.
func (l *Learner) Laws(activity int) []relation.Law { return l.Skills[activity].Laws }

// Cases returns the stored experiences of an activity, the oldest first, for reading.
func (l *Learner) Cases(activity int) []*lift.Case { return l.Skills[activity].cases }

// Noise says how far experiences can be trusted.
func (l *Learner) Noise() *lift.Noise { return &l.noise }

// Version changes with the laws, and with the grades of their chances.
func (l *Learner) Version() uint64 { return l.version }

// Agents are the objects that some activity always moves, such as the robot.
func (l *Learner) Agents() (agents []string) {
	for i := range l.Skills {
		agents = append(agents, lift.Agents(l.Skills[i].cases)...)
	}
	return label.Set(agents)
}

// Now is the step of the latest experience.
func (l *Learner) Now() int64 { return l.Steps }

// Situations yields that of each stored experience.
func (l *Learner) Situations() iter.Seq[relation.Situation] {
	return func(yield func(relation.Situation) bool) {
		for _, s := range l.Skills {
			for _, c := range s.cases {
				if !yield(c.Situation) {
					return
				}
			}
		}
	}
}

// parseMove reads a ground activity, such as stack(a,b).
func (l *Learner) parseMove(text string) (activity int, arguments []string, err error) {
	activity, arguments, err = relation.FindActivity(l.activities, text)
	if variable := slices.IndexFunc(arguments, label.IsVariable); variable >= 0 {
		return 0, nil, fmt.Errorf("the activity %q has the variable %s, where a move needs an object", text, arguments[variable])
	}
	return activity, arguments, err
}

// Learn learns one experience. After an error nothing has changed.
func (l *Learner) Learn(before []string, move string, failed bool, after []string) error {
	activity, c, err := l.readCase(before, move, failed, after, nil)
	if err != nil {
		return err
	}
	l.Steps++
	l.Calibration.Age(l.Steps)
	c.At, c.Key = l.Steps, c.KeyOf(c.Arguments)
	cutDown(c, l.constants())
	if failed && len(after) > 0 { // two readings of one situation show the faults of the sensors, before anything has worked
		l.Stills.Count(c)
		c.Change = relation.Change{}
		l.estimateNoise()
	}
	s := &l.Skills[activity]
	wrong := l.test(activity, c)
	if l.Credit += stepCredit; wrong {
		l.Credit, s.Stale = l.Credit+wrongCredit, true
	}
	l.Credit = min(l.Credit, mostCredit)
	l.makeRoom()
	s.cases, s.Fresh = append(s.cases, c), s.Fresh+1
	// Laws that are never wrong may still rest on a poor estimate of the noise, so they too are found again as the evidence doubles.
	if 2*s.Fresh >= len(s.cases) {
		l.refit(activity)
	}
	for i := range l.Skills {
		// This activity comes first.
		if other := (activity + i) % len(l.Skills); l.Credit > 0 && (l.Skills[other].Stale || l.Skills[other].Level > l.noise.Level()) {
			l.refit(other)
		}
	}
	return nil
}

// test holds the laws to an experience, and tells whether they were wrong.
func (l *Learner) test(activity int, c *lift.Case) (wrong bool) {
	s := &l.Skills[activity]
	outcomes := relation.Forecast(s.Laws, c.Situation, c.Arguments)
	likeliest := relation.Likeliest(outcomes)
	came, surprise := l.explain(c, outcomes)
	for i, o := range outcomes {
		if law := &s.Laws[o.Law]; !o.IsEmpty() && !slices.ContainsFunc(outcomes[:i], func(other relation.Outcome) bool { return other.Law == o.Law }) {
			grade := law.Grade()
			if law.Tried++; came != nil && came.Law == o.Law || l.params.OnlyTold && c.Shows(o.Change) {
				law.Held++
			}
			if law.Grade() != grade {
				l.version++
			}
		}
	}
	if c.Failed {
		s.Failures = min(s.Failures+1, mostFailures)
	} else if came == nil && c.Change.IsEmpty() {
		s.Failures = max(s.Failures-1, -mostFailures)
	}
	isNothing := func(o *relation.Outcome) bool { return o == nil || o.IsEmpty() }
	wrong = came != likeliest && (!isNothing(came) || !isNothing(likeliest)) || surprise > float64(l.params.Proof)+stats.Significant/2 && (came != nil || !l.params.OnlyTold)
	l.Calibration.Record(l.bet(activity, outcomes), 0, !wrong)
	if !wrong {
		c.Support = plenty
	}
	return wrong
}

// explain returns the outcome that accounts best for a case, or nil if none does better than no change, and the bits that it leaves to faults.
func (l *Learner) explain(c *lift.Case, outcomes []relation.Outcome) (came *relation.Outcome, surprise float64) {
	surprise = l.noise.Surprise(c, relation.Change{})
	for i := range outcomes {
		if l.params.OnlyTold && !c.Shows(outcomes[i].Change) {
			continue
		}
		if bits := l.noise.Surprise(c, outcomes[i].Change); !c.Failed && bits <= surprise && (came == nil || bits < surprise) {
			came, surprise = &outcomes[i], bits
		}
	}
	return came, surprise
}

func (l *Learner) refit(activity int) {
	s, room := &l.Skills[activity], l.params.Laws
	for other := range l.Skills {
		if other != activity {
			room -= max(len(l.Skills[other].Laws), len(l.Skills[other].Told))
		}
	}
	laws, tally := lift.Laws(s.cases, lift.Context{
		Noise: l.noise, Proof: float64(l.params.Proof), Surprise: float64(l.params.Surprise), MostLaws: room + 1,
		Arity: l.activities[activity].Arity, Agents: l.Agents(), Told: s.Told, OnlyTold: l.params.OnlyTold,
	})
	if room = max(room, 0); len(laws) > room {
		laws, l.LostLaw = laws[:room], l.Steps
	}
	if !relation.AreAlike(laws, s.Laws) {
		l.version++
	}
	s.Laws, s.Tally, s.Level, s.Fresh, s.Stale = laws, tally, l.noise.Level(), 0, false
	l.Credit = max(l.Credit-len(s.cases)*max(len(s.Told), 1), -mostCredit)
	l.estimateNoise()
}

func (l *Learner) estimateNoise() {
	tallies := append(make([]lift.Tally, 0, len(l.Skills)+1), l.Stills)
	for i := range l.Skills {
		tallies = append(tallies, l.Skills[i].Tally)
	}
	l.noise = lift.Estimate(tallies)
}
