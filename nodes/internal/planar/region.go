package planar

import (
	"errors"
	"math"
)

// Region is a part of the floor: a disc, or else a polygon.
type Region struct {
	corners []Vector // or the disc's centre
	radius  float64
}

// RegionOf reads x, y and a radius; two opposite corners of a rectangle; or the corners of a polygon, in their order.
func RegionOf(numbers []float64) (Region, error) {
	var r Region
	for i := 0; i+1 < len(numbers); i += 2 {
		r.corners = append(r.corners, Vector{numbers[i], numbers[i+1]})
	}
	switch {
	case len(numbers) == 3:
		r.radius = numbers[2]
	case len(numbers) == 4:
		a, b := r.corners[0], r.corners[1]
		r.corners = []Vector{a, {b.X, a.Y}, b, {a.X, b.Y}}
	case len(numbers) < 3 || len(numbers)%2 == 1:
		return Region{}, errors.New("must be x, y and a radius, or the x and y of two opposite corners, or those of each corner of a polygon")
	}
	if !(r.area() > 0) {
		return Region{}, errors.New("it has no area; a radius must be above 0, and corners must be in their order round the region")
	}
	return r, nil
}

func (r Region) area() float64 {
	if r.radius > 0 {
		return math.Pi * r.radius * r.radius
	}
	var twice float64
	for i, a := range r.corners {
		b := r.corners[(i+1)%len(r.corners)]
		twice += a.X*b.Y - b.X*a.Y
	}
	return math.Abs(twice) / 2
}

// Has tells whether a point is inside. One on the edge between two rectangles is in just one of them.
func (r Region) Has(point Vector) (inside bool) {
	if r.radius > 0 {
		return point.Minus(r.corners[0]).Length() <= r.radius
	}
	for i, a := range r.corners {
		b := r.corners[(i+1)%len(r.corners)]
		if (a.Y > point.Y) != (b.Y > point.Y) && point.X < a.X+(point.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}
