package dashboard

import (
	"cmp"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

// maxCells is a floor of 32 by 32 m in cells of half a metre. Beyond it, the cell seen longest ago gives way.
const maxCells = 4096

// cell is what a robot last found in one cell of its grid.
type cell struct {
	X, Y int `json:"-"`
	// Its slices are replaced and never changed, as frames share them.
	Features []string `json:"features"`
	// Failed are the activities whose last try from here was a Failure.
	Failed []string `json:"failed"`

	tick protocol.Tick // of the features
	seen uint64        // by the atlas's count
}

// atlas keeps the cells that a robot has been seen in.
type atlas struct {
	grid      *msgs.Grid
	cells     map[[2]int]*cell
	sightings uint64
	// changed means that the last content is out of date.
	changed bool
}

// setGrid forgets the cells if they now lie elsewhere. A motor node that has no grid yet moves nothing.
func (a *atlas) setGrid(grid *msgs.Grid) (moved bool) {
	if grid.Header.FrameID == "" {
		return false
	}
	layout := func(g *msgs.Grid) any { return [...]any{g.Header.FrameID, g.X, g.Y, g.Heading, g.CellSize} }
	moved = a.grid != nil && layout(a.grid) != layout(grid)
	if moved {
		clear(a.cells)
	}
	a.grid, a.changed = grid, true
	return moved
}

// see notes the features of a step, and returns their cell if they name exactly one.
func (a *atlas) see(features []string, tick protocol.Tick) *cell {
	var places [][2]int
	for _, feature := range features {
		if east, north, ok := protocol.ParseCellLabel(feature); ok {
			places = append(places, [2]int{east, north})
		}
	}
	if len(places) != 1 {
		return nil
	}
	c := a.cellAt(places[0])
	a.sightings++
	c.seen = a.sightings
	// Situations and experiences come by different topics, so an older step may follow a newer.
	if c.Features == nil || tick.Run != c.tick.Run || tick.Step > c.tick.Step {
		features = label.Set(features)
		a.changed = a.changed || !slices.Equal(features, c.Features)
		c.Features, c.tick = features, tick
	}
	return c
}

func (a *atlas) cellAt(place [2]int) *cell {
	if c := a.cells[place]; c != nil {
		return c
	}
	if a.cells == nil {
		a.cells = map[[2]int]*cell{}
	}
	if len(a.cells) == maxCells {
		oldest := slices.MinFunc(slices.Collect(maps.Values(a.cells)), func(a, b *cell) int { return cmp.Compare(a.seen, b.seen) })
		delete(a.cells, [2]int{oldest.X, oldest.Y})
	}
	a.cells[place] = &cell{X: place[0], Y: place[1], Failed: []string{}}
	return a.cells[place]
}

func (a *atlas) add(e *msgs.Experience) {
	from := a.see(e.Before, protocol.Tick{Run: e.Run, Step: e.Step - 1})
	a.see(e.After, protocol.Tick{Run: e.Run, Step: e.Step})
	if from == nil || e.Failed == slices.Contains(from.Failed, e.Activity) {
		return
	}
	from.Failed = slices.DeleteFunc(slices.Clone(from.Failed), func(activity string) bool { return activity == e.Activity })
	if e.Failed {
		from.Failed = append(from.Failed, e.Activity)
	}
	a.changed = true
}

// content returns the document for the page.
func (a *atlas) content() any {
	a.changed = false
	var content struct {
		Grid  message `json:"grid"`
		Cells []cell  `json:"cells"`
	}
	if a.grid != nil {
		content.Grid = message{a.grid}
	}
	content.Cells = make([]cell, 0, len(a.cells))
	for _, c := range a.cells {
		content.Cells = append(content.Cells, *c)
	}
	slices.SortFunc(content.Cells, func(a, b cell) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	return content
}
