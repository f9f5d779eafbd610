package sensor

import (
	"cmp"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// mostBroken is the share of the readings that may have none of a group's labels or several, and the share of a
// member's readings that may have another.
const mostBroken = 0.25

// candidate is a group, and the readings that have none of its labels and that have several.
type candidate struct {
	law.Group
	gaps, crowds int
	// cause is the evidence that those last from one reading to the next, as faults do not.
	cause float64
}

func (c candidate) broken() bool { return c.gaps+c.crowds > 0 }

// grouper finds sets of labels of which exactly one holds, by greedy exact cover of the readings.
type grouper struct {
	*sample
	labels []Label
	having set.Postings
	// order has the labels, the rarest first, and weights their readings.
	order   set.Set
	weights []int
	// filling counts each label's readings among the gaps.
	filling []int
	// covered counts the labels that each reading has of the group that is growing.
	covered []uint8
	// strikes counts the attempts that each label has been part of.
	strikes []uint8
	members set.Set
	// broken marks the readings that break a group, and broke the moves that did so when they were last seen.
	broken, broke []bool
	repeated      set.Index

	grown, found []candidate
	sets         set.List
	accepted     law.Groups
}

// find returns first the groups that no reading breaks by having several, and then those that faults may have broken.
func (g *grouper) find(history History, labels []Label) []candidate {
	g.labels = labels
	g.take(history, labels, math.MaxInt)
	g.having.Grow(6 * leastSample)
	g.having.Build(g.readings.Len(), g.readings.At)
	g.order, g.weights, g.found = g.having.Labels().Copy(g.order), set.Zeroed(g.weights, len(labels)), g.found[:0]
	for _, label := range g.order {
		for _, row := range g.having.Rows(label) {
			g.weights[label] += g.counts[row]
		}
	}
	slices.SortStableFunc(g.order, func(a, b set.Label) int { return g.weights[a] - g.weights[b] })
	g.sets.Reset()
	g.accepted.ClearGroups()
	for _, tolerance := range [...]float64{0, mostBroken} {
		g.grown, g.strikes = g.grown[:0], set.Zeroed(g.strikes, len(labels))
		g.growAll(tolerance)
		slices.SortStableFunc(g.grown, func(a, b candidate) int { return cmp.Compare(a.gaps+a.crowds, b.gaps+b.crowds) })
		for _, c := range g.grown {
			// With misses alone no reading has several, yet a cover with many gaps may lack a member that is seen falsely.
			if tolerance > 0 || !c.broken() {
				g.accept(c)
			}
		}
	}
	return g.found
}

// growAll starts from each label that is in no group. The finest groups come from taking the rarest labels first, such as
// the names of cells, and the others from taking the most frequent first.
func (g *grouper) growAll(tolerance float64) {
	const mostStrikes = 4
	for _, seed := range g.order {
		for _, rarestFirst := range [...]bool{true, false} {
			if len(g.accepted.GroupsOf(seed)) > 0 || g.strikes[seed] >= mostStrikes {
				break
			}
			c := g.grow(seed, rarestFirst, tolerance)
			for _, label := range c.Labels {
				g.strikes[label] = min(g.strikes[label]+1, mostStrikes)
			}
			if !g.isSignificant(c) {
				continue
			}
			c.Labels = g.sets.Add(c.Labels)
			if g.grown = append(g.grown, c); !c.broken() {
				g.accept(c)
			}
		}
	}
}

// isSignificant tells whether exactly one of a group's labels holds so much more often than if they were independent that it pays to name them.
func (g *grouper) isSignificant(c candidate) bool {
	none, one := 1.0, 0.0
	for _, label := range c.Labels {
		p := float64(g.weights[label]) / float64(g.total)
		none, one = none*(1-p), float64(one*(1-p))+float64(none*p)
	}
	fitting := stats.Share{Hits: g.total - c.gaps - c.crowds, Tries: g.total}
	return len(c.Labels) > 1 && float64(fitting.Hits) > max(1-mostBroken, one)*float64(g.total) &&
		fitting.Likelihood()-fitting.LikelihoodAt(one) > stats.LogChoose(len(g.order), len(c.Labels))+stats.Significant
}

func (g *grouper) grow(seed set.Label, rarestFirst bool, tolerance float64) (c candidate) {
	g.covered, g.members = set.Zeroed(g.covered, len(g.counts)), g.members[:0]
	join := func(label set.Label) {
		g.members = append(g.members, label)
		for _, row := range g.having.Rows(label) {
			g.covered[row] = min(g.covered[row]+1, 2)
		}
	}
	join(seed)
	for i := range g.order {
		label := g.order[i]
		if !rarestFirst {
			label = g.order[len(g.order)-1-i]
		}
		if label != seed && g.fits(label, tolerance) {
			join(label)
		}
	}
	// The others were each compared with all before them, and a rare seed hardly counts among those.
	crowded := 0
	for _, row := range g.having.Rows(seed) {
		crowded += g.counts[row] * int(g.covered[row]-1)
	}
	if 4*crowded > 3*g.weights[seed] {
		return candidate{Group: law.Group{Labels: g.members[:1]}}
	}
	for tolerance > 0 && len(g.members) > 1 {
		label, ok := g.rareMember()
		if !ok {
			break
		}
		join(label)
	}
	for row, count := range g.covered {
		if count == 0 {
			c.gaps += g.counts[row]
		} else if count > 1 {
			c.crowds += g.counts[row]
		}
	}
	c.Labels = g.members.Sorted()
	return c
}

// rareMember finds a label that is mostly seen falsely, and yet comes far more often where the group has a gap than elsewhere,
// or has kept coming in place of a member.
func (g *grouper) rareMember() (best set.Label, ok bool) {
	const rare = 4 // times as often, and beside the others it is rarer still
	gaps := stats.Share{Tries: g.total}
	g.filling = set.Zeroed(g.filling, len(g.weights))
	for row, count := range g.covered {
		if count == 0 {
			gaps.Hits += g.counts[row]
			for _, label := range g.readings.At(row) {
				g.filling[label] += g.counts[row]
			}
		}
	}
	most := stats.Log(len(g.order)) + stats.Significant
	for _, label := range g.order {
		with := stats.Share{Hits: g.filling[label], Tries: g.weights[label]}
		if float64(gaps.Hits) > mostBroken*float64(g.total) || rare*rare*with.Misses() > gaps.Misses() || 2*with.Misses()*gaps.Hits >= with.Hits*gaps.Misses() {
			continue
		}
		if slices.Contains(g.members, g.labels[label].Replaces-1) {
			return label, true
		}
		if gain := gaps.Gain(with); gain > most && rare*with.Misses()*gaps.Hits <= with.Hits*gaps.Misses() {
			best, most, ok = label, gain, true
		}
	}
	return best, ok
}

// fits tells whether a label comes with the group's others far more seldom than it would by chance.
func (g *grouper) fits(label set.Label, tolerance float64) bool {
	covered := 0
	for _, member := range g.members[:min(len(g.members), 64)] {
		covered += g.weights[member]
	}
	most, overlap := int(tolerance*float64(g.weights[label])*min(float64(covered)/float64(g.total), 1)), 0
	for _, row := range g.having.Rows(label) {
		if g.covered[row] > 0 {
			if overlap += g.counts[row]; overlap > most {
				return false
			}
		}
	}
	return true
}

// accept leaves out a group that says nothing new: one with no label of its own, or one that only lumps together some labels of
// another, as a wall does the cells along it. It also leaves out what lasts from one reading to the next, which is no fault.
func (g *grouper) accept(c candidate) {
	own := 0
	for _, label := range c.Labels {
		if len(g.accepted.GroupsOf(label)) == 0 {
			own++
		}
	}
	if own == 0 || slices.ContainsFunc(g.accepted.AllGroups(), func(other law.Group) bool {
		return len(other.Labels) > len(c.Labels) && other.Labels.Shared(c.Labels) > 1
	}) {
		return
	}
	crowds := g.persistence(c.Labels, c.crowds, func(count int) bool { return count > 1 })
	gaps := g.persistence(c.Labels, c.gaps, func(count int) bool { return count == 0 })
	if c.Complete, c.cause = gaps <= 0, crowds+min(gaps, 0); crowds <= 0 && (c.Complete || c.crowds == 0) {
		g.accepted.AddGroup(c.Group)
		g.found = append(g.found, c)
	}
}

// persistence is the evidence that some breaches come again: after the next move, or when their move is repeated.
func (g *grouper) persistence(group set.Set, breaches int, breaks func(count int) bool) float64 {
	if breaches == 0 {
		return 0
	}
	g.broken = g.broken[:0]
	for row := range g.counts {
		g.broken = append(g.broken, breaks(group.Shared(g.readings.At(row))))
	}
	var again stats.Share
	g.repeated.Reset()
	g.broke = g.broke[:0]
	for _, m := range g.moves {
		number, fresh := g.repeated.Number(set.Key(m.key))
		if fresh {
			g.broke = append(g.broke, false)
		}
		if g.broken[m.before] || g.broke[number] {
			again.Count(g.broken[m.after])
		}
		g.broke[number] = g.broken[m.after]
	}
	return persistence(again, float64(breaches)/float64(g.total))
}
