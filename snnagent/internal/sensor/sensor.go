package sensor

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

const none = -1

// Step is an experience as it was read.
type Step struct {
	Before, After set.Set
	Activity      int
	Failed        bool
}

// History is the steps that a survey goes by, the oldest first.
type History interface {
	Len() int
	Step(i int) Step
}

// Label is what is known of one. It is part of the memory file's format.
type Label struct {
	// These are the chances that it is missed, that it is seen falsely, and that it holds.
	Missed    float64 `json:"missed,omitempty"`
	Spurious  float64 `json:"spurious,omitempty"`
	Frequency float64 `json:"frequency,omitempty"`
	// An erratic label comes and goes with no cause. It is a cue if it tells what a move will do, and
	// lasts if it mostly stays as it is from one step to the next.
	Erratic bool `json:"erratic,omitempty"`
	Cue     bool `json:"cue,omitempty"`
	Lasts   bool `json:"lasts,omitempty"`
	// A fleeting label is not expected to come again.
	Fleeting bool `json:"fleeting,omitempty"`
	// Replaces is one more than a label in whose place it has kept coming, or 0.
	Replaces set.Label `json:"replaces,omitempty"`
	// It was read from the step First to the step Last, before so many moves.
	First int64 `json:"first,omitempty"`
	Last  int64 `json:"last,omitempty"`
	Seen  int64 `json:"seen,omitempty"`
}

// Aside tells whether it is no part of any concept, and no law predicts it.
func (l *Label) Aside() bool { return l.Erratic || l.Fleeting }

// Sensor is all that is known of the sensors, and the concepts behind their readings.
type Sensor struct {
	model
	// lifetime is the most steps that a fleeting label lasts, or 0 if there are none.
	lifetime int64
	runs     runs

	explainer explainer
	filter    filter
	sifter    sifter
	grouper   grouper
	fitter    fitter
	meant     set.Set
}

// New takes the sensors to be sound. It has room for so many labels and concepts.
func New(labels, concepts, activities int) *Sensor {
	sample := newSample() // the groups have been found by the time that the fit takes its own
	return &Sensor{
		model: newModel(labels, concepts), runs: newRuns(max(4*concepts, leastSample/2)), sifter: sifter{activities: activities}, grouper: grouper{
			sample: sample, found: make([]candidate, 0, 16), grown: make([]candidate, 0, 16), order: make([]set.Label, 0, labels), weights: make([]int, labels),
			covered: make([]uint8, 0, leastSample), broken: make([]bool, 0, leastSample), broke: make([]bool, 0, leastSample),
		},
		fitter: fitter{
			sample: sample, activities: activities, labels: make(set.Set, 0, labels), concepts: newConcepts(concepts), claims: make([]claim, 0, 4*leastSample), left: make([]float64, 0, leastSample),
			judge: judge{wrong: set.NewList(leastSample, 2*leastSample), situations: set.NewList(leastSample, 4*leastSample), left: set.Room[set.Label](), before: set.Room[set.Label]()},
		},
	}
}

// Label returns what is known of one.
func (s *Sensor) Label(label set.Label) *Label { return &s.labels[label] }

// Labels counts those that there is room for.
func (s *Sensor) Labels() int { return len(s.labels) }

// GroupsKey stands for the groups.
func (s *Sensor) GroupsKey() set.Key { return s.groupsKey }

// Faulty tells whether readings are cleaned.
func (s *Sensor) Faulty() bool { return s.faulty }

// Groups returns those that have been found, for reading.
func (s *Sensor) Groups() *law.Groups { return &s.groups }

// Meant overwrites a buffer with a reading less the labels that are set aside, and those beyond the last number.
func (s *Sensor) Meant(reading, into set.Set) set.Set { return meant(s.labels, reading, into) }

func meant(labels []Label, reading, into set.Set) set.Set {
	into = set.Emptied(into)
	for _, label := range reading {
		if int(label) < len(labels) && !labels[label].Aside() {
			into = append(into, label)
		}
	}
	return into
}

// WithCues adds the cues of a reading to a situation, in place.
func (s *Sensor) WithCues(situation, reading set.Set) set.Set {
	for _, label := range reading {
		if int(label) < len(s.labels) && s.labels[label].Cue {
			situation = situation.With(label)
		}
	}
	return situation
}

// Survey learns afresh from a history, which ends at some step. It tells whether the readings would now be
// taken otherwise. They must then all be met again.
func (s *Sensor) Survey(history History, now int64) (changed bool) {
	before, wasFaulty := s.asideKey(), s.faulty
	s.findFleeting(history, now)
	repeats := s.sifter.sift(history, s.labels)
	found := s.grouper.find(history, s.labels)
	// Where moves always end alike, nothing is left for faults to explain. A large world may have too few repeats to tell.
	suspect := repeats.Hits > 0 || repeats.Tries < stats.Significant && slices.ContainsFunc(found, candidate.broken)
	s.fitter.fit(history, &s.model, found, suspect, now)
	s.explainer.forget()
	s.runs.list = s.runs.list[:0]
	if changed = wasFaulty || s.faulty || s.asideKey() != before; changed && !s.faulty {
		s.concepts.rewrite(func(labels set.Set) set.Set { return s.Meant(labels, labels) })
	}
	return changed
}

func (s *Sensor) asideKey() (k set.Key) {
	for label := range s.labels {
		if l := &s.labels[label]; l.Aside() {
			if k = k.With(set.Key(label)); l.Cue {
				k++
			}
		}
	}
	return k
}

// Forget frees a label's number for another.
func (s *Sensor) Forget(label set.Label) {
	if !s.labels[label].Aside() {
		s.concepts.deleteFunc(func(c *Concept) bool { return c.Labels.Has(label) })
	}
	s.runs.forget(label)
	s.motifs.forget(label)
	for other := range s.labels {
		if l := &s.labels[other]; l.Replaces == label+1 {
			l.Replaces = 0
		}
	}
	wasKnown := s.labels[label].Frequency > 0
	s.labels[label] = Label{}
	if len(s.groups.GroupsOf(label)) > 0 {
		s.regroup(func(g law.Group) law.Group { return law.Group{Labels: g.Labels.Without(label), Complete: g.Complete} })
	} else if wasKnown {
		s.prepare()
	}
	s.explainer.forget()
}
