package evidence

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// Overflowed tells whether any of the last so many steps has given up a law for want of neurons, or the only case of one for want of room in the store.
func (l *Learner) Overflowed(steps int64) (laws, store bool) {
	since := max(l.now-steps, 0)
	return l.laws.Overflowed > since, l.schedule.Overflowed > since
}

// IsFleeting tells whether a label is not expected to come again, as a counter's value is not.
func (l *Learner) IsFleeting(feature int) bool { return l.sensor.Label(set.Label(feature)).Fleeting }

// SurveyedAt is the step of the last survey. Only a survey finds a label fleeting that was not so when it came.
func (l *Learner) SurveyedAt() int64 { return l.now - int64(l.schedule.Steps) }
