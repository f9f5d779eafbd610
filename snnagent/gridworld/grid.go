package gridworld

import "slices"

// grid is the state of the boxes.
type grid struct {
	bounds rectangle
	cells  []cell // in the order of bounds.boxes
	maze   bool   // it has no walls, and is sensed by the neighbours of a box
}

type cell struct {
	room     string // empty outside the rooms
	obstacle bool
	food     bool
	walls    [4]bool
	labels   []string
}

func (c *cell) free() bool { return c != nil && c.room != "" && !c.obstacle }

func newGrid(bounds rectangle) grid {
	return grid{bounds: bounds, cells: make([]cell, bounds.x.length()*bounds.y.length())}
}

func (g grid) clone() grid {
	g.cells = slices.Clone(g.cells)
	for i := range g.cells {
		g.cells[i].labels = slices.Clone(g.cells[i].labels)
	}
	return g
}

// at is nil beyond the bounds.
func (g grid) at(b Box) *cell {
	if !g.bounds.holds(b) {
		return nil
	}
	return &g.cells[(b.X-g.bounds.x.least)*g.bounds.y.length()+b.Y-g.bounds.y.least]
}

// enclose puts walls around the rooms and the obstacles.
func (g grid) enclose() {
	for b := range g.bounds.boxes {
		here := g.at(b)
		for side, offset := range sideOffsets {
			next := g.at(b.plus(offset))
			here.walls[side] = here.free() && (!next.free() || next.room != here.room)
		}
	}
}

// edge is one side of some boxes.
type edge struct {
	boxes []Box
	side  Side
}

// setWall builds or removes a wall, as the boxes on both sides see it.
func (g grid) setWall(e edge, standing bool) {
	for _, b := range e.boxes {
		g.at(b).walls[e.side] = standing
		if next := g.at(b.plus(sideOffsets[e.side])); next.free() {
			next.walls[e.side.opposite()] = standing
		}
	}
}

// marking is a label on a box.
type marking struct {
	box   Box
	label string
}

func (g grid) add(markings []marking) {
	for _, m := range markings {
		if c := g.at(m.box); !slices.Contains(c.labels, m.label) {
			c.labels = append(c.labels, m.label)
		}
	}
}

func (g grid) remove(markings []marking) {
	for _, m := range markings {
		c := g.at(m.box)
		c.labels = slices.DeleteFunc(c.labels, func(label string) bool { return label == m.label })
	}
}

// step returns where a move ends. It fails if the box has a wall on a side that
// it crosses, or if a diagonal meets a corner with a wall on both hands.
// In a maze it fails only if it would end in an obstacle.
func (g grid) step(from Box, d direction) (to Box, failed bool) {
	if g.maze {
		to = from.plus(d.offset())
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
