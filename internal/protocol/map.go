package protocol

import (
	"fmt"
	"math"

	"github.com/snn-agent/snn-ros/msgs"
)

// maxMapCells is the size of the largest map that the simulator loads.
const maxMapCells = 2048 * 2048

// Map is a grid world, for display. A large one has few kinds of cell, so it takes a small number for each.
type Map struct {
	Left   int `json:"left"`
	Bottom int `json:"bottom"`
	Width  int `json:"width"`
	Height int `json:"height"`
	// Cells index the kinds, row by row from the south-west. The first kind is nil, for what lies outside the world.
	Cells []int32     `json:"cells"`
	Kinds []*CellKind `json:"kinds"`
	// Slips means that a move may go in the direction of a neighbouring one.
	Slips bool `json:"slips"`
}

// CellKind is what some cells have in common.
type CellKind struct {
	Obstacle bool     `json:"obstacle,omitempty"`
	Food     bool     `json:"food,omitempty"`
	Walls    []string `json:"walls,omitempty"`
	Labels   []string `json:"labels,omitempty"`
	// Features are all that sound sensors read there.
	Features []string `json:"features,omitempty"`
	// Exits are the directions in which a move succeeds. One that leads over the edge comes in at the other.
	Exits []string `json:"exits,omitempty"`
}

// NewMap takes the boxes of a world, and a function that adds what a box does not tell.
func NewMap(boxes []msgs.Box, complete func(x, y int, kind *CellKind)) (*Map, error) {
	left, bottom, right, top := math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32
	for _, box := range boxes {
		left, bottom, right, top = min(left, int(box.X)), min(bottom, int(box.Y)), max(right, int(box.X)), max(top, int(box.Y))
	}
	m := &Map{Left: left, Bottom: bottom, Width: right - left + 1, Height: top - bottom + 1, Kinds: []*CellKind{nil}}
	if len(boxes) == 0 || m.Width > maxMapCells/m.Height {
		return nil, fmt.Errorf("a map must span from 1 to %d cells", maxMapCells)
	}
	m.Cells = make([]int32, m.Width*m.Height)
	numbers := map[string]int32{}
	var key []byte
	for _, box := range boxes {
		x, y := int(box.X), int(box.Y)
		kind := &CellKind{Obstacle: box.Obstacle, Walls: box.Walls, Labels: box.Labels}
		if !box.Obstacle {
			complete(x, y, kind)
		}
		key = kind.appendKey(key[:0])
		number, known := numbers[string(key)]
		if !known {
			number = int32(len(m.Kinds))
			numbers[string(key)], m.Kinds = number, append(m.Kinds, kind)
		}
		m.Cells[(y-bottom)*m.Width+x-left] = number
	}
	return m, nil
}

func (k *CellKind) appendKey(key []byte) []byte {
	key = fmt.Append(key, k.Obstacle, k.Food)
	for _, list := range [...][]string{k.Walls, k.Labels, k.Features, k.Exits} {
		key = append(key, '\t')
		for _, name := range list {
			key = append(append(key, name...), '\n')
		}
	}
	return key
}
