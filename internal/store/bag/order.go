package bag

import (
	"bytes"
	"cmp"
	"container/heap"
	"slices"
)

// Messages are read as they are stored, and put in the order of their times on the
// way. A survey first finds the late ones, which are stored after one with a greater
// time. A message then waits only while a late one with a lesser time is still to
// come. So nothing waits in a bag that is in order, and little in a real recording.

// position says where a message is stored. Those that share one come in the order of their times.
type position struct {
	file  int
	place int64 // an offset, or a row
}

func (p position) before(other position) bool {
	return p.file < other.file || p.file == other.file && p.place < other.place
}

// lateGroup stands for some late messages: the position of the last, and the least of their times.
type lateGroup struct {
	last  position
	time  int64
	count int
}

// lateGroupSize keeps the survey of a shuffled bag small. A larger one makes more messages wait.
const lateGroupSize = 64

// survey finds the late messages of a bag.
type survey struct {
	seen span
	late []lateGroup
}

// note hears of the range of times at each position in turn.
func (s *survey) note(at position, start, end int64) {
	isLate := s.seen.messages > 0 && start < s.seen.end
	s.seen.add(1, start, end)
	last := len(s.late) - 1
	if last >= 0 && s.late[last].count < lateGroupSize {
		s.late[last].count++
		if isLate {
			s.late[last].last, s.late[last].time = at, min(s.late[last].time, start)
		}
	} else if isLate {
		s.late = append(s.late, lateGroup{at, start, 1})
	}
}

const (
	// maxWaiting is the bytes of the messages that wait in memory. More go to a temporary file.
	maxWaiting = 32 << 20
	// waitingOverhead is about what a message costs in memory beside its data.
	waitingOverhead = 96
)

// sorter passes messages on in the order of their times, and equal times as they were stored.
type sorter struct {
	visit func(Message) error
	// late has the groups still to come, each with the least time from there on.
	late    []lateGroup
	waiting waitingHeap
	arrived uint64
	// bytes is the cost of the waiting messages that are in memory.
	bytes, maxBytes int
	overflow        overflow
}

func newSorter(late []lateGroup, maxBytes int, visit func(Message) error) *sorter {
	for i := len(late) - 2; i >= 0; i-- {
		late[i].time = min(late[i].time, late[i+1].time)
	}
	return &sorter{visit: visit, late: late, maxBytes: maxBytes}
}

func (s *sorter) add(at position, m Message) error {
	for len(s.late) > 0 && !at.before(s.late[0].last) {
		s.late = s.late[1:]
	}
	earliest := m.Time // of this message and all that follow it
	if len(s.late) > 0 {
		earliest = min(earliest, s.late[0].time)
	}
	if err := s.release(earliest); err != nil {
		return err
	}
	if m.Time == earliest {
		return s.visit(m)
	}
	s.arrived++
	m.Data = bytes.Clone(m.Data)
	heap.Push(&s.waiting, &waiting{Message: m, arrival: s.arrived})
	s.bytes += len(m.Data) + waitingOverhead
	if s.bytes > s.maxBytes {
		return s.spill()
	}
	return nil
}

// release passes on the waiting messages up to a time.
func (s *sorter) release(until int64) error {
	for len(s.waiting) > 0 && s.waiting[0].Time <= until {
		first := heap.Pop(&s.waiting).(*waiting)
		if first.batch == nil {
			s.bytes -= len(first.Data) + waitingOverhead
		} else if err := s.restore(first); err != nil {
			return err
		}
		if err := s.visit(first.Message); err != nil {
			return err
		}
	}
	return nil
}

// spill moves the messages in memory to the temporary file, as one sorted batch.
func (s *sorter) spill() error {
	var inMemory, onDisk waitingHeap
	for _, w := range s.waiting {
		if w.batch == nil {
			inMemory = append(inMemory, w)
		} else {
			onDisk = append(onDisk, w)
		}
	}
	slices.SortFunc(inMemory, (*waiting).compare)
	first, err := s.overflow.write(inMemory)
	if err != nil {
		return err
	}
	onDisk = append(onDisk, first)
	s.waiting, s.bytes = onDisk, 0
	heap.Init(&s.waiting)
	return nil
}

// restore gives the first message of a batch its data, and lets the next one wait in its place.
func (s *sorter) restore(first *waiting) error {
	next, err := s.overflow.read(first)
	if next != nil {
		heap.Push(&s.waiting, next)
	}
	return err
}

// waiting is a message in memory, or else the first of a batch on disk, without its data.
type waiting struct {
	Message
	arrival uint64
	batch   *batch
}

func (w *waiting) compare(other *waiting) int {
	return cmp.Or(cmp.Compare(w.Time, other.Time), cmp.Compare(w.arrival, other.arrival))
}

type waitingHeap []*waiting

func (h waitingHeap) Len() int           { return len(h) }
func (h waitingHeap) Less(i, j int) bool { return h[i].compare(h[j]) < 0 }
func (h waitingHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *waitingHeap) Push(w any)        { *h = append(*h, w.(*waiting)) }

func (h *waitingHeap) Pop() any {
	end := len(*h) - 1
	last := (*h)[end]
	*h = slices.Delete(*h, end, end+1)
	return last
}
