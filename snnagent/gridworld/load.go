package gridworld

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

const (
	maxExtent     = 128    // cells of the rooms, from west to east, and from south to north
	maxCoordinate = 10000  // either side of 0
	maxEntries    = 1000   // of all lists together
	maxMarkings   = 500000 // cells that the entries label, added up
	maxLabels     = 64     // that one cell can ever have
)

var sensorKeys = []string{"miss", "false", "walls"}

// Load reads a world's file through read, such as os.ReadFile. It may also be the map of a
// maze, in our format or in that of xcsf or Moving AI. An error gives the file, the line and the cause.
func Load(path string, read func(path string) ([]byte, error)) (*Scenario, error) {
	data, err := read(path)
	if err != nil {
		return nil, err
	}
	if isMap(path, data) {
		return loadMaze(path, data)
	}
	doc, err := yamlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	l := loader{doc: doc, doors: map[string]edge{}}
	l.load(doc.Root().Mapping("name", "start", "steps", "moves", "slip", "sensors", "map", "rooms", "obstacles", "walls", "doors", "features", "changes"), read)
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &l.Scenario, nil
}

// loader builds a scenario. The document keeps the first error.
type loader struct {
	Scenario
	doc     *yamlfile.Document
	doors   map[string]edge
	entries int
	marked  int
	// everMarked has every label that the file gives to each cell, at any time.
	everMarked labelling
}

func (l *loader) load(file yamlfile.Mapping, read func(string) ([]byte, error)) {
	l.Name = name(file.Require("name"), nil)
	l.Steps = file.Get("steps").Steps()
	l.loadMoves(file.Get("moves"))
	l.Slip = file.Get("slip").Chance()
	l.loadSensors(file.Get("sensors").Mapping(sensorKeys...))
	if file.Get("map").Exists() {
		l.loadMap(file, read)
	} else {
		l.loadPlan(file)
	}
	if l.doc.Err() != nil {
		return
	}
	l.everMarked = labelling{}
	l.grid.labels.add(l.additions(file.Get("features")))
	l.loadChanges(file.Get("changes"))

	if l.grid.maze && !file.Get("start").Exists() {
		return
	}
	start := file.Require("start").Mapping("x", "y")
	l.start = Box{start.Require("x").Int(), start.Require("y").Int()}
	if !l.grid.at(l.start).free() {
		start.Failf("the start, %v, is an obstacle or outside the rooms", l.start)
	}
}

// loadPlan builds the grid from the rooms, obstacles, walls and doors.
func (l *loader) loadPlan(file yamlfile.Mapping) {
	l.loadRooms(file.Require("rooms"))
	if l.doc.Err() != nil {
		return
	}
	for _, entry := range l.list(file.Get("obstacles")) {
		for _, b := range l.region(entry.Mapping(regionKeys...)) {
			l.grid.at(b).obstacle = true
		}
	}
	l.grid.enclose()
	for _, entry := range l.list(file.Get("walls")) {
		l.grid.setWall(l.edge(entry.Mapping(append([]string{"side"}, regionKeys...)...)), true)
	}
	for _, entry := range l.list(file.Get("doors")) {
		l.loadDoor(entry.Mapping(append([]string{"name", "side", "open"}, regionKeys...)...))
	}
}

// list returns a list's entries, or none once the file has an error or too many.
func (l *loader) list(n yamlfile.Node) []yamlfile.Node {
	entries := n.List()
	l.entries += len(entries)
	if l.entries > maxEntries {
		n.Failf("the world has more than %d entries in its lists", maxEntries)
	}
	if l.doc.Err() != nil {
		return nil
	}
	return entries
}

func (l *loader) loadMoves(moves yamlfile.Node) {
	if !moves.Exists() {
		l.moves, l.directions = compassMoves, compassDirections
		return
	}
	for _, move := range moves.Entries() {
		l.moves = append(l.moves, move.Key.Label())
		l.directions = append(l.directions, direction(oneOf(move.Value, "direction", directionNames)))
	}
	if len(l.moves) == 0 {
		moves.Failf("the world needs at least one move")
	}
}

