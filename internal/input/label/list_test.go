package label_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

func TestSplit(t *testing.T) {
	for list, want := range map[string][]string{
		"":                   nil,
		" \t":                nil,
		"OK":                 {"OK"},
		" KO ,Cold, a lamp ": {"KO", "Cold", "a lamp"},
		`shelf\, top`:        {"shelf, top"},
		`OK,shelf\, top,\,`:  {"OK", "shelf, top", ","},
		`a\b, c\`:            {`a\b`, `c\`},
		"OK,,KO,":            {"OK", "", "KO", ""},
	} {
		if got := label.Split(list); !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q, want %q", list, got, want)
		}
	}
}

func FuzzSplitReadsWhatJoinWrites(f *testing.F) {
	f.Add("OK", "shelf, top")
	f.Add(`ends in \`, `has \, in it`)
	f.Fuzz(func(t *testing.T, first, second string) {
		labels := []string{strings.TrimSpace(first), strings.TrimSpace(second)}
		if got := label.Split(label.Join(labels)); !slices.Equal(got, labels) {
			t.Errorf("%q came back as %q", labels, got)
		}
	})
}
