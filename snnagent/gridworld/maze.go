package gridworld

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// mapSuffix ends the name of a map file that is loaded as a world by itself.
const mapSuffix = ".txt"

// mazeRoom is the one room of a maze.
const mazeRoom = "maze"

// neighbourLabels has, for each direction, the label of a free box, an obstacle and food there.
var neighbourLabels = func() (labels [8][3]string) {
	for d, move := range compassMoves {
		labels[d] = [3]string{move + ":free", move + ":obstacle", move + ":food"}
	}
	return labels
}()

// appendNeighbours adds what an agent in a maze senses. Beyond the map all is obstacle.
func (g grid) appendNeighbours(features []string, b Box) []string {
	for d, labels := range neighbourLabels {
		switch next := g.at(b.plus(direction(d).offset())); {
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
	g, err := parseMap(path, data)
	if err != nil {
		return nil, err
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return &Scenario{Name: name, grid: g, start: g.firstFree(), moves: compassMoves, directions: compassDirections}, nil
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
		l.grid, err = parseMap(path, data)
	}
	l.rooms = []string{mazeRoom}
	if err != nil {
		entry.Failf("%v", err)
	}
}

// parseMap reads rows of #, . and F. The last row is y = 0, and the first column x = 0.
func parseMap(path string, data []byte) (grid, error) {
	text, err := yamlfile.Decode(path, data)
	if err != nil {
		return grid{}, err
	}
	rows := strings.Split(strings.TrimRight(string(text), " \t\n"), "\n")
	skipped := max(0, slices.IndexFunc(rows, func(row string) bool { return strings.TrimSpace(row) != "" }))
	rows = rows[skipped:]
	file, width := yamlfile.Position{File: path}, len([]rune(strings.TrimRight(rows[0], " \t")))
	if max(width, len(rows)) > maxExtent {
		return grid{}, file.Errorf("the map is %d by %d boxes; the limit is %d each way", width, len(rows), maxExtent)
	}
	g := newGrid(rectangle{span{0, width - 1}, span{0, len(rows) - 1}})
	g.maze = true
	for i, row := range rows {
		line, symbols := yamlfile.Position{File: path, Line: skipped + i + 1}, []rune(strings.TrimRight(row, " \t"))
		if x := slices.IndexFunc(symbols, func(r rune) bool { return !strings.ContainsRune("#.F", r) }); x >= 0 {
			return grid{}, line.Errorf("column %d has %q; a map has only # (obstacle), . (free) and F (food)", x+1, symbols[x])
		}
		if len(symbols) != width {
			return grid{}, line.Errorf("this row has %d boxes, but the first has %d", len(symbols), width)
		}
		for x, symbol := range symbols {
			*g.at(Box{x, len(rows) - 1 - i}) = cell{room: mazeRoom, obstacle: symbol == '#', food: symbol == 'F'}
		}
	}
	if !g.at(g.firstFree()).free() {
		return grid{}, file.Errorf("the map has no free box (.) to start in")
	}
	return g, nil
}

// firstFree returns the first box with neither obstacle nor food, or else one beyond the bounds.
func (g grid) firstFree() Box {
	for b := range g.bounds.boxes {
		if c := g.at(b); c.free() && !c.food {
			return b
		}
	}
	return Box{g.bounds.x.least - 1, 0}
}
