package relation

import (
	"math"
	"math/bits"
	"slices"
)

// Focus lists the objects of the relations that have just one or two atoms, such as where the agent is and what it holds.
func (s Atoms) Focus() (objects []Object) {
	for _, r := range s {
		if len(r.Tuples) <= 2 && !IsType(r.Predicate) {
			for _, t := range r.Tuples {
				objects = append(objects, t[:r.Arity]...)
			}
		}
	}
	return objects
}

// Nearest returns all objects by their distance from some, which come in groups: the first are nearest. An atom leads from one
// of its objects to the others, and is the longer the more atoms of its relation do. So a cup is near its table, and a table far from each of its many cups.
func (s Situation) Nearest(seeds ...[]Object) []Object {
	type link struct{ to, length int32 }
	links, fanOut := make([][]link, len(s.Names)), make([]int, len(s.Names))
	for _, r := range s.Atoms {
		for from := 0; from < r.Arity && r.Arity > 1; from++ {
			clear(fanOut)
			for _, t := range r.Tuples {
				fanOut[t[from]]++
			}
			for _, t := range r.Tuples {
				length := bits.Len(uint(fanOut[t[from]]))
				for _, to := range t[:r.Arity] {
					if to != t[from] {
						links[t[from]] = append(links[t[from]], link{int32(to), int32(length * length)})
					}
				}
			}
		}
	}
	// This is Dijkstra's algorithm with a bucket for each distance.
	distances := slices.Repeat([]int32{math.MaxInt32}, len(s.Names))
	var buckets [][]Object
	reach := func(object Object, distance int32) {
		if object >= 0 && distance < distances[object] {
			for len(buckets) <= int(distance) {
				buckets = append(buckets, nil)
			}
			distances[object], buckets[distance] = distance, append(buckets[distance], object)
		}
	}
	for distance, group := range seeds {
		for _, object := range group {
			reach(object, int32(distance))
		}
	}
	order := make([]Object, 0, len(s.Names))
	for distance := int32(0); int(distance) < len(buckets); distance++ { // the buckets grow meanwhile
		for _, object := range buckets[distance] {
			if distances[object] == distance {
				order = append(order, object)
				for _, l := range links[object] {
					reach(Object(l.to), distance+l.length)
				}
			}
		}
	}
	for object, distance := range distances {
		if distance == math.MaxInt32 {
			order = append(order, Object(object))
		}
	}
	return order
}
