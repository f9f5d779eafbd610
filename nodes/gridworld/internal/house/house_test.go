package house

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

const flat = `kind: house
name: flat
start: hall
rooms:
  - {name: hall, doors: [kitchen]}
  - {name: kitchen, surfaces: [table], cupboards: [larder]}
things:
  - {name: cup, at: larder}
  - {name: pear, kind: fruit, at: table}
changes:
  - {name: tidied, remove: [apple], add: [{name: cup, at: hall}], open: [larder]}
  - {name: shopping, at: 5, add: [{name: apple, kind: fruit, at: larder}]}
`

func load(t *testing.T, more string) *House {
	h, err := Load("flat.yaml", []byte(flat+more))
	require.NoError(t, err)
	return h
}

// difference has the atoms that have come, and then those that have gone.
func difference(before, after []string) string {
	return strings.Join(label.Without(after, before), " ") + " / " + strings.Join(label.Without(before, after), " ")
}

func TestEachMoveHasItsLaw(t *testing.T) {
	h := load(t, "")
	for i, step := range [][2]string{
		{"go(larder)"},
		{"go(hall)"},
		{"go(cup)"},
		{"close"},
		{"go(kitchen)", "at(kitchen) / at(hall)"},
		{"go(larder)", "at(larder) / at(kitchen)"},
		{"pick(cup)"},
		{"close"},
		{"open", " / closed(larder)"},
		{"open"},
		{"place"},
		{"pick(pear)"},
		{"pick(apple)"},
		{"pick(moon)"},
		{"pick(cup)", "holding(cup) / hand_empty lies(cup,larder)"},
		{"close", "closed(larder) / "},
		{"place"},
		{"go(kitchen)", "at(kitchen) / at(larder)"},
		{"go(table)", "at(table) / at(kitchen)"},
		{"pick(pear)"},
		{"place", "hand_empty lies(cup,table) / holding(cup)"},
	} {
		before := h.Truth()
		failed, err := h.Move(uint64(i), step[0])
		require.NoError(t, err)
		if got := difference(before, h.Truth()); failed != (step[1] == "") || got != step[1] && (!failed || got != " / ") {
			t.Errorf("move %d, %s: failed is %v, and the change is %q", i+1, step[0], failed, got)
		}
	}
	for _, activity := range []string{"N", "go", "place(cup)", "go(hall"} {
		require.Error(t, h.Check(activity), activity)
	}
}

func TestAChangeBringsMovesAndRemovesThings(t *testing.T) {
	h := load(t, "")
	for _, change := range [][2]string{
		{"shopping", "lies(apple,larder) is_thing(apple) is_fruit(apple) / "},
		{"tidied", "lies(cup,hall) / closed(larder) lies(cup,larder) lies(apple,larder) is_thing(apple) is_fruit(apple)"},
	} {
		before := h.Truth()
		require.NoError(t, h.Apply(change[0]))
		require.Equal(t, change[1], difference(before, h.Truth()))
	}
	require.ErrorContains(t, h.Apply("shoping"), `did you mean "shopping"`)
}

func TestFewestMovesMeetAGoal(t *testing.T) {
	for goal, want := range map[string]int{
		"at(hall)":                                0,
		"lies(cup,table)":                         7,
		"lies(cup,table), closed(larder)":         8,
		"not closed(larder)":                      3,
		"lies(?x,hall), is_fruit(?x)":             6,
		"lies(?x,?p), at(?p), not is_fruit(?x)":   2,
		"not lies(?x,table)":                      3,
		"is_thing(?x), not lies(?x,?)":            3,
		"lies(cup,?p), lies(pear,?p), at(?p)":     7,
		"next_to(?p,?p)":                          -1,
		"holding(cup), hand_empty, is_room(?any)": -1,
	} {
		h := load(t, "chores:\n  - goal: "+goal)
		if moves, found := h.Fewest(h.Chores[0]); found != (want >= 0) || found && moves != want || h.Done(h.Chores[0]) != (want == 0) {
			t.Errorf("%s: %d moves, %v; want %d", goal, moves, found, want)
		}
	}
}

