package evidence

import (
	"iter"
	"math"
	"math/bits"
)

const (
	// maxCases bounds the situations that a law is learned from at once. The latest are taken.
	maxCases = 4096
	// maxTries is how many of a case's latest experiences count.
	maxTries = 255
)

// caseTable is the store's experiences of one activity, grouped by situation, the latest first.
// It is working space.
type caseTable struct {
	cases   []aCase
	tallies []tally
	// formers are the outcomes from before the world changed.
	formers []tally
	onsets  onsets

	// having gives the cases that have each label, and labels those that any has.
	having []set
	labels set
	// all and the sets of having are cut to the words that the cases need.
	all set
}

// aCase is one activity in one situation.
type aCase struct {
	record                 int32 // the latest
	first, end             int32 // its tallies
	firstFormer, endFormer int32
	tries                  int16
	failures               int16
	// A stale case has not been tried since an onset that concerns it. It says nothing of general laws.
	stale bool
	// excused means that a proven law accounts for its failures, so they say nothing of other laws.
	excused bool
}

// tally is one outcome of a case.
type tally struct {
	record, earliest int32 // the latest record, and the earliest
	owner            int16 // the case
	count            int16
}

func newCaseTable(records, labels int) caseTable {
	return caseTable{
		cases: make([]aCase, 0, min(records, maxCases)), tallies: make([]tally, 0, records), onsets: make(onsets, 0, maxOnsets), formers: make([]tally, 0, records),
		having: newSets(labels, maxCases), labels: newSet(labels), all: newSet(maxCases),
	}
}

func (t *caseTable) talliesOf(c int) []tally { return t.tallies[t.cases[c].first:t.cases[c].end] }

// allTallies yields a case's outcomes, and then its former ones.
func (t *caseTable) allTallies(c int) iter.Seq[tally] {
	return func(yield func(tally) bool) {
		for _, tallies := range [...][]tally{t.talliesOf(c), t.formers[t.cases[c].firstFormer:t.cases[c].endFormer]} {
			for _, o := range tallies {
				if !yield(o) {
					return
				}
			}
		}
	}
}

// resize prepares the sets for so many rows, none of which has a label yet.
func (t *caseTable) resize(rows int) {
	words := wordsFor(rows)
	for label := range t.labels.members {
		clear(t.having[label])
	}
	clear(t.labels)
	t.all = t.all[:words]
	clear(t.all)
	for row := range rows {
		t.all.add(row)
	}
}

func (t *caseTable) enter(row int, situation set) {
	t.labels.or(t.labels, situation)
	for label := range situation.members {
		t.having[label].add(row)
	}
}

func (t *caseTable) with(label int) set { return t.having[label][:len(t.all)] }

// where overwrites a set with the cases, among some, in which a premise holds.
func (t *caseTable) where(into, among set, p premise) set {
	into = into[:len(t.all)].copy(among)
	for label := range p.present.members {
		into.and(into, t.having[label])
	}
	for label := range p.absent.members {
		into.minus(into, t.having[label])
	}
	return into
}

// gather fills the case table for an activity: with all its situations, or only the one given.
func (n *Network) gather(activity int, only *key) steadiness {
	t, records := &n.table, n.store.records
	older, oldest := n.work.perRecord, n.work.perNumber
	t.cases, t.tallies, t.formers = t.cases[:0], t.tallies[:0], t.formers[:0]
	if only == nil {
		n.work.numbering.reset(len(records))
	} else {
		n.work.numbering.reset(1)
	}
	n.spend(2 * len(records))
	for i := len(records) - 1; i >= 0; i-- {
		r := &records[i]
		if int(r.activity) != activity || only != nil && r.from != *only || r.trust == unusable {
			continue
		}
		n.spend(16)
		older[i] = none
		switch c, fresh := n.work.numbering.number(r.from); {
		case c >= cap(t.cases):
		case fresh:
			t.cases, oldest[c] = append(t.cases, aCase{record: int32(i)}), int32(i)
		default:
			older[oldest[c]], oldest[c] = int32(i), int32(i)
		}
	}
	var found steadiness
	prior := n.chanciness(activity)
	for c := range t.cases {
		n.tallyCase(c, prior, &found)
	}
	return found
}

// tallyCase counts the outcomes of a case since the world last changed there.
func (n *Network) tallyCase(c int, prior chanciness, found *steadiness) {
	t, h := &n.table, &n.work.history
	n.readHistory(t.cases[c].record, h)
	current := n.sinceLastChange(h.outcomes[:h.length], prior, found)
	here, cut, situation := &t.cases[c], len(current), n.store.before(int(h.records[0]))
	stale := t.onsets.outdate(h.records[0], situation)
	for !stale && t.onsets.outdate(h.records[cut-1], situation) {
		cut--
	}
	*here = aCase{record: h.records[0], first: int32(len(t.tallies)), firstFormer: int32(len(t.formers)), tries: int16(cut), stale: stale}
	t.tallies, t.formers = appendTallies(t.tallies, c, h, 0, cut), appendTallies(t.formers, c, h, cut, h.length)
	here.end, here.endFormer = int32(len(t.tallies)), int32(len(t.formers))
	for i, index := range h.records[:h.length] {
		r := &n.store.records[index]
		if i == len(current) && !r.outdated { // the world has just changed here, and may have elsewhere
			n.schedule.Overdue[r.activity] = true
		}
		r.outdated = i >= cut
		if r.to == failed && !r.outdated {
			here.failures++
		}
	}
}

// appendTallies counts the outcomes in a stretch of a case's history.
func appendTallies(tallies []tally, c int, h *history, from, to int) []tally {
	var places [maxOutcomes]int // of the outcomes among the tallies, plus one
	for i := from; i < to; i++ {
		place := &places[h.outcomes[i]]
		if *place == 0 {
			tallies = append(tallies, tally{record: h.records[i], owner: int16(c)})
			*place = len(tallies)
		}
		tallies[*place-1].count++
		tallies[*place-1].earliest = h.records[i]
	}
	return tallies
}

// weights gives each case a count up to maxTries, a set for each bit, so that they add up 64 at a time.
type weights struct {
	planes []set
	depth  int // the planes in use
}

func newWeights() weights { return weights{planes: newSets(bits.Len(maxTries), maxCases)} }

func (w *weights) clear() {
	for _, plane := range w.planes[:w.depth] {
		clear(plane)
	}
	w.depth = 0
}

// set gives a count to a case that had none.
func (w *weights) set(c, count int) {
	count = min(count, math.MaxUint8)
	w.depth = max(w.depth, bits.Len(uint(count)))
	for ; count != 0; count &= count - 1 {
		w.planes[bits.TrailingZeros(uint(count))].add(c)
	}
}

func (w *weights) sum(cases set) (total int) {
	for bit, plane := range w.planes[:w.depth] {
		total += cases.shared(plane) << bit
	}
	return total
}
