package law

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Group is labels of which at most one holds at a time: the values of one state variable. It is part of the memory file's format.
type Group struct {
	Labels set.Set `json:"labels"`
	// Complete means that one of them always holds.
	Complete bool `json:"complete"`
}

// Groups are those of a model. A label may be in several. The zero value has none.
type Groups struct {
	groups  []Group
	members set.List
	of      [][]int32 // by label
	// masks has a bit for each of a label's groups, modulo 64, and complete one for each complete group. They settle most questions at a glance.
	masks    []uint64
	complete uint64
	version  uint64
}

// AllGroups returns the groups, for reading.
func (g *Groups) AllGroups() []Group { return g.groups }

// GroupsOf returns the places of a label's groups among [Groups.AllGroups].
func (g *Groups) GroupsOf(label set.Label) []int32 {
	if int(label) >= len(g.of) {
		return nil
	}
	return g.of[label]
}

// ClearGroups leaves none.
func (g *Groups) ClearGroups() {
	for label := range g.of {
		g.of[label] = g.of[label][:0]
	}
	g.members.Reset()
	clear(g.masks)
	g.complete = 0
	g.groups, g.version = g.groups[:0], g.version+1
}

// usualGroups is as many as most labels are ever in.
const usualGroups = 8

// ReserveGroups makes room, so that groups of a usual number and size come and go without allocating.
func (g *Groups) ReserveGroups(labels int) {
	g.groups, g.members, g.of = set.Room[Group](), set.NewList(labels, labels), make([][]int32, labels)
	g.masks = make([]uint64, labels)
	for label, room := range slices.Collect(slices.Chunk(make([]int32, usualGroups*labels), usualGroups)) {
		g.of[label] = room[:0]
	}
}

// AddGroup copies a group.
func (g *Groups) AddGroup(group Group) {
	bit := uint64(1) << (len(g.groups) % 64)
	for _, label := range group.Labels {
		for len(g.of) <= int(label) {
			g.of, g.masks = append(g.of, make([]int32, 0, usualGroups)), append(g.masks, 0)
		}
		g.of[label], g.masks[label] = append(g.of[label], int32(len(g.groups))), g.masks[label]|bit
	}
	if group.Complete {
		g.complete |= bit
	}
	if g.groups == nil {
		g.groups = make([]Group, 0, 2*usualGroups)
	}
	g.groups, g.version = append(g.groups, Group{g.members.Add(group.Labels), group.Complete}), g.version+1
}

func (g *Groups) mask(labels ...set.Label) (bits uint64) {
	for _, label := range labels {
		if int(label) < len(g.masks) {
			bits |= g.masks[label]
		}
	}
	return bits
}

// Excludes tells whether two different labels are in one group.
func (g *Groups) Excludes(a, b set.Label) bool {
	if g.mask(a)&g.mask(b) == 0 {
		return false
	}
	for _, group := range g.GroupsOf(a) {
		if slices.Contains(g.GroupsOf(b), group) {
			return a != b
		}
	}
	return false
}

// Apply makes a change in place. A label that comes puts out the others of its groups.
func (g *Groups) Apply(c Change, situation set.Set) set.Set {
	situation = situation.Without(c.Remove...)
	for _, label := range c.Add {
		if g.mask(label)&g.mask(situation...) != 0 && !situation.Has(label) {
			situation = slices.DeleteFunc(situation, func(other set.Label) bool { return g.Excludes(other, label) })
		}
	}
	return situation.With(c.Add...)
}

// Empties tells whether a complete group has one of the labels that were there, and none of those that are.
func (g *Groups) Empties(gone, there set.Set) bool {
	if len(g.groups) <= 64 {
		return g.mask(gone...)&g.complete&^g.mask(there...) != 0
	}
	for _, label := range gone {
		for _, i := range g.GroupsOf(label) {
			if group := &g.groups[i]; group.Complete && !group.Labels.Meets(there) {
				return true
			}
		}
	}
	return false
}
