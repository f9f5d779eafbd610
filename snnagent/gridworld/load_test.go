package gridworld_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	snnros "github.com/snn-agent/snn-ros"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

func load(text string) (*gridworld.Scenario, error) {
	return gridworld.Load("w.yaml", func(string) ([]byte, error) { return []byte(text), nil })
}

const twoRooms = `name: w
start: {x: 0, y: 0}
rooms:
  - {name: hall, x: 0..2, y: 0..2}
  - {name: den, x: 3, y: 0}
`

func TestABadWorldGetsItsLineAndCause(t *testing.T) {
	for addition, want := range map[string]string{
		"featurs: []":                                    `did you mean "features"?`,
		"  - {name: loft, x: 2..5, y: 2}":                `"loft" overlaps "hall" at (2, 2)`,
		"  - {name: den, x: 9, y: 9}":                    `"den" is used twice`,
		"  - {name: far, x: 500, y: 0}":                  "501 by 3 cells; the limit is 128",
		"  - {name: far, x: 0..99999999999, y: 0}":       "more than 10000 cells from 0",
		"  - {name: r, x: 9..7, y: 0}":                   "runs backwards",
		"  - {name: r, x: [7, 9], y: 0}":                 "write a range as least..most",
		"  - {name: r, x: 1.5, y: 9}":                    "neither a whole number nor a range",
		"steps: -1":                                      "cannot be negative",
		"moves: {Up: nort}":                              `did you mean "north"?`,
		"sensors: {miss: 10}":                            "from 0 to 1",
		"doors: [{name: d, side: east, x: 2}]":           "leads nowhere: there is no free cell to the east of (2, 1)",
		"features: [{label: A, room: hal}]":              `did you mean "hall"?`,
		"features: [{label: A, x: 7}]":                   "selects no free cell",
		`features: [{label: ""}]`:                        "a label is empty",
		"changes: [{name: c, at: 0, add: [{label: A}]}]": "after step 1 at the earliest",
		"changes: [{name: c, at: 3}]":                    `"c" changes nothing`,
		"changes: [{name: c, open: [gate]}]":             `there is no door "gate"`,
		"changes: [{name: c, add: [{label: Sound}], remove: [{label: Suond}]}]": `ever has "Suond"; did you mean "Sound"?`,
		"features: [" + strings.Repeat("{label: A}, ", 1000) + "]":              "more than 1000 entries",
	} {
		_, err := load(twoRooms + addition + "\n")
		if err == nil || !strings.HasPrefix(err.Error(), "w.yaml:6: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want line 6 and %s", addition, err, want)
		}
	}
}

func TestLabelsStayAsTheyAreWritten(t *testing.T) {
	scenario, err := load(twoRooms + "moves: {N: north, 010: east}\nfeatures: [{label: no}, {label: 1.50}, {label: 暖かい}, {label: '#12'}]\n")
	require.NoError(t, err)
	world := scenario.New(1)
	wantFeatures(t, world, at(1, 1), "#12 1.50 no 暖かい")
	wantOutcome(t, world, at(1, 1), "N", at(1, 2))
	wantOutcome(t, world, at(1, 1), "010", at(2, 1))

	if _, err := load(twoRooms + "features:\n  - label: #12\n"); err == nil || !strings.Contains(err.Error(), "w.yaml:7") {
		t.Errorf("an unquoted #12 gave %v", err)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(twoRooms)
	for _, name := range []string{"paper", "orchard"} {
		data, err := snnros.Share.ReadFile("config/worlds/" + name + ".yaml")
		require.NoError(f, err)
		f.Add(string(data))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if scenario, err := load(text); err == nil {
			wander(t, scenario)
		} else if !strings.Contains(err.Error(), "w.yaml") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}
