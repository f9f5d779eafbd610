package nav2test

import (
	"container/heap"
	"math"
	"slices"

	"github.com/snn-agent/snn-ros/nodes/internal/planar"
)

const resolution = 0.05 // of the costmap, in metres

var costmap = planar.Grid{CellSize: resolution}

// planner does as NavFn does, but for its wish to keep further from walls than it must.
type planner struct {
	free      map[planar.Cell]bool // what the robot can reach from where it starts
	tolerance float64
}

func newPlanner(c Config) *planner {
	p := &planner{free: map[planar.Cell]bool{}, tolerance: c.PlannerTolerance}
	for open := []planar.Cell{{}}; len(open) > 0; open = open[1:] {
		if cell := open[0]; !p.free[cell] && !touches(c.Walls, costmap.Centre(cell)) {
			p.free[cell] = true
			for _, step := range steps {
				open = append(open, cell.Plus(step))
			}
		}
	}
	return p
}

var steps = []planar.Cell{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}}

func touches(walls []planar.Segment, robot planar.Vector) bool {
	return slices.ContainsFunc(walls, func(wall planar.Segment) bool { return wall.Distance(robot) < Radius })
}

// plan returns nil if there is no path. One to a blocked goal ends at the nearest free point
// in a square around it, on whichever side of the wall that is.
func (p *planner) plan(from, to planar.Vector) []planar.Vector {
	start, goal := costmap.Cell(from), costmap.Cell(to)
	end, nearest, reach := goal, math.Inf(1), int(math.Round(p.tolerance/resolution))
	for y := -reach; y <= reach; y++ {
		for x := -reach; x <= reach; x++ {
			cell := goal.Plus(planar.Cell{X: x, Y: y})
			if distance := costmap.Centre(cell).Minus(to).Length(); distance < nearest && (p.free[cell] || cell == start) {
				end, nearest = cell, distance
			}
		}
	}
	if math.IsInf(nearest, 1) {
		return nil
	}
	next := map[planar.Cell]planar.Cell{}
	for open := (&frontier{{cell: end, next: end}}); open.Len() > 0; {
		e := heap.Pop(open).(entry)
		if _, closed := next[e.cell]; closed {
			continue
		}
		if next[e.cell] = e.next; e.cell == start {
			path := []planar.Vector{costmap.Centre(start)}
			for cell := start; cell != end; cell = next[cell] {
				path = append(path, costmap.Centre(next[cell]))
			}
			return path
		}
		for _, step := range steps {
			if cell := e.cell.Plus(step); p.free[cell] || cell == start {
				cost := e.cost + costmap.Centre(step).Length()
				heap.Push(open, entry{cell, e.cell, cost, cost + costmap.Centre(cell).Minus(costmap.Centre(start)).Length()})
			}
		}
	}
	return nil
}

type entry struct {
	cell, next     planar.Cell
	cost, estimate float64
}

type frontier []entry

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].estimate < (*f)[j].estimate }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(e any)         { *f = append(*f, e.(entry)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// ahead returns a path from its pose that is nearest to the robot.
func ahead(path []planar.Vector, robot planar.Vector) []planar.Vector {
	nearest := 0
	for i, point := range path {
		if point.Minus(robot).Length() < path[nearest].Minus(robot).Length() {
			nearest = i
		}
	}
	return path[nearest:]
}

func length(path []planar.Vector) (metres float64) {
	for i := 1; i < len(path); i++ {
		metres += path[i].Minus(path[i-1]).Length()
	}
	return metres
}
