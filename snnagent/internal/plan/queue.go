package plan

import (
	"math"
	"math/bits"
	"slices"
)

// queue is a binary heap that gives the least key first, and of equal keys the oldest. Package
// container/heap would allocate for each item.
type queue struct {
	entries []entry
	pushed  int32
}

type entry struct {
	key       float64
	age, item int32
}

func (e entry) before(other entry) bool {
	return e.key < other.key || e.key == other.key && e.age < other.age
}

func (q *queue) reset() { q.entries, q.pushed = q.entries[:0], 0 }

func (q *queue) empty() bool { return len(q.entries) == 0 }

func (q *queue) push(key float64, item int32) {
	e, i := entry{key, q.pushed, item}, len(q.entries)
	q.entries, q.pushed = append(q.entries, e), q.pushed+1
	for ; i > 0 && e.before(q.entries[(i-1)/2]); i = (i - 1) / 2 {
		q.entries[i] = q.entries[(i-1)/2]
	}
	q.entries[i] = e
}

func (q *queue) pop() (key float64, item int32) {
	top, last := q.entries[0], len(q.entries)-1
	heap, e, i := q.entries[:last], q.entries[last], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(e) {
			break
		}
		heap[i] = heap[child]
	}
	q.entries[i] = e
	q.entries = heap
	return top.key, top.item
}

// radixQueue is a radix heap: a faster queue for keys that are never less than the last one taken. Of equal keys it gives the newest first.
type radixQueue struct {
	// buckets go by the highest bit in which a key differs from the last. An entry has the bits of its key, and then its item.
	buckets [33][]uint64
	filled  uint64 // a bit for each
	last    uint32
}

func (q *radixQueue) reset() {
	for i := range q.buckets {
		q.buckets[i] = q.buckets[i][:0]
	}
	q.filled, q.last = 0, 0
}

func (q *radixQueue) empty() bool { return q.filled == 0 }

// push takes no key below 0, as the bits of the others are in their order.
func (q *radixQueue) push(key float32, item int32) {
	q.put(uint64(math.Float32bits(key))<<32 | uint64(item))
}

func (q *radixQueue) put(e uint64) {
	i := bits.Len32(uint32(e>>32) ^ q.last)
	q.buckets[i], q.filled = append(q.buckets[i], e), q.filled|1<<i
}

func (q *radixQueue) pop() (key float32, item int32) {
	if i := bits.TrailingZeros64(q.filled); i > 0 {
		nearest := q.buckets[i]
		q.buckets[i], q.filled, q.last = nearest[:0], q.filled&^(1<<i), uint32(slices.Min(nearest)>>32)
		for _, e := range nearest {
			q.put(e)
		}
	}
	left := len(q.buckets[0]) - 1
	item, q.buckets[0] = int32(q.buckets[0][left]), q.buckets[0][:left]
	if left == 0 {
		q.filled &^= 1
	}
	return math.Float32frombits(q.last), item
}
