package gridworld

import "slices"

// grid is the state of the cells.
type grid struct {
	bounds rectangle
	cells  []cell // in the order of bounds.cells
	rooms  []string
	labels labelling
	maze   bool // it has no walls, and is sensed by the neighbours of a cell
	wraps  bool // as a maze may, at its edges
}

// cell is small, as a map may have millions.
type cell struct {
	room     uint16 // counted from 1, and 0 outside the rooms
	obstacle bool
	food     bool
	walls    [4]bool
}

func (c *cell) free() bool { return c != nil && c.room != 0 && !c.obstacle }

func newGrid(bounds rectangle, rooms []string) grid {
	return grid{bounds: bounds, cells: make([]cell, bounds.x.length()*bounds.y.length()), rooms: rooms, labels: labelling{}}
}

func (g grid) clone() grid {
	labels := labelling{}
	for b, ofCell := range g.labels {
		labels[b] = slices.Clone(ofCell)
	}
	g.cells, g.labels = slices.Clone(g.cells), labels
	return g
}

func (g grid) index(b Box) int {
	return (b.X-g.bounds.x.least)*g.bounds.y.length() + b.Y - g.bounds.y.least
}

// at is nil beyond the bounds.
func (g grid) at(b Box) *cell {
	if !g.bounds.holds(b) {
		return nil
	}
	return &g.cells[g.index(b)]
}

// roomAt is empty outside the rooms.
func (g grid) roomAt(b Box) string {
	if c := g.at(b); c != nil && c.room != 0 {
		return g.rooms[c.room-1]
	}
	return ""
}

// enclose puts walls around the rooms and the obstacles.
func (g grid) enclose() {
	for b := range g.bounds.cells {
		here := g.at(b)
		for side, offset := range sideOffsets {
			next := g.at(b.plus(offset))
			here.walls[side] = here.free() && (!next.free() || next.room != here.room)
		}
	}
}

// edge is one side of some cells.
type edge struct {
	cells []Box
	side  Side
}

// setWall builds or removes a wall, as the cells on both sides see it.
func (g grid) setWall(e edge, standing bool) {
	for _, b := range e.cells {
		g.at(b).walls[e.side] = standing
		if next := g.at(b.plus(sideOffsets[e.side])); next.free() {
			next.walls[e.side.opposite()] = standing
		}
	}
}

// marking is a label on a cell.
type marking struct {
	cell  Box
	label string
}

// labelling has the labels of each cell that has any.
type labelling map[Box][]string

func (l labelling) add(markings []marking) {
	for _, m := range markings {
		if !slices.Contains(l[m.cell], m.label) {
			l[m.cell] = append(l[m.cell], m.label)
		}
	}
}

func (l labelling) remove(markings []marking) {
	for _, m := range markings {
		l[m.cell] = slices.DeleteFunc(l[m.cell], func(label string) bool { return label == m.label })
	}
}

// step returns where a move ends. It fails if the cell has a wall on a side that
// it crosses, or if a diagonal meets a corner with a wall on both hands.
// In a maze it fails only if it would end in an obstacle.
func (g grid) step(from Box, d direction) (to Box, failed bool) {
	if g.maze {
		to = g.neighbour(from, d)
		if !g.at(to).free() {
			return from, true
		}
		return to, false
	}
	first, second := d.sides()
	if walls := g.at(from).walls; walls[first] || walls[second] {
		return from, true
	}
	to = from.plus(sideOffsets[first])
	if first == second {
		return to, false
	}
	if g.at(to).walls[second] && g.at(from.plus(sideOffsets[second])).walls[first] {
		return from, true
	}
	return to.plus(sideOffsets[second]), false
}
