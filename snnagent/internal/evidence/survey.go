package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
)

// To learn an activity's laws afresh takes work in proportion to its experiences. So that a long run of surprises takes time in
// proportion to its length, each step earns a budget, in experiences to go through. While none is left, a surprise gets an exact law.
// Work is counted and never timed, so a trace is the same on every processor.
const (
	stepCredit  = 16
	wrongCredit = 128
	mostCredit  = 1 << 16
)

// schedule is part of the memory file's format.
type schedule struct {
	Credit int `json:"credit"`
	// Steps, wrong predictions and outcomes that were not foreseen at all have come since the last survey.
	Steps     int `json:"steps"`
	Wrong     int `json:"wrong"`
	Surprises int `json:"surprises"`
	// Due means that the last survey has been disproved, so that the next is not to wait.
	Due bool `json:"due,omitempty"`
	// Stale marks the activities whose laws are to be learned again.
	Stale []bool `json:"stale"`
	// Overflowed is the last step at which the store gave up the only case of a law.
	Overflowed int64 `json:"overflowed,omitempty"`
}

func (s *schedule) spend(work int) { s.Credit = max(s.Credit-work, -mostCredit) }

func (s *schedule) staleAll() {
	for activity := range s.Stale {
		s.Stale[activity] = true
	}
}

// step earns its budget, and tells whether it is time for a survey of so many records.
func (s *schedule) step(wrong, surprising bool, records int) (survey bool) {
	const leastInterval, quiet = 24, 128 // the second is the steps for each surprise
	s.Steps, s.Credit = s.Steps+1, s.Credit+stepCredit
	if wrong {
		s.Wrong, s.Credit = s.Wrong+1, s.Credit+wrongCredit
	}
	if surprising {
		s.Surprises++
	}
	s.Credit = min(s.Credit, mostCredit)
	interval := records / 3
	if quiet*s.Surprises < s.Steps {
		interval = 2 * records / 3
	}
	return s.Due && s.Credit > 0 || s.Steps+s.Wrong >= max(leastInterval, interval)
}

// history is the store as the sensors' survey reads it.
type history experience.Store

func (h *history) Len() int { return (*experience.Store)(h).Len() }

func (h *history) Step(i int) sensor.Step {
	r := (*experience.Store)(h).Reading(i)
	return sensor.Step{Before: r.Before, After: r.After, Activity: r.Activity, Failed: r.Failed}
}

func (l *Learner) survey() {
	s := &l.schedule
	if s.Due {
		const passes = 16 // through the store, about
		s.spend(passes * l.store.Len())
	}
	credit, due, settled := s.Credit, s.Due, s.Wrong == 0 && !s.Due // a survey pays for itself, by coming seldom
	if s.Steps, s.Wrong, s.Surprises, s.Due = 0, 0, 0, false; settled {
		l.refitAll()
		s.Credit = credit
		return
	}
	stripped := l.store.Strip(l.meantOtherwise)
	if l.sensor.Survey((*history)(l.store), l.now) || due || stripped {
		l.store.Unteach()
		for i := range l.store.Len() {
			l.teacher.teach(i)
		}
		s.staleAll()
	}
	if l.updateGroups() {
		s.staleAll()
	}
	l.rederive()
	l.refitAll()
	l.fitter.split()
	s.Credit = credit
}
