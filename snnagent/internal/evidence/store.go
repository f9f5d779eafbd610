package evidence

import "math/bits"

// store keeps experiences, oldest first, for learning alone. It has each as it was read and as
// it was cleaned, so that better concepts can clean it again.
type store struct {
	records []record
	words   []uint64 // four sets for each record
	width   int      // of a set, in words
}

// record is an experience, apart from its sets.
type record struct {
	at       int64
	from, to key    // of the clean situations; to is failed for a Failure
	wayIn    uint32 // the way into the situation before, or 0 if it is not known
	activity uint8
	trust    trust
	// outdated means that its case has changed since.
	outdated bool
	// backing is the bit length of the number of cases that bear out its law.
	backing uint8
}

// failed is the key of the outcome Failure.
const failed = ^key(0)

// trust says how sure it is that an experience was cleaned rightly.
type trust uint8

const (
	unusable trust = iota
	// A doubtful experience counts only while its case has no better one.
	doubtful
	// A likely one does not by itself show that its case has another outcome.
	likely
	certain
)

func newStore(capacity, labels int) store {
	width := wordsFor(labels)
	return store{make([]record, 0, capacity), make([]uint64, capacity*4*width), width}
}

func (s *store) set(record, which int) set { return s.words[(4*record+which)*s.width:][:s.width] }

func (s *store) readBefore(record int) set { return s.set(record, 0) }
func (s *store) readAfter(record int) set  { return s.set(record, 1) }
func (s *store) before(record int) set     { return s.set(record, 2) }
func (s *store) after(record int) set      { return s.set(record, 3) }

func (s *store) full() bool { return len(s.records) == cap(s.records) }

// repeatsFailure tells whether a failed move had failed before, from the same reading, since the agent last got anywhere.
func (s *store) repeatsFailure(record int) bool {
	const most = 16 // of the moves that are looked back on
	r := &s.records[record]
	for i := record - 1; i >= 0 && r.at-s.records[i].at <= most && s.records[i].to == failed; i-- {
		if s.records[i].activity == r.activity && s.readBefore(i).equal(s.readBefore(record)) {
			return true
		}
	}
	return false
}

// fairSample returns the first of the latest records, of which none has been given up. Only those show how faulty the sensors are.
func (s *store) fairSample() int { return max(0, len(s.records)-min(siftSample, cap(s.records)/2)) }

// add makes a record with empty sets. The store must not be full.
func (s *store) add(r record) int {
	i := len(s.records)
	s.records = append(s.records, r)
	clear(s.words[4*i*s.width:][:4*s.width])
	return i
}

// deleteFunc asks about each record once, oldest first.
func (s *store) deleteFunc(unwanted func(record int) bool) {
	kept, size := 0, 4*s.width
	for i := range s.records {
		if unwanted(i) {
			continue
		}
		if kept != i {
			s.records[kept] = s.records[i]
			copy(s.words[kept*size:][:size], s.words[i*size:])
		}
		kept++
	}
	s.records = s.records[:kept]
}

// makeRoom frees a sixteenth of the store. It gives up what tells least: first what is of no
// use, then the older repeats of the cases that have most, then the cases whose law has most others.
// So what is not being visited is not forgotten. The newest half always stays.
func (n *Network) makeRoom() {
	const firstRepeat, useless = bits.UintSize, 255
	records := n.store.records
	redundancy, repeats := n.work.perRecord[:len(records)], n.work.perNumber[:len(records)]
	var count [useless + 1]int
	n.work.numbering.reset(len(records))
	clear(repeats)
	for i := len(records) - 1; i >= 0; i-- {
		r := &records[i]
		c, _ := n.work.numbering.number(r.from.with(key(r.activity)))
		switch {
		case i >= len(records)/2:
			redundancy[i] = none
		case !n.uses(Retention):
			redundancy[i] = 0
		case r.trust == unusable:
			redundancy[i] = useless
		case repeats[c] > 0:
			redundancy[i] = min(firstRepeat+repeats[c], useless)
		default:
			redundancy[i] = int32(r.backing)
		}
		repeats[c]++
		if redundancy[i] != none {
			count[redundancy[i]]++
		}
	}
	wanted, least := len(records)/16, int32(useless)
	for ; count[least] < wanted; least-- {
		wanted -= count[least]
	}
	n.deleteRecords(func(i int) bool {
		if redundancy[i] == least {
			wanted--
			return wanted >= 0
		}
		return redundancy[i] > least
	})
}

// deleteRecords keeps the schedule's place in the store.
func (n *Network) deleteRecords(unwanted func(record int) bool) {
	uncleaned := n.schedule.Uncleaned
	n.store.deleteFunc(func(i int) bool {
		deleted := unwanted(i)
		if deleted && i < uncleaned {
			n.schedule.Uncleaned--
		}
		return deleted
	})
}
