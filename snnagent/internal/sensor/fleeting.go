package sensor

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// A counter or a clock gives a new label again and again, and none comes back. Nothing can be learned of such a label
// before it has gone, so they are judged as a class: while that goes on, a new label is fleeting until it outlives the others.

// See notes the readings of a step. It tells whether a label that was taken for fleeting has turned out to be none.
func (s *Sensor) See(step Step, now int64) (outlived bool) {
	for _, reading := range [...]set.Set{step.Before, step.After} {
		for _, label := range reading {
			l := &s.labels[label]
			if l.First == 0 {
				l.First, l.Fleeting = now, s.lifetime > 0
			}
			if l.Last = now; l.Fleeting && now-l.First > s.lifetime {
				l.Fleeting, outlived = false, true
			}
		}
	}
	for _, label := range step.Before {
		s.labels[label].Seen++
	}
	return outlived
}

// hasGone tells whether a label came with a move, stayed without a break, and has gone.
func (l *Label) hasGone(now int64) bool {
	return l.Seen > 0 && l.Seen == l.Last-l.First && l.Last < now
}

// findFleeting looks for a time, up to now, in which nearly every step had one of many labels that have gone for good.
func (s *Sensor) findFleeting(history History, now int64) {
	const many, nearlyAll = 48, 0.9
	s.lifetime = 0
	for period := int64(64); period <= now; period *= 2 {
		var count, steps, longest int64
		for label := range s.labels {
			if l := &s.labels[label]; l.hasGone(now) && l.First >= now-period {
				count, steps, longest = count+1, steps+l.Seen, max(longest, l.Seen)
			}
		}
		if count >= many {
			if float64(steps) >= nearlyAll*float64(period) && s.othersRecur(history) {
				s.lifetime = 2 * longest
			}
			break
		}
	}
	for label := range s.labels {
		l := &s.labels[label]
		l.Fleeting = l.First > 0 && l.Last-l.First <= s.lifetime && s.lifetime > 0
	}
}

// othersRecur tells a counter from a road whose places have names: other labels come and go too, and the agent has had a choice.
func (s *Sensor) othersRecur(history History) bool {
	changes, chooses := false, false
	for i := max(history.Len()-window, 1); i < history.Len(); i++ {
		step := history.Step(i)
		chooses = chooses || step.Activity != history.Step(i-1).Activity
		for _, label := range step.After {
			l := &s.labels[label]
			changes = changes || l.Seen < l.Last-l.First && !step.Before.Has(label)
		}
	}
	return changes && chooses
}
