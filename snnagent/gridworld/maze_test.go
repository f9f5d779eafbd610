package gridworld_test

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func loadFrom(files map[string]string, path string) (*gridworld.Scenario, error) {
	return gridworld.Load(path, func(path string) ([]byte, error) {
		if text, found := files[path]; found {
			return []byte(text), nil
		}
		return nil, fmt.Errorf("%s: %w", path, fs.ErrNotExist)
	})
}

const (
	crossing = "#F.\n.##\n"
	octile   = "type octile\nheight 2\nwidth 3\nmap\n"
)

func TestAMazeIsSensedByItsNeighboursAndBlocksOnlyByThem(t *testing.T) {
	for form, text := range map[string]string{
		"plain":        crossing,
		"from Windows": "\ufeff#F.\r\n.##\r\n",
		"untidy":       "\n#F. \n.##\t\n\n",
	} {
		scenario, err := loadFrom(map[string]string{"m.TXT": text}, "m.TXT")
		if err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		world, food := scenario.New(1), gridworld.Box{X: 1, Y: 1}
		want := strings.Fields("N:obstacle NE:food E:obstacle SE:obstacle S:obstacle SW:obstacle W:obstacle NW:obstacle")
		if got := world.Sense(); !slices.Equal(got, want) || !slices.Equal(world.Food(), []gridworld.Box{food}) {
			t.Errorf("%s: it senses %q, and the food is at %v", form, got, world.Food())
		}
		for _, move := range world.Moves() {
			if to, failed, _ := world.Outcome(world.Position(), move); failed != (move != "NE") || !failed && to != food {
				t.Errorf("%s: %s ends at %v, and failed is %t", form, move, to, failed)
			}
		}
	}
}

func TestAWorldNamesAMapInItsOwnFolder(t *testing.T) {
	scenario, err := loadFrom(map[string]string{
		"worlds/w.yaml":     "name: w\nmap: maps/m.map\nstart: {x: 2, y: 1}\nfeatures: [{label: Nest, x: 2}]\n",
		"worlds/maps/m.map": crossing,
	}, "worlds/w.yaml")
	require.NoError(t, err)
	if got := scenario.New(1).Sense(); len(got) != 9 || !slices.Contains(got, "Nest") || !slices.Contains(got, "W:food") {
		t.Errorf("it senses %q", got)
	}
}

func mustLoadMap(t *testing.T, name, text string) *gridworld.World {
	t.Helper()
	scenario, err := loadFrom(map[string]string{name: text}, name)
	require.NoError(t, err)
	return scenario.New(1)
}

func TestAMapOfXCSFWrapsAtItsEdges(t *testing.T) {
	for _, name := range []string{"woods.txt", "woods"} {
		world := mustLoadMap(t, name, "OQG\nFOO\n**Q\n")
		wantFeatures(t, world, at(0, 0), "E:free N:food NE:obstacle NW:obstacle S:obstacle SE:obstacle SW:food W:obstacle")
		wantOutcome(t, world, at(0, 0), "SW", at(2, 2))
		wantOutcome(t, world, at(0, 0), "W", at(0, 0))
	}
}

func TestAMapOfMovingAIStartsInItsLargestRegion(t *testing.T) {
	const rows = "@WGS\n.TO.\n"
	for name, text := range map[string]string{
		"arena.map": "type octile\nheight 2\nwidth 4\nmap\n" + rows,
		"ARENA.TXT": strings.ReplaceAll("\ufeffType octile \nwidth\t4\nheight 2\n\nmap\n"+rows+"\n", "\n", "\r\n"),
	} {
		world := mustLoadMap(t, name, text)
		if got := fmt.Sprint(world.Boxes(), world.Food(), world.Position()); got != "[(0, 0) (2, 1) (3, 0) (3, 1)] [] (2, 1)" {
			t.Errorf("%s: the free cells, the food and the start are %s", name, got)
		}
		wantOutcome(t, world, at(0, 0), "W", at(0, 0))
	}
}

func TestAWorldMayHaveAnyFileName(t *testing.T) {
	if rooms := mustLoadMap(t, "house.map", "####\n"+twoRooms); rooms.Room(at(3, 0)) != "den" {
		t.Errorf("the cell (3, 0) is in %q", rooms.Room(at(3, 0)))
	}
}

func TestABadMapGetsItsLineAndCause(t *testing.T) {
	for _, c := range []struct{ world, maze, want string }{
		{"", "\n...\n.o.\n", `w.yaml:2: m.txt:3: column 2 has 'o'`},
		{"", "...\n\n...\n", "m.txt:2: this row has 0 cells, but the first has 3"},
		{"", "#F#\n", "m.txt: the map has no free cell"},
		{"", "", "m.txt: the map has no free cell"},
		{"", strings.Repeat(".", 2049), "2049 by 1 cells; the limit is 2048"},
		{"", "O*O\nO.O\n", "m.txt:2: column 2 has '.'; a map of xcsf"},
		{"", "type hex\n", "m.txt:1: only maps of the type octile"},
		{"", "type octile\nheight 2\n", "m.txt:2: the file ends within its header"},
		{"", "type octile\nheight 2\nmap\n..\n", `m.txt:3: the header needs the lines "height N", "width N" and "map"`},
		{"", "type octile\nheight 99999\n", "m.txt:2: the height is 99999; it must be a whole number from 1 to 2048"},
		{"", octile + "...\n", "m.txt:5: the map has 1 rows, but the header says 2"},
		{"", octile + "...\n....\n", "m.txt:6: this row has 4 cells, but the header says 3"},
		{"", octile + "...\n.F.\n", "m.txt:6: column 2 has 'F'; a map of Moving AI"},
		{"rooms: []", crossing, "w.yaml:3: a world with a map has no rooms"},
		{"sensors: {walls: {north: Up}}", crossing, "w.yaml:3: a world with a map has no rooms"},
		{"start: {x: 0, y: 1}", crossing, "w.yaml:3: the start, (0, 1), is an obstacle"},
	} {
		_, err := loadFrom(map[string]string{"w.yaml": "name: w\nmap: m.txt\n" + c.world, "m.txt": c.maze}, "w.yaml")
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzMap(f *testing.F) {
	f.Add(crossing)
	f.Add("O*G\n*QF\n")
	f.Add(octile + ".T.\n@SG\n")
	f.Fuzz(func(t *testing.T, text string) {
		if scenario, err := loadFrom(map[string]string{"m.txt": text}, "m.txt"); err == nil {
			wander(t, scenario)
		} else if !strings.HasPrefix(err.Error(), "m.txt") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
