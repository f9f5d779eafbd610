package testworld

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Cell has x to the east and y to the south, as a map is read.
type Cell struct{ X, Y int }

func (c Cell) plus(d Cell) Cell { return Cell{c.X + d.X, c.Y + d.Y} }

func (c Cell) within(size int) bool { return c.X >= 0 && c.X < size && c.Y >= 0 && c.Y < size }

// cellsFrom returns a rectangle, with both of its corners.
func cellsFrom(first, last Cell) (cells []Cell) {
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			cells = append(cells, Cell{x, y})
		}
	}
	return cells
}

var (
	compass = strings.Fields("N NE E SE S SW W NW")
	steps   = []Cell{{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}}
)

// Taxi is Dietterich's.
func Taxi() World {
	type state struct {
		at                     Cell
		passenger, destination int
	}
	const inTaxi = 4
	names, stands := strings.Fields("red green yellow blue taxi"), []Cell{{0, 0}, {4, 0}, {0, 4}, {3, 4}}
	wallEastOf := []Cell{{1, 0}, {1, 1}, {0, 3}, {0, 4}, {2, 3}, {2, 4}}
	drive := func(s state, direction int) state {
		to := s.at.plus(steps[direction])
		if to.within(5) && (to.Y != s.at.Y || !slices.Contains(wallEastOf, Cell{min(to.X, s.at.X), to.Y})) {
			s.at = to
		}
		return s
	}
	var starts []state
	for i := range 25 * 4 * 4 {
		if s := (state{Cell{i % 5, i / 5 % 5}, i / 25 % 4, i / 100}); s.passenger != s.destination {
			starts = append(starts, s)
		}
	}
	w := laws[state]{
		labels: func(s state) []string {
			return []string{fmt.Sprint("row=", s.at.Y), fmt.Sprint("col=", s.at.X), "passenger=" + names[s.passenger], "destination=" + names[s.destination]}
		},
		next: func(s state, activity int) []state {
			switch stand := slices.Index(stands, s.at); {
			case s.passenger == s.destination:
				return nil
			case activity < 4:
				s = drive(s, 2*activity)
			case activity == 4 && stand == s.passenger:
				s.passenger = inTaxi
			case activity == 5 && stand >= 0 && s.passenger == inTaxi:
				s.passenger = stand
			}
			return []state{s}
		},
	}.tabulate(World{Activities: strings.Fields("north east south west pickup dropoff"), MoveLimit: 50}, starts)
	w.Goal = func(start int, _ *rand.Rand) []string {
		return []string{"passenger=" + names[starts[start].destination]}
	}
	return w
}

// Blocks has five, and an activity for putting each on each other or on the table.
func Blocks() World {
	const count, table = 5, 5
	type state [count]int // what each stands on
	names := strings.Fields("a b c d e table")
	var activities []string
	var moves [][2]int
	for block := range count {
		for to := range count + 1 {
			if to != block {
				activities, moves = append(activities, "move-"+names[block]+"-"+names[to]), append(moves, [2]int{block, to})
			}
		}
	}
	isClear := func(s state, block int) bool { return block == table || !slices.Contains(s[:], block) }
	w := laws[state]{
		labels: func(s state) (labels []string) {
			for block, below := range s {
				labels = append(labels, "on-"+names[block]+"-"+names[below])
				if isClear(s, block) {
					labels = append(labels, "clear-"+names[block])
				}
			}
			return labels
		},
		next: func(s state, activity int) []state {
			if block, to := moves[activity][0], moves[activity][1]; isClear(s, block) && isClear(s, to) {
				s[block] = to
			}
			return []state{s}
		},
	}.tabulate(World{Activities: activities, MoveLimit: 30, FavourLegal: true}, []state{{table, table, table, table, table}})
	w.startAnywhere()
	w.Goal = w.anotherState("on-")
	return w
}

func (w *World) startAnywhere() {
	w.Starts = nil
	for i, s := range w.States {
		if s.Moves != nil {
			w.Starts = append(w.Starts, i)
		}
	}
}

