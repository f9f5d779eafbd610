package label_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

func TestSplit(t *testing.T) {
	for list, want := range map[string][]string{
		"":                        nil,
		" \t":                     nil,
		"OK":                      {"OK"},
		" KO ,Cold, a lamp ":      {"KO", "Cold", "a lamp"},
		`shelf\, top`:             {"shelf, top"},
		`OK,shelf\, top,\,`:       {"OK", "shelf, top", ","},
		`a\b, c\`:                 {`a\b`, `c\`},
		"on(a,b), f(g(a, b),c),x": {"on(a,b)", "f(g(a, b),c)", "x"},
		`on(a\,b),stack(?,?)`:     {"on(a,b)", "stack(?,?)"},
		"on(a,b, on(c,d)":         {"on(a", "b", "on(c,d)"},
		"a),b(c":                  {"a)", "b(c"},
		"OK,,KO,":                 {"OK", "", "KO", ""},
	} {
		if got := label.Split(list); !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q, want %q", list, got, want)
		}
	}
}

func TestSplitGoalTakesAGoalAsItIsPrinted(t *testing.T) {
	for goal, want := range map[string][]string{
		"[Cold, OK]":           {"Cold", "OK"},
		" [on(a,b), not Wet] ": {"on(a,b)", "not Wet"},
		"[]":                   nil,
		"[bin[0], bin[1]]":     {"bin[0]", "bin[1]"},
		"[a], [b]":             {"[a]", "[b]"},
		"[[a]]":                {"[a]"},
		"[a, b":                {"[a", "b"},
		"]":                    {"]"},
	} {
		got, err := label.SplitGoal(goal)
		again, _ := label.SplitGoal(label.JoinGoal(got))
		if err != nil || !slices.Equal(got, want) || !slices.Equal(again, want) {
			t.Errorf("%q is read as %q, and then as %q: %v", goal, got, again, err)
		}
	}
	for _, goal := range []string{`'OK,Sound'`, `["OK", "Sound"]`} {
		if got, err := label.SplitGoal(goal); err == nil {
			t.Errorf("%s is read as %q", goal, got)
		}
	}
}

func TestJoinLeavesAnAtomAsItIs(t *testing.T) {
	if got := label.Join([]string{"stack(?,?)", "shelf, top"}); got != `stack(?,?), shelf\, top` {
		t.Errorf("got %s", got)
	}
}

func FuzzSplitReadsWhatJoinWrites(f *testing.F) {
	f.Add("OK", "shelf, top")
	f.Add(`ends in \`, `has \, in it`)
	f.Add("sad :(", "glad :)")
	f.Add(`on(a\,b)`, "on(a,b),c")
	f.Fuzz(func(t *testing.T, first, second string) {
		labels := []string{strings.TrimSpace(first), strings.TrimSpace(second)}
		if got := label.Split(label.Join(labels)); !slices.Equal(got, labels) {
			t.Errorf("%q came back as %q", labels, got)
		}
	})
}
