package evidence

import (
	"iter"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/change"
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Readings yields the stored experiences as they were read, the oldest first, less the labels that have since been given up.
func (l *Learner) Readings() iter.Seq[experience.Reading] {
	return func(yield func(experience.Reading) bool) {
		for i := range l.store.Len() {
			r := l.store.Reading(i)
			isGone := func(label set.Label) bool { return l.meantOtherwise(label, r.At) }
			r.Before, r.After = slices.DeleteFunc(slices.Clone(r.Before), isGone), slices.DeleteFunc(slices.Clone(r.After), isGone)
			if !yield(r) {
				return
			}
		}
	}
}

// meantOtherwise tells whether a label's number was another's at some step.
func (l *Learner) meantOtherwise(label set.Label, at int64) bool {
	return l.sensor.Label(label).First == 0 || at < l.sensor.Label(label).First
}

// ForgetActivity leaves it as if it had never been tried. What its experiences have shown of the sensors and of the situations stays.
func (l *Learner) ForgetActivity(activity int) {
	l.forget()
	ways := map[set.Key]bool{}
	l.store.DeleteFunc(func(i int) bool {
		r := l.store.Record(i)
		if int(r.Activity) == activity {
			ways[law.Way(r.From, activity)] = true
		}
		return int(r.Activity) == activity
	})
	for i := range l.store.Len() {
		if r := l.store.Record(i); ways[r.Way] {
			r.Way = 0
		}
	}
	l.laws.SetEntrances(slices.DeleteFunc(slices.Clone(l.laws.Entrances()), func(e law.Entrance) bool { return ways[e.Way] }))
	l.laws.Forget(activity, l.now)
	clear(l.persistence[activity : activity+1])
	l.changes.Steadiness[activity] = change.Steadiness{}
	// The others' copies of a shared law still count this activity's moves.
	for _, motor := range l.shape.Activities[activity][1:] {
		for _, other := range l.laws.Covers(motor) {
			l.schedule.Stale[other] = true
		}
	}
}
