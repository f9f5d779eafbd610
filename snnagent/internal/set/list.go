package set

// List holds many sets in one buffer. Its zero value is empty.
type List struct {
	labels Set
	ends   []int32
}

// NewList returns one that holds so many sets, with so many labels between them, without allocating.
func NewList(sets, labels int) List { return List{make(Set, 0, labels), make([]int32, 0, sets)} }

// Reset forgets all sets.
func (l *List) Reset() { l.labels, l.ends = l.labels[:0], l.ends[:0] }

// Len counts the sets.
func (l *List) Len() int { return len(l.ends) }

// Size counts the labels of all sets.
func (l *List) Size() int { return len(l.labels) }

// Grow makes room for so many more labels.
func (l *List) Grow(labels int) {
	if size := len(l.labels) + labels; size > cap(l.labels) {
		l.labels = append(make(Set, 0, size), l.labels...) // unlike slices.Grow, this leaves fresh pages untouched
	}
}

// Add copies a set, and returns the copy. That is valid until Reset.
func (l *List) Add(s Set) Set {
	if l.ends == nil {
		*l = NewList(4*usual, 8*usual)
	}
	if size := len(l.labels) + len(s); size > cap(l.labels) {
		// Lists are most of a memory, so a long one grows by what the sets that it has room for will need, and not as append would have it.
		needed := min(size/(len(l.ends)+1)*(cap(l.ends)-len(l.ends)), size)
		l.Grow(len(s) + max(needed, size/16, 32*usual))
	}
	l.labels = append(l.labels, s...)
	l.ends = append(l.ends, int32(len(l.labels)))
	return l.At(len(l.ends) - 1)
}

// At returns a set by its place in the list.
func (l *List) At(i int) Set {
	start := int32(0)
	if i > 0 {
		start = l.ends[i-1]
	}
	return l.labels[start:l.ends[i]:l.ends[i]]
}

// Rewrite puts in each set's place what a function returns for it, which may be the set itself with fewer
// members. A set that it does not keep leaves the list.
func (l *List) Rewrite(rewrite func(i int, s Set) (_ Set, keep bool)) {
	labels, ends, start := l.labels[:0], l.ends[:0], int32(0)
	for i, end := range l.ends {
		if s, keep := rewrite(i, l.labels[start:end]); keep {
			labels = append(labels, s...)
			ends = append(ends, int32(len(labels)))
		}
		start = end
	}
	l.labels, l.ends = labels, ends
}

// usual is the length of a buffer that most worlds never outgrow.
const usual = 128

// Room returns an empty buffer of a usual length. Working space that starts so has soon stopped growing.
func Room[T any]() []T { return make([]T, 0, usual) }

// Emptied returns a buffer with nothing in it, or some [Room] in place of none.
func Emptied[T any](buffer []T) []T {
	if buffer == nil {
		return Room[T]()
	}
	return buffer[:0]
}

// Zeroed returns a list of zeros, in the buffer of another if that is large enough.
func Zeroed[T any](buffer []T, length int) []T {
	if length > cap(buffer) {
		buffer = make([]T, 0, max(length+length/4, usual))
	}
	buffer = buffer[:length]
	clear(buffer)
	return buffer
}

// Spare is room for sets that have no buffer yet, or have outgrown it.
type Spare Set

// leastSpare is the least room that a set gets.
const leastSpare = 6

// NewSpare has room for so many small sets.
func NewSpare(sets int) Spare { return make(Spare, sets*leastSpare) }

// Copy is [Set.Copy], which allocates only once the room is used up.
func (p *Spare) Copy(s, into Set) Set {
	if size := max(len(s)+len(s)/2, leastSpare); len(s) > cap(into) && size <= len(*p) {
		into, *p = Set((*p)[:0:size]), (*p)[size:]
	}
	return s.Copy(into)
}
