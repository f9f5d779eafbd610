package gridworld

import "fmt"

// Box is a cell of the grid, by the paper's name for it. X grows to the east and Y to the north.
type Box struct {
	X int `json:"x"`
	Y int `json:"y"`
}

func (b Box) String() string { return fmt.Sprintf("(%d, %d)", b.X, b.Y) }

func (b Box) plus(offset Box) Box { return Box{b.X + offset.X, b.Y + offset.Y} }

// Side is one of a cell's four edges.
type Side int

// The sides, clockwise.
const (
	North Side = iota
	East
	South
	West
)

var (
	sideNames   = []string{"north", "east", "south", "west"}
	sideOffsets = [4]Box{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}
)

func (s Side) opposite() Side { return (s + 2) % 4 }

// direction is a compass point: an even one crosses a side, an odd one two.
type direction int

var (
	directionNames    = []string{"north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"}
	compassMoves      = []string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"}
	compassDirections = []direction{0, 1, 2, 3, 4, 5, 6, 7}
)

// sides returns the sides that a move crosses, which are equal unless it is diagonal.
func (d direction) sides() (first, second Side) { return Side(d / 2), Side((d + 1) / 2 % 4) }

func (d direction) offset() Box {
	first, second := d.sides()
	if first == second {
		return sideOffsets[first]
	}
	return sideOffsets[first].plus(sideOffsets[second])
}

// span is the whole numbers from least to most.
type span struct{ least, most int }

func (s span) holds(n int) bool { return n >= s.least && n <= s.most }
func (s span) length() int      { return s.most - s.least + 1 }

type rectangle struct{ x, y span }

func (r rectangle) holds(b Box) bool { return r.x.holds(b.X) && r.y.holds(b.Y) }

func (r rectangle) union(other rectangle) rectangle {
	return rectangle{
		span{min(r.x.least, other.x.least), max(r.x.most, other.x.most)},
		span{min(r.y.least, other.y.least), max(r.y.most, other.y.most)},
	}
}

func (r rectangle) intersection(other rectangle) rectangle {
	return rectangle{
		span{max(r.x.least, other.x.least), min(r.x.most, other.x.most)},
		span{max(r.y.least, other.y.least), min(r.y.most, other.y.most)},
	}
}

// cells goes column by column from the west, each from the south.
func (r rectangle) cells(yield func(Box) bool) {
	for x := r.x.least; x <= r.x.most; x++ {
		for y := r.y.least; y <= r.y.most; y++ {
			if !yield(Box{x, y}) {
				return
			}
		}
	}
}
