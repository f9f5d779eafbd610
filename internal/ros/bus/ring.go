package bus

// ring is a queue that grows as needed, so that a deep bound costs nothing
// until it is used.
type ring[T any] struct {
	items      []T // a power of two of them
	first, len int
}

func (r *ring[T]) at(i int) *T { return &r.items[(r.first+i)&(len(r.items)-1)] }

func (r *ring[T]) push(item T) {
	if r.len == len(r.items) {
		grown := make([]T, max(4, 2*r.len))
		for i := range r.len {
			grown[i] = *r.at(i)
		}
		r.items, r.first = grown, 0
	}
	*r.at(r.len) = item
	r.len++
}

func (r *ring[T]) pop() T {
	var item T
	item, *r.at(0) = *r.at(0), item
	r.first = (r.first + 1) & (len(r.items) - 1)
	r.len--
	return item
}
