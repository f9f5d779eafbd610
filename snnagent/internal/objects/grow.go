package objects

import "slices"

// Inherit gives a new learner all that another knows, whose activities are its first and whose limits are no greater.
// That one must not be used again.
func (l *Learner) Inherit(old *Learner) {
	further := l.Skills[len(old.Skills):]
	l.progress, l.version = old.progress, old.version+1
	l.Skills = slices.Concat(old.Skills, further)
	l.estimateNoise()
	if l.params.Laws > old.params.Laws && l.LostLaw > 0 {
		// The next experiences bring back the laws that had no room.
		l.LostLaw = 0
		for i := range old.Skills {
			l.Skills[i].Stale = true
		}
	}
	if l.params.Experiences > old.params.Experiences {
		l.LostCase = 0
	}
}

// Forget leaves an activity as if it had never been tried.
func (l *Learner) Forget(activity int) {
	l.Skills[activity] = skill{}
	l.version++
	l.estimateNoise()
}
