package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// SetTold gives the general laws that were told, as they have been mended, in place of any earlier ones. One with no effect is left out.
func (l *Learner) SetTold(laws []law.Law) {
	l.forget()
	for id := range l.laws.All() {
		if l.laws.Neurons[id].Told > 0 {
			l.laws.Drop(id)
		}
	}
	for i, told := range laws {
		if l.laws.Begin(); len(told.Effects) > 0 {
			l.laws.Adopt(told, rulebase.Neuron{FiredAt: l.now, Given: true, Told: i + 1}, l.now)
		}
	}
	l.noteTold()
}

func (l *Learner) noteTold() {
	l.isTold = false
	for id := range l.laws.All() {
		l.isTold = l.isTold || l.laws.Neurons[id].Told > 0
	}
}

// Give adds exact and derived laws, which are too particular to be mended. They stay until experience contradicts them.
func (l *Learner) Give(laws []law.Law) {
	l.forget()
	given := map[set.Key]bool{}
	for i := range laws {
		given[laws[i].Key()] = true
	}
	for id, held := range l.laws.All() {
		if given[held.Key()] {
			l.laws.Drop(id)
		}
	}
	l.laws.Begin()
	for _, told := range laws {
		l.laws.Adopt(told, rulebase.Neuron{FiredAt: l.now, Given: true}, l.now)
	}
}

// doubtDerived counts a situation against the derived laws that were given, and drops one once it has mostly been wrong.
func (l *Learner) doubtDerived(situation set.Set) {
	derived := l.fitter.forecaster.Derive(situation)
	for id, held := range l.laws.All() {
		if e := &held.Effects[0]; held.Kind == law.Derived && l.laws.Neurons[id].Given && held.Holds(situation) && e.ShownBy(derived) && !e.ShownBy(situation) {
			if e.Tried++; 2*e.Held < e.Tried {
				l.laws.Drop(id)
			}
		}
	}
}
