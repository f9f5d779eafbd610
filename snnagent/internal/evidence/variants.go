package evidence

import (
	"cmp"
	"slices"
)

// Places that look alike are one situation, whose moves then seem to be a matter of chance.
// If the way in tells how they end, the situation is split into variants, each an O-neuron
// with exact laws of its own. The way in is the last move that changed anything.

// wayIn names a move from a situation. It is never 0.
func wayIn(from key, activity int) uint32 { return uint32(from.with(key(activity))) | 1 }

// variantAt returns the variant of a situation that a way leads into, or none.
func (o *conceptLayer) variantAt(situation key, way uint32) int {
	for c := range o.variants.members {
		if o.concepts[c].key == situation && slices.Contains(o.concepts[c].ways, way) {
			return c
		}
	}
	return none
}

const (
	// maxWaysIn and maxColumns bound the ways into one situation, and the outcomes of all its moves, that are compared.
	maxWaysIn  = 32
	maxColumns = 96
	// variantBits is the evidence that a split needs, beyond the parameter proof.
	variantBits = 4
)

// splitter compares the ways into one situation. It is working space.
type splitter struct {
	// columns are the distinct outcomes, by activity: a record of each.
	columns []int32
	ways    []uint32
	// counts has a row for each way in, and later for each cluster of them.
	counts  [maxWaysIn][maxColumns]uint8
	cluster [maxWaysIn]int // the row that each way has joined
}

// findVariants splits afresh each situation whose moves vary, the latest experiences of it deciding.
func (n *Network) findVariants() {
	a, o, records := &n.actions, &n.objects, n.store.records
	for id := range a.laws {
		if l := &a.laws[id]; l.kind == exact && l.variant != none {
			a.suspend(id)
		}
	}
	for c := range o.variants.members {
		o.release(c)
	}
	// Each situation's records are linked, the latest first.
	w := &n.work
	older, latest := w.perRecord, w.perNumber
	w.numbering.reset(len(records))
	n.spend(30 * len(records))
	for i := range records {
		if r := &records[i]; r.trust >= likely && !r.outdated && r.wayIn != 0 && n.uses(Variants) {
			situation, fresh := w.numbering.number(r.from)
			older[i] = latest[situation]
			if fresh {
				older[i] = none
			}
			latest[situation] = int32(i)
		}
	}
	for _, first := range latest[:len(w.numbering.keys)] {
		if !n.exhausted() && n.tabulateWays(first) && n.clusterWays() {
			n.adoptVariants(int(first))
		}
	}
	a.releaseStale()
	o.prepare()
}

// tabulateWays counts a situation's outcomes by way in, and tells whether there is anything to explain.
func (n *Network) tabulateWays(first int32) bool {
	s, records := &n.splitter, n.store.records
	s.columns, s.ways = s.columns[:0], s.ways[:0]
	tries := n.work.shares[:len(n.shape.Activities)]
	clear(tries)
	varies := false
	for i := first; i != none; i = n.work.perRecord[i] {
		r := &records[i]
		n.spend(10 + 2*len(s.columns))
		if !slices.ContainsFunc(s.columns, func(c int32) bool { return records[c].activity == r.activity && records[c].to == r.to }) && len(s.columns) < maxColumns {
			s.columns = append(s.columns, i)
			tries[r.activity].hits++
			varies = varies || tries[r.activity].hits > 1
		}
	}
	if !varies {
		return false
	}
	// Only the activities that vary can tell ways apart.
	s.columns = slices.DeleteFunc(s.columns, func(c int32) bool { return tries[records[c].activity].hits < 2 })
	slices.SortFunc(s.columns, func(a, b int32) int {
		return cmp.Or(cmp.Compare(records[a].activity, records[b].activity), cmp.Compare(b, a))
	})
	for i := first; i != none; i = n.work.perRecord[i] {
		r := &records[i]
		n.spend(10 + 2*len(s.columns))
		column := slices.IndexFunc(s.columns, func(c int32) bool { return records[c].activity == r.activity && records[c].to == r.to })
		if column == none || tries[r.activity].tries == maxTries {
			continue
		}
		row := slices.Index(s.ways, r.wayIn)
		if row == none && len(s.ways) < maxWaysIn {
			row, s.ways = len(s.ways), append(s.ways, r.wayIn)
			s.counts[row], s.cluster[row] = [maxColumns]uint8{}, row
		}
		if row != none {
			s.counts[row][column]++
			tries[r.activity].tries++
		}
	}
	return len(s.ways) > 1
}