func TestFaultsStrikeAtTheirRates(t *testing.T) {
	const steps = 2000
	h := load(t, "slip: 0.25\nsensors: {miss: 0.1, false: 0.05}\n")
	var slipped, missed, present, invented int
	for step := range uint64(steps) {
		h.now.at = 0
		if failed, _ := h.Move(step, "go(kitchen)"); failed {
			slipped++
		}
		truth, sensed := h.Truth(), h.Sense(step)
		require.Equal(t, sensed, h.Sense(step))
		present, missed, invented = present+len(truth), missed+len(label.Without(truth, sensed)), invented+len(label.Without(sensed, truth))
		require.False(t, slices.Contains(label.Objects(sensed), "apple"))
	}
	const absentFluents = 3 + 2 + 2*3 // at, holding and lies
	require.InDelta(t, 0.25, float64(slipped)/steps, 0.03)
	require.InDelta(t, 0.1, float64(missed)/float64(present), 0.01)
	require.InDelta(t, 0.05, float64(invented)/steps/absentFluents, 0.01)
}

var slipsInFiles = [][3]string{
	{"kind: house", "kind: flat", `:1: there is no kind of world "flat"`},
	{"start: hall", "start: hal", `:3: there is no place "hal"; did you mean "hall"?`},
	{"start: hall\n", "", `lacks the key "start"`},
	{"doors: [kitchen]", "doors: [table]", `:5: there is no room "table"; expected one of: hall, kitchen`},
	{"doors: [kitchen]", "doors: [hall]", ":5: a door must lead to another room"},
	{"[table]", "[side table]", `:6: "side table" cannot be a name`},
	{"name: pear", "name: table", `:9: the name "table" is used twice`},
	{"kind: fruit, at: table", "kind: place, at: table", `:9: a thing cannot be of the kind "place"`},
	{"name: cup, at: hall", "name: cup, kind: mug, at: hall", `:11: "cup" has come before`},
	{"open: [larder]", "open: [table]", `:11: there is no cupboard "table"`},
	{"remove: [apple]", "remove: [aple]", `:11: there is no thing "aple"`},
	{"at: 5", "at: 0", ":12: a change happens after step 1"},
	{"changes:", "changes:\n  - {name: idle}", `:11: "idle" changes nothing`},
	{"things:", "chores: [{goal: 'lies(cup)'}]\nthings:", `:7: there is no atom "lies(?)"; did you mean "lies(?,?)"?`},
	{"things:", "chores: [{goal: [not lies(cop,hall)]}]\nthings:", `:7: there is no place or thing "cop"`},
	{"things:", "chores: [{goal: 'lies(cup,hall'}]\nthings:", `:7: "lies(cup" has a ( with no )`},
	{"things:", "chores: [{goal: ''}]\nthings:", ":7: a goal has from 1 to 16 items"},
	{"things:", "chores: [{goal: hand_empty, after: tidy}]\nthings:", `:7: there is no change "tidy"`},
}

func TestASlipInTheFileIsNamedWithItsLine(t *testing.T) {
	var crowd strings.Builder
	for i := range maxObjects {
		fmt.Fprintf(&crowd, "\n  - {name: t%d, at: hall}", i)
	}
	for _, slip := range append(slipsInFiles, [3]string{"things:", "things:" + crowd.String(), "more than 500 places and things"}) {
		_, err := Load("flat.yaml", []byte(strings.Replace(flat, slip[0], slip[1], 1)))
		require.ErrorContains(t, err, slip[2])
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(flat + "chores: [{goal: 'lies(?x,hall), not closed(?)', after: shopping}]")
	for _, slip := range slipsInFiles {
		f.Add(strings.Replace(flat, slip[0], slip[1], 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		h, err := Load("f.yaml", []byte(text))
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "f.yaml"), err)
			return
		}
		for _, change := range h.Changes {
			require.NoError(t, h.Apply(change.Name))
		}
		for _, chore := range h.Chores {
			h.Done(chore)
		}
		for _, atom := range h.Sense(1) {
			require.NoError(t, label.Check(atom))
		}
	})
}
