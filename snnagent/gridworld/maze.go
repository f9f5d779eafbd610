package gridworld

import (
	"path/filepath"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// mazeRoom is the one room of a maze.
const mazeRoom = "maze"

// neighbourLabels has, for each direction, the label of a free cell, an obstacle and food there.
var neighbourLabels = func() (labels [8][3]string) {
	for d, move := range compassMoves {
		labels[d] = [3]string{move + ":free", move + ":obstacle", move + ":food"}
	}
	return labels
}()

// neighbour is the next cell in a maze. Beyond a map that does not wrap, all is obstacle.
func (g grid) neighbour(b Box, d direction) Box {
	b = b.plus(d.offset())
	if g.wraps {
		width, height := g.bounds.x.length(), g.bounds.y.length()
		return Box{(b.X + width) % width, (b.Y + height) % height}
	}
	return b
}

// appendNeighbours adds what an agent in a maze senses.
func (g grid) appendNeighbours(features []string, b Box) []string {
	for d, labels := range neighbourLabels {
		switch next := g.at(g.neighbour(b, direction(d))); {
		case !next.free():
			features = append(features, labels[1])
		case next.food:
			features = append(features, labels[2])
		default:
			features = append(features, labels[0])
		}
	}
	return features
}

// loadMaze makes a whole world of a map file.
func loadMaze(path string, data []byte) (*Scenario, error) {
	g, start, err := parseMap(path, data)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return &Scenario{Name: name, grid: g, start: start, moves: compassMoves, directions: compassDirections}, nil
}

// loadMap reads the map that a world's file names, which is found from that file's folder.
func (l *loader) loadMap(file yamlfile.Mapping, read func(string) ([]byte, error)) {
	for _, n := range []yamlfile.Node{file.Get("rooms"), file.Get("obstacles"), file.Get("walls"), file.Get("doors"), file.Get("sensors").Mapping(sensorKeys...).Get("walls")} {
		if n.Exists() {
			n.Failf("a world with a map has no rooms, obstacles, walls or doors besides")
		}
	}
	entry := file.Get("map")
	path := entry.Text()
	if path == "" {
		entry.Failf("map needs the name of a file")
	}
	if l.doc.Err() != nil {
		return
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(entry.Position().File), path)
	}
	data, err := read(path)
	if err == nil {
		l.grid, l.start, err = parseMap(path, data)
	}
	if err != nil {
		entry.Failf("%v", err)
	}
}

// mazeStart returns the first cell with neither obstacle nor food: of all, or else of the largest region.
func (g grid) mazeStart(inLargestRegion bool) (start Box, found bool) {
	reached, largest := make([]bool, len(g.cells)), 0
	for b := range g.bounds.cells {
		if c := g.at(b); !c.free() || c.food || reached[g.index(b)] {
			continue
		}
		if !inLargestRegion {
			return b, true
		}
		if size := g.flood(b, reached); size > largest {
			start, largest = b, size
		}
	}
	return start, largest > 0
}

// flood marks the cells that can be reached from one, and counts them.
func (g grid) flood(from Box, reached []bool) (size int) {
	reached[g.index(from)] = true
	for queue := []Box{from}; len(queue) > 0; queue = queue[1:] {
		size++
		for _, d := range compassDirections {
			if next := g.neighbour(queue[0], d); g.at(next).free() && !reached[g.index(next)] {
				reached[g.index(next)] = true
				queue = append(queue, next)
			}
		}
	}
	return size
}