// rowLikelihood is that of the outcomes in some rows, if they have one set of chances.
func (n *Network) rowLikelihood(rows ...int) (bits float64) {
	s, records := &n.splitter, n.store.records
	var counts [maxColumns]int
	for _, row := range rows {
		for column := range s.columns {
			counts[column] += int(s.counts[row][column])
		}
	}
	n.spend(20 + len(s.columns)*(3+len(rows)))
	start := 0
	for end := 1; end <= len(s.columns); end++ {
		if end == len(s.columns) || records[s.columns[end]].activity != records[s.columns[start]].activity {
			bits += likelihoodOf(counts[start:end])
			start = end
		}
	}
	return bits
}

// clusterWays joins the ways that behave alike, and tells whether those that stay apart truly differ.
func (n *Network) clusterWays() bool {
	s := &n.splitter
	var room [maxWaysIn]int
	var own [maxWaysIn]float64
	rows := room[:len(s.ways)]
	for row := range rows {
		rows[row], own[row] = row, n.rowLikelihood(row)
	}
	together := n.rowLikelihood(rows...)
	var gains [maxWaysIn][maxWaysIn]float32
	gain := func(a, b int) float32 { return float32(n.rowLikelihood(a, b) - own[a] - own[b]) }
	for a := range rows {
		for b := range a {
			gains[a][b] = gain(a, b)
		}
	}
	for len(rows) > 1 {
		// Each way that stays apart must be told from the others, which costs about a bit.
		from, into, best := none, none, float32(-1)
		for i, a := range rows {
			for _, b := range rows[:i] {
				if gains[a][b] > best {
					from, into, best = a, b, gains[a][b]
				}
			}
		}
		if from == none {
			break
		}
		s.join(from, into)
		rows = slices.DeleteFunc(rows, func(row int) bool { return row == from })
		own[into] = n.rowLikelihood(into)
		for _, other := range rows {
			if other != into {
				gains[max(other, into)][min(other, into)] = gain(other, into)
			}
		}
	}
	evidence := -together - float64(float64(len(s.ways))*log2(len(rows)))
	for _, row := range rows {
		evidence += own[row]
	}
	return evidence >= float64(n.params.Proof+variantBits)
}

func (s *splitter) join(from, into int) {
	for column := range s.columns {
		s.counts[into][column] += s.counts[from][column]
	}
	for way := range s.ways {
		if s.cluster[way] == from {
			s.cluster[way] = into
		}
	}
}

// adoptVariants gives each cluster an O-neuron, and a law for each activity that varies.
// They take at most half of the O-layer, and leave an eighth of the A-layer for new laws.
func (n *Network) adoptVariants(latest int) {
	s, a, o, records := &n.splitter, &n.actions, &n.objects, n.store.records
	at := records[latest].at
	for row := range s.ways {
		if s.cluster[row] != row {
			continue
		}
		if 2*(o.variants.size()+1) > len(o.concepts) || a.free.size()+a.stale.size() < len(a.laws)/8+len(s.columns)/2 {
			return
		}
		c := o.spare(n.now)
		o.wire(c, n.store.before(latest), at)
		o.variants.add(c)
		variant := &o.concepts[c]
		for way, name := range s.ways {
			if s.cluster[way] == row && len(variant.ways) < maxWays {
				variant.ways = append(variant.ways, name)
			}
		}
		tallies := n.table.tallies[:0]
		for column, record := range s.columns {
			if count := s.counts[row][column]; count > 0 {
				tallies = append(tallies, tally{record: record, count: int16(count)})
				variant.visits += int(count)
			}
			activity := records[record].activity
			if last := column+1 == len(s.columns) || records[s.columns[column+1]].activity != activity; last && len(tallies) > 0 {
				n.adoptExact(head{exact, int(activity), c}, tallies, at)
				tallies = tallies[:0]
			}
		}
	}
}
