package plan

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
