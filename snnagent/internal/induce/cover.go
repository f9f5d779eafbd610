package induce

import (
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// table has situations as rows, and searches for the premises under which something holds in them.
type table struct {
	rows []set.Set
	set.Postings
	all []int32
	// columns has a bit for each label and row, and words is the length of one label's.
	columns []uint64
	words   int
	// shares gives the hits and tries of each row. One with no tries takes no part.
	shares []stats.Share

	// chancy means that a miss may be chance. Otherwise each is a counterexample, and a row counts
	// once however often it was tried, since a habit of the agent proves nothing.
	chancy, looksAhead bool
	// noise is the chance that an experience was misread. So many counterexamples are let pass.
	noise float64
	// barred labels cannot be conditions, and favoured ones win near ties.
	barred, favoured set.Set

	// premise is the last that was found, and region the rows where it holds and no earlier one did.
	premise law.Premise
	region  []int32
	// added are the conditions that the rows chose for it.
	added []condition

	// work counts the rows that have been gone through.
	work int

	open, wider []int32
	counts      [2]labelCounts // for a step, and for one that looks ahead
}

// leastHits is how many it takes to show a pattern.
const leastHits = 3

// condition asks for a label to be present, or absent.
type condition struct {
	label   set.Label
	present bool
}

// labelCounts has the hits and tries of the rows that have each label.
type labelCounts struct {
	labels set.Set
	shares []stats.Share // by label
}

func newTable() table {
	t := table{
		rows: set.Room[set.Set](), added: set.Room[condition](), premise: newPremise(), region: set.Room[int32](), open: set.Room[int32](), wider: set.Room[int32](), all: set.Room[int32](),
	}
	for i := range t.counts {
		t.counts[i].labels = set.Room[set.Label]()
	}
	return t
}

// index follows a change of the rows.
func (t *table) index() {
	t.Build(len(t.rows), func(row int) set.Set { return t.rows[row] })
	t.shares, t.all = set.Zeroed(t.shares, len(t.rows)), t.all[:0]
	for row := range t.rows {
		t.all = append(t.all, int32(row))
	}
	labels := 0
	for _, label := range t.Labels() {
		labels = int(label) + 1
	}
	t.words = (len(t.rows) + 63) / 64
	t.columns = set.Zeroed(t.columns, labels*t.words)
	for _, label := range t.Labels() {
		for _, row := range t.Rows(label) {
			t.columns[int(label)*t.words+int(row>>6)] |= 1 << (row & 63)
		}
	}
	for i := range t.counts {
		t.counts[i].labels, t.counts[i].shares = t.counts[i].labels[:0], set.Zeroed(t.counts[i].shares, labels)
	}
}

// keep overwrites a list with the rows that meet a condition, among some, which may be that list. Some row has its label.
func (t *table) keep(into, among []int32, c condition) []int32 {
	column := t.columns[int(c.label)*t.words:][:t.words]
	into = into[:0]
	for _, row := range among {
		if (column[row>>6]>>(row&63)&1 != 0) == c.present {
			into = append(into, row)
		}
	}
	t.work += len(among)
	return into
}

// where overwrites a list with the rows that take part and meet a premise.
func (t *table) where(into []int32, p law.Premise) []int32 {
	among := t.all
	for _, label := range p.Present {
		if rows := t.Rows(label); len(rows) < len(among) {
			among = rows
		}
	}
	into = into[:0]
	for _, row := range among {
		if t.shares[row].Tries > 0 {
			into = append(into, row)
		}
	}
	return t.filter(into, into, p)
}

// filter is keep for a whole premise.
func (t *table) filter(into, among []int32, p law.Premise) []int32 {
	for _, label := range p.Present {
		into = t.keep(into, among, condition{label, true})
		among = into
	}
	for _, label := range p.Absent {
		into = t.keep(into, among, condition{label, false})
		among = into
	}
	return append(into[:0], among...)
}

func (t *table) weight(row int32) stats.Share {
	s := t.shares[row]
	if t.chancy {
		return s
	}
	return stats.Share{Hits: min(s.Hits, 1), Tries: 1}
}

// isNoise tells whether misreadings can account for the misses of a share.
func (t *table) isNoise(s stats.Share) bool {
	return s.Misses() == 0 || t.noise > 0 && s.Hits > s.Misses() &&
		(float64(s.Misses()) <= t.noise*float64(s.Tries) || s.Likelihood()-s.LikelihoodAt(1-t.noise) < stats.Significant/2)
}

// isSure tells whether some rows have no counterexample, but for misreadings. Those do not come again in one row.
func (t *table) isSure(rows []int32) bool {
	var all stats.Share
	for _, row := range rows {
		s := t.shares[row]
		if all = all.Plus(s); s.Misses() > 0 && (t.noise == 0 || s.Misses() > 1 && !t.isNoise(s)) {
			return false
		}
	}
	return t.isNoise(all)
}

func (t *table) sum(rows []int32) (total stats.Share) {
	for _, row := range rows {
		total = total.Plus(t.weight(row))
	}
	return total
}

// cover calls found for each premise, all with some given conditions, until every hit has one or it returns false.
func (t *table) cover(given law.Premise, found func() bool) {
	for t.open = t.where(t.open, given); t.sum(t.open).Hits > 0; {
		t.premise, t.added, t.region = given.Copy(t.premise), t.added[:0], append(t.region[:0], t.open...)
		t.grow()
		t.prune()
		t.polish()
		if !found() {
			return
		}
		t.open = set.Set(t.open).Minus(t.region, t.open)
	}
}

// grow adds the condition that gains most, again and again: until no counterexample is left, or with
// chance, until none gains more than it costs to name.
func (t *table) grow() {
	for all := t.sum(t.region); all.Misses() > 0 && !t.isSure(t.region); all = t.sum(t.region) {
		best, ok := t.bestCondition(&t.counts[0], t.region, all, false)
		if best.gain < t.conditionCost() && t.looksAhead {
			best = t.lookAhead(all, best)
		}
		if !ok || t.chancy && best.gain < t.conditionCost() {
			return
		}
		t.impose(best.condition)
	}
}

func (t *table) impose(c condition) {
	t.added = append(t.added, c)
	t.put(c, true)
	t.region = t.keep(t.region, t.region, c)
}

// put adds a condition to the premise, or takes it out.
func (t *table) put(c condition, in bool) {
	side := &t.premise.Absent
	if c.present {
		side = &t.premise.Present
	}
	if in {
		*side = side.With(c.label)
	} else {
		*side = side.Without(c.label)
	}
}

// conditionCost is the bits that name a condition, and one more, as the best of many is always lucky.
func (t *table) conditionCost() float64 { return stats.Log(2*len(t.Labels())) + 1 }

// candidate is a condition, the share that it keeps, and what it tells of hits and misses.
type candidate struct {
	condition
	kept stats.Share
	gain float64
}

// bestCondition returns the one that best parts hits from misses in some rows. Where none helps, as with
// exclusive or, it is one that at least shuts out a miss.
func (t *table) bestCondition(counts *labelCounts, rows []int32, all stats.Share, keepAllHits bool) (best candidate, ok bool) {
	t.count(counts, rows)
	bestScore := math.Inf(-1)
	for _, label := range counts.labels {
		present := counts.shares[label]
		if present.Tries == all.Tries || t.barred.Has(label) {
			continue
		}
		gain := all.Gain(present)
		for _, c := range [...]candidate{{condition{label, true}, present, gain}, {condition{label, false}, all.Minus(present), gain}} {
			if c.kept.Hits == 0 || c.kept.Misses() == all.Misses() || keepAllHits && c.kept.Hits < all.Hits {
				continue
			}
			// Among a few hits luck leaves some label out. That shows nothing, unless it accounts for every miss.
			if keepAllHits && !c.present && c.kept.Misses() > 0 && gain < t.conditionCost() {
				continue
			}
			if !c.kept.Exceeds(all) {
				c.gain = -gain
			}
			if score := c.gain + t.prior(c.condition); score > bestScore {
				best, bestScore, ok = c, score, true
			}
		}
	}
	return best, ok
}

// prior breaks near ties between conditions, in bits. Laws more often ask for a label than against
// it, and more often for one that matters to other activities.
func (t *table) prior(c condition) (bits float64) {
	if c.present {
		bits += 0.25
	}
	if t.favoured.Has(c.label) {
		bits += 0.5
	}
	return bits
}

func (t *table) count(c *labelCounts, rows []int32) {
	for _, label := range c.labels {
		c.shares[label] = stats.Share{}
	}
	c.labels = c.labels[:0]
	for _, row := range rows {
		weight := t.weight(row)
		t.work += len(t.rows[row])
		for _, label := range t.rows[row] {
			if c.shares[label].Tries == 0 {
				c.labels = append(c.labels, label)
			}
			c.shares[label] = c.shares[label].Plus(weight)
		}
	}
}

// lookAhead returns a better condition than a weak one, if there is one that gains more for each of two
// conditions together with another, as with exclusive or. The region has just been counted.
func (t *table) lookAhead(all stats.Share, best candidate) candidate {
	const mostTried = 64 // first conditions, which bounds the work where situations are large
	tried := 0
	if -all.Likelihood()/2 <= best.gain { // no pair could gain more
		return best
	}
	for _, label := range t.counts[0].labels {
		first := t.counts[0].shares[label]
		if first.Hits < max(leastHits, all.Hits/4) || first.Tries == all.Tries || first.Misses() == 0 || t.barred.Has(label) {
			continue
		}
		t.wider = t.keep(t.wider, t.region, condition{label, true})
		if both, ok := t.bestCondition(&t.counts[1], t.wider, first, false); ok && both.kept.Exceeds(all) && all.Gain(both.kept)/2 > best.gain {
			best = candidate{condition{label, true}, first, all.Gain(both.kept) / 2}
		}
		if tried++; tried == mostTried {
			break
		}
	}
	return best
}

// prune drops the conditions that later ones have made needless.
func (t *table) prune() {
	t.added = slices.DeleteFunc(t.added, func(c condition) bool {
		t.put(c, false)
		t.wider = t.filter(t.wider, t.open, t.premise)
		with, without := t.sum(t.region), t.sum(t.wider)
		if without.Misses() == with.Misses() || t.isSure(t.wider) || t.chancy && without.Gain(with) < t.conditionCost() {
			t.region, t.wider = t.wider, t.region
			return true
		}
		t.put(c, true)
		return false
	})
}

// polish gives each condition a second hearing, now that the others are known.
func (t *table) polish() {
	if t.chancy {
		return
	}
	for i, c := range t.added {
		if c.present && t.favoured.Has(c.label) {
			continue
		}
		t.put(c, false)
		t.wider = t.filter(t.wider, t.open, t.premise)
		if best, ok := t.bestCondition(&t.counts[0], t.wider, t.sum(t.wider), false); ok && best.kept.Misses() == 0 && best.kept.Hits >= len(t.region) {
			t.added[i] = best.condition
		}
		t.put(t.added[i], true)
		t.region = t.filter(t.region, t.wider, t.premise)
	}
}