func (l *loader) loadSensors(sensors yamlfile.Mapping) {
	l.Miss, l.False = sensors.Get("miss").Chance(), sensors.Get("false").Chance()
	l.wallLabels = [4]string{"NorthWall", "EastWall", "SouthWall", "WestWall"}
	walls := sensors.Get("walls").Mapping(sideNames...)
	for side, key := range sideNames {
		if n := walls.Get(key); n.Exists() {
			l.wallLabels[side] = n.Label()
		}
	}
}

func (l *loader) loadRooms(list yamlfile.Node) {
	entries := l.list(list)
	if len(entries) == 0 {
		list.Failf("the world needs at least one room")
		return
	}
	var names []string
	var areas []rectangle
	var bounds rectangle
	for i, entry := range entries {
		room := entry.Mapping("name", "x", "y")
		area := rectangle{readSpan(room.Require("x")), readSpan(room.Require("y"))}
		names = append(names, name(room.Require("name"), names))
		areas = append(areas, area)
		if i == 0 {
			bounds = area
		}
		bounds = bounds.union(area)
		if max(bounds.x.length(), bounds.y.length()) > maxExtent {
			room.Failf("the rooms span %d by %d cells; the limit is %d each way", bounds.x.length(), bounds.y.length(), maxExtent)
		}
	}
	if l.doc.Err() != nil {
		return
	}
	l.grid = newGrid(bounds, names)
	for i, area := range areas {
		for b := range area.cells {
			if other := l.grid.roomAt(b); other != "" {
				entries[i].Failf("%q overlaps %q at %v", names[i], other, b)
				return
			}
			l.grid.at(b).room = uint16(i + 1)
		}
	}
}

func (l *loader) edge(entry yamlfile.Mapping) edge {
	return edge{side: Side(oneOf(entry.Require("side"), "side", sideNames)), cells: l.region(entry)}
}

func (l *loader) loadDoor(entry yamlfile.Mapping) {
	doorName, door := name(entry.Require("name"), slices.Collect(maps.Keys(l.doors))), l.edge(entry)
	for _, b := range door.cells {
		if !l.grid.at(b.plus(sideOffsets[door.side])).free() {
			entry.Failf("the door leads nowhere: there is no free cell to the %s of %v", sideNames[door.side], b)
		}
	}
	l.doors[doorName] = door
	l.grid.setWall(door, !entry.Get("open").Bool())
}

func (l *loader) loadChanges(list yamlfile.Node) {
	var names []string
	entries := l.list(list)
	for _, entry := range entries {
		m := entry.Mapping("name", "at", "open", "close", "remove", "add")
		change := Change{Name: name(m.Require("name"), names), At: m.Get("at").Steps()}
		if m.Get("at").Exists() && change.At == 0 {
			m.Get("at").Failf("a change happens after step 1 at the earliest; without at, it waits to be applied")
		}
		change.open, change.close, change.add = l.namedDoors(m.Get("open")), l.namedDoors(m.Get("close")), l.additions(m.Get("add"))
		names, l.Changes = append(names, change.Name), append(l.Changes, change)
	}
	// Removals come last, as one may undo what a later entry adds.
	for i, entry := range entries {
		change := &l.Changes[i]
		change.remove = l.removals(entry.Mapping("name", "at", "open", "close", "remove", "add").Get("remove"))
		if len(change.open)+len(change.close)+len(change.remove)+len(change.add) == 0 {
			entry.Failf("%q changes nothing: give it open, close, remove or add", change.Name)
		}
	}
}

func (l *loader) namedDoors(list yamlfile.Node) (doors []edge) {
	for _, n := range l.list(list) {
		door, known := l.doors[n.Text()]
		if !known {
			n.Failf("there is no door %q%s", n.Text(), suggest.Hint(n.Text(), slices.Collect(maps.Keys(l.doors))))
		}
		doors = append(doors, door)
	}
	return doors
}
