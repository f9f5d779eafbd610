package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// SetGroups implements [network.Network].
func (l *Learner) SetGroups(feature int, groups network.Groups) {
	if groups != l.declared[feature] {
		l.declared[feature] = groups
		l.copyGroups()
	}
}

// updateGroups gives the laws the groups that have been found, and tells whether those are other ones.
func (l *Learner) updateGroups() (changed bool) {
	if changed = l.groupsKey != l.sensor.GroupsKey(); changed {
		l.copyGroups()
	}
	return changed
}

func (l *Learner) copyGroups() {
	l.groupsKey = l.sensor.GroupsKey()
	l.laws.ClearGroups()
	for _, group := range l.sensor.Groups().AllGroups() {
		l.laws.AddGroup(group)
	}
	var all network.Groups
	for _, groups := range l.declared {
		all |= groups
	}
	for ; all != 0; all &= all - 1 {
		l.members = l.members[:0]
		for label, groups := range l.declared {
			if groups>>all.First()&1 != 0 {
				l.members = append(l.members, set.Label(label))
			}
		}
		l.laws.AddGroup(law.Group{Labels: l.members})
	}
}

// Forget implements [network.Network]. The stored readings lose the label at the next survey.
func (l *Learner) Forget(feature int) {
	label := set.Label(feature)
	l.forget()
	if !l.sensor.Label(label).Fleeting { // which is in no lesson
		l.store.DeleteFunc(func(i int) bool { return l.store.Before(i).Has(label) || l.store.After(i).Has(label) })
		for id, held := range l.laws.All() {
			if held.Mentions(label) {
				for _, activity := range l.laws.Covers(held.Motor) {
					l.schedule.Stale[activity] = true
				}
				l.laws.Drop(id)
			}
		}
	}
	l.sensor.Forget(label)
	l.updateGroups()
}