// anotherState makes goals of the labels with some prefix.
func (w World) anotherState(prefix string) func(int, *rand.Rand) []string {
	return func(start int, rng *rand.Rand) []string {
		other := w.States[(start+1+rng.IntN(len(w.States)-1))%len(w.States)]
		return slices.DeleteFunc(slices.Clone(other.Labels), func(name string) bool { return !strings.HasPrefix(name, prefix) })
	}
}

type doorKey struct {
	at, key, door Cell // a key that is held is at (0, 0)
	side, facing  int
	lock          string
}

func (s doorKey) tile(c Cell) string {
	switch {
	case c == s.door:
		return "door"
	case c.X == s.door.X || !c.plus(Cell{-1, -1}).within(s.side):
		return "wall"
	case c == s.key:
		return "key"
	case c == Cell{s.side, s.side}:
		return "goal"
	}
	return "empty"
}

func (s doorKey) next(activity int) []doorKey {
	ahead := s.at.plus(steps[2*s.facing])
	switch tile := s.tile(ahead); {
	case s.tile(s.at) == "goal":
		return nil
	case activity < 2:
		s.facing = (s.facing + 3 + 2*activity) % 4
	case activity == 2 && (tile == "empty" || tile == "goal" || tile == "door" && s.lock == "open"):
		s.at = ahead
	case activity == 3 && tile == "key":
		s.key = Cell{}
	case activity == 4 && tile == "door" && s.lock == "open":
		s.lock = "closed"
	case activity == 4 && tile == "door" && s.key == Cell{}:
		s.lock = "open"
	}
	return []doorKey{s}
}

// DoorKey has a key, a locked door and a goal behind it, in a square room, like MiniGrid's.
// The side leaves out the walls, so it is 3 for DoorKey-5x5.
func DoorKey(side int) World {
	var starts []doorKey
	for facing := range 4 {
		for _, door := range cellsFrom(Cell{2, 1}, Cell{side - 1, side - 1}) {
			nearSide := cellsFrom(Cell{1, 1}, Cell{door.X - 1, side})
			for _, key := range nearSide {
				for _, at := range nearSide {
					if at != key {
						starts = append(starts, doorKey{at, key, door, side, facing, "locked"})
					}
				}
			}
		}
	}
	return laws[doorKey]{
		labels: func(s doorKey) []string {
			return []string{
				fmt.Sprint("x=", s.at.X), fmt.Sprint("y=", s.at.Y), "facing=" + compass[2*s.facing], "tile=" + s.tile(s.at),
				"ahead=" + s.tile(s.at.plus(steps[2*s.facing])), "door=" + s.lock, fmt.Sprint("door-at=", s.door), fmt.Sprint("key=", s.key),
			}
		},
		next: doorKey.next,
	}.tabulate(World{Activities: strings.Fields("left right forward pickup toggle"), MoveLimit: 50, Goal: always("tile=goal")}, starts)
}

// LavaGap has a column of lava with one gap, anywhere in a room of 5 by 5 cells, like MiniGrid's.
func LavaGap() World {
	const size = 5
	type state struct {
		at, gap Cell
		facing  int
	}
	tile := func(s state, c Cell) string {
		switch {
		case !c.within(size):
			return "wall"
		case c.X == s.gap.X && c != s.gap:
			return "lava"
		case c == Cell{size - 1, size - 1}:
			return "goal"
		}
		return "empty"
	}
	var starts []state
	for i := range (size - 2) * size {
		starts = append(starts, state{gap: Cell{1 + i/size, i % size}})
	}
	return laws[state]{
		labels: func(s state) []string {
			labels := []string{
				fmt.Sprint("x=", s.at.X), fmt.Sprint("y=", s.at.Y), "facing=" + compass[2*s.facing],
				"tile=" + tile(s, s.at), "ahead=" + tile(s, s.at.plus(steps[2*s.facing])),
			}
			for y := range size {
				if y != s.gap.Y {
					labels = append(labels, fmt.Sprint("lava-", s.gap.X, "-", y))
				}
			}
			return labels
		},
		next: func(s state, activity int) []state {
			switch ahead := s.at.plus(steps[2*s.facing]); {
			case tile(s, s.at) != "empty":
				return nil
			case activity < 2:
				s.facing = (s.facing + 3 + 2*activity) % 4
			case ahead.within(size):
				s.at = ahead
			}
			return []state{s}
		},
	}.tabulate(World{Activities: strings.Fields("left right forward"), MoveLimit: 50, Goal: always("tile=goal"), Avoid: []string{"tile=lava"}}, starts)
}

