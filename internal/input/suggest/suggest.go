// Package suggest guesses what a misspelt name was meant to be.
package suggest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// maxListed is the most names that a hint spells out.
const maxListed = 12

// Hint is the end of an error about an unknown name: `; did you mean "seed"?`
// if a known name is near, else `; expected one of: rate, seed` if they are
// few, else nothing.
func Hint(name string, known []string) string {
	if nearest, ok := Nearest(name, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	if len(known) == 0 || len(known) > maxListed {
		return ""
	}
	return "; expected one of: " + strings.Join(slices.Sorted(slices.Values(known)), ", ")
}

// List joins names for a message, each once and in sorted order. If they are
// many, it counts the last ones.
func List(names []string) string {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	if len(names) > maxListed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
	}
	return strings.Join(names, ", ")
}

// Nearest returns the known name that is fewest edits away, if it is near enough
// to be a slip. Letter case, 0 for O and 1 for l cost no edit. Ties go to the first in sorted order.
func Nearest(name string, known []string) (nearest string, ok bool) {
	name = fold(name)
	length := utf8.RuneCountInString(name)
	least := min(max(2, length/3), length/2) + 1
	for _, candidate := range slices.Sorted(slices.Values(known)) {
		if extra := length - utf8.RuneCountInString(candidate); extra >= least || -extra >= least {
			continue
		}
		if edits := distance(name, fold(candidate)); edits < least {
			nearest, least, ok = candidate, edits, true
		}
	}
	return nearest, ok
}

var lookAlikes = strings.NewReplacer("0", "o", "1", "l")

func fold(name string) string { return lookAlikes.Replace(strings.ToLower(name)) }

// distance counts edits, and two swapped letters as one.
func distance(a, b string) int {
	edits := levenshtein.ComputeDistance(a, b)
	if edits == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b)))) {
		return 1
	}
	return edits
}
