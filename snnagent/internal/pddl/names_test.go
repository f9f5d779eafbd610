package pddl

import (
	"maps"
	"regexp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

func TestAnyLabelsGetDistinctNames(t *testing.T) {
	stem := regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,47}$`)
	anyLabel := rapid.OneOf(rapid.String(), rapid.StringMatching(`[aA2 -]{1,4}`), rapid.StringMatching(`x{39}[x -][ab]`), rapid.SampledFrom([]string{"壁", "u58c1", "label", "("})).
		Filter(func(s string) bool { return label.Check(s) == nil })
	rapid.Check(t, func(t *rapid.T) {
		labels := label.Set(rapid.SliceOf(anyLabel).Draw(t, "labels"))
		stems := label.Set(slices.Collect(maps.Values(nameEach(labels))))
		if len(stems) != len(labels) || slices.ContainsFunc(stems, func(s string) bool { return !stem.MatchString(s) }) {
			t.Fatalf("%q are named %q", labels, stems)
		}
	})
}