// Lake is a square map of ice, holes (H) and a goal (G). On slippery ice a move goes ahead or to either side, with equal chances.
func Lake(slippery bool, rows ...string) World {
	tiles := map[byte]string{'.': "ice", 'H': "hole", 'G': "goal"}
	slide := func(c Cell, direction int) Cell {
		if to := c.plus(steps[direction%8]); to.within(len(rows)) {
			return to
		}
		return c
	}
	return laws[Cell]{
		labels: func(c Cell) []string {
			return []string{fmt.Sprint("row=", c.Y), fmt.Sprint("col=", c.X), "tile=" + tiles[rows[c.Y][c.X]]}
		},
		next: func(c Cell, activity int) []Cell {
			switch {
			case rows[c.Y][c.X] != '.':
				return nil
			case slippery:
				return []Cell{slide(c, 2*activity), slide(c, 2*activity+2), slide(c, 2*activity+6)}
			}
			return []Cell{slide(c, 2*activity)}
		},
	}.tabulate(World{Activities: strings.Fields("up right down left"), MoveLimit: 200, Goal: always("tile=goal"), Avoid: []string{"tile=hole"}}, []Cell{{}})
}

// Maze is a map of walls (#), free cells and food (F), in which the agent sees only its eight neighbours.
func Maze(rows ...string) World {
	kinds := map[byte]string{'#': "wall", '.': "free", 'F': "food"}
	kind := func(c Cell) string { return kinds[rows[c.Y][c.X]] }
	first := strings.Index(strings.Join(rows, ""), ".")
	w := laws[Cell]{
		labels: func(c Cell) (labels []string) {
			for i, step := range steps {
				labels = append(labels, compass[i]+"="+kind(c.plus(step)))
			}
			if kind(c) == "food" {
				labels = append(labels, "food")
			}
			return labels
		},
		next: func(c Cell, activity int) []Cell {
			switch to := c.plus(steps[activity]); {
			case kind(c) == "food":
				return nil
			case kind(to) != "wall":
				c = to
			}
			return []Cell{c}
		},
	}.tabulate(World{Activities: compass, MoveLimit: 30, Goal: always("food")}, []Cell{{first % len(rows[0]), first / len(rows[0])}})
	w.startAnywhere()
	return w
}

// Room is the paper's first, with a name for each cell. Where it is slippery, a third of the
// moves go 45 degrees to a side. No label tells of a blocked cell.
func Room(size int, slippery func(Cell) bool, blocked ...Cell) World {
	walk := func(c Cell, direction int) Cell {
		if to := c.plus(steps[direction%8]); to.within(size) && !slices.Contains(blocked, to) {
			return to
		}
		return c
	}
	w := laws[Cell]{
		labels: func(c Cell) []string {
			labels := []string{fmt.Sprint("#", size*c.Y+c.X), []string{"OK", "KO"}[(c.X+c.Y)%2]}
			for i, wall := range []string{"NorthWall", "EastWall", "SouthWall", "WestWall"} {
				if !c.plus(steps[2*i]).within(size) {
					labels = append(labels, wall)
				}
			}
			return labels
		},
		next: func(c Cell, activity int) []Cell {
			if slippery != nil && slippery(c) {
				return append(slices.Repeat([]Cell{walk(c, activity)}, 4), walk(c, activity+1), walk(c, activity+7))
			}
			return []Cell{walk(c, activity)}
		},
	}.tabulate(World{Activities: compass, MoveLimit: 12}, []Cell{{}})
	w.startAnywhere()
	w.Goal = w.anotherState("#")
	return w
}

// Everywhere is for a [Room] that is slippery all over.
func Everywhere(Cell) bool { return true }
