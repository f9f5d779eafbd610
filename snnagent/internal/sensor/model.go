package sensor

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// model says how likely a situation is, and how likely a reading of it.
type model struct {
	labels   []Label
	groups   law.Groups
	concepts *concepts
	motifs   motifs
	// novel is the share of the situations that no concept has.
	novel float64
	// least is the chance of what has not been seen to happen: that a label holds. For a broken group, which faults mimic, it is the square.
	least float64

	// The rest is what prepare makes of that.
	groupsKey set.Key
	faulty    bool
	costs     []costs // by label
	// emptyBits is the logarithm of the chance that a new situation has none of the labels outside groups.
	// novelBits is that of a new situation.
	emptyBits, novelBits, leastBits float64
	// swapRisk is the chance that one fault hides another in a group, and looseRisk that of a fault outside the groups.
	swapRisk, looseRisk float64

	regrouped law.Groups // working space
}

// costs are in bits: of missing a label, of seeing it falsely, and of its holding in a new situation.
type costs struct{ missed, spurious, holds float64 }

// rarest is the least chance of anything that has not been ruled out: something new, a label never seen, or a broken group.
const rarest, rarestBits = 1.0 / 4096, -12

func newModel(labels, capacity int) model {
	m := model{labels: make([]Label, labels), costs: make([]costs, labels), concepts: newConcepts(capacity), motifs: newMotifs(), least: rarest}
	m.groups.ReserveGroups(labels)
	return m
}

// prepare follows a change of the rates or the groups.
func (m *model) prepare() {
	m.faulty, m.emptyBits, m.swapRisk, m.looseRisk, m.groupsKey = false, 0, 0, 0, 0
	for _, group := range m.groups.AllGroups() {
		if m.groupsKey = m.groupsKey.With(group.Labels.Key()); group.Complete {
			m.groupsKey++
		}
	}
	for label := range m.labels {
		m.faulty = m.faulty || m.labels[label].Missed+m.labels[label].Spurious > 0
	}
	if !m.faulty {
		return
	}
	m.leastBits = stats.LogChance(m.least)
	m.novelBits = stats.LogChance(m.novelty())
	unknown := costs{-stats.Impossible, -stats.Impossible, -m.leastBits}
	for label := range m.labels {
		l, c := &m.labels[label], &m.costs[label]
		if *c = unknown; l.Frequency == 0 {
			continue
		}
		frequency := min(max(l.Frequency, m.least), 1-m.least)
		c.missed = stats.LogChance(1-l.Spurious) - stats.LogChance(l.Missed)
		c.spurious = stats.LogChance(1-l.Missed) - stats.LogChance(l.Spurious)
		c.holds = -stats.LogChance(frequency)
		if !m.inCompleteGroup(set.Label(label)) {
			c.holds, m.emptyBits = c.holds+stats.LogChance(1-frequency), m.emptyBits+stats.LogChance(1-frequency)
			m.looseRisk += float64(frequency*l.Missed) + float64((1-frequency)*l.Spurious)
		}
	}
	for _, group := range m.groups.AllGroups() {
		var missed, spurious float64
		for _, label := range group.Labels {
			l := &m.labels[label]
			missed, spurious = missed+float64(l.Frequency*l.Missed), spurious+float64((1-l.Frequency)*l.Spurious)
		}
		m.swapRisk += float64(missed * spurious)
	}
}

func (m *model) inCompleteGroup(label set.Label) bool {
	for _, g := range m.groups.GroupsOf(label) {
		if m.groups.AllGroups()[g].Complete {
			return true
		}
	}
	return false
}

// regroup puts in each group's place what a function makes of it, unless that has fewer than two labels.
func (m *model) regroup(change func(law.Group) law.Group) {
	m.regrouped.ClearGroups()
	for _, group := range m.groups.AllGroups() {
		m.regrouped.AddGroup(change(group))
	}
	m.groups.ClearGroups()
	for _, group := range m.regrouped.AllGroups() {
		if len(group.Labels) > 1 {
			m.groups.AddGroup(group)
		}
	}
	m.prepare()
}

// faultBits is what the faults cost that would make a reading of a situation.
func (m *model) faultBits(situation, reading set.Set) (bits float64) {
	for len(situation) > 0 || len(reading) > 0 {
		switch {
		case len(reading) == 0 || len(situation) > 0 && situation[0] < reading[0]:
			bits, situation = bits+m.costs[situation[0]].missed, situation[1:]
		case len(situation) == 0 || reading[0] < situation[0]:
			bits, reading = bits+m.costs[reading[0]].spurious, reading[1:]
		default:
			situation, reading = situation[1:], reading[1:]
		}
	}
	return bits
}
