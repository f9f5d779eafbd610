package sense

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Naming turns a detector's labels into features.
type Naming struct {
	Rename map[string]string
	// Prefix goes before each label that is not renamed.
	Prefix string
	// Allow lists the labels that count, by their own names or their new ones. Empty allows all.
	Allow []string
}

// Feature returns a label's new name, and whether it counts.
func (n Naming) Feature(found string) (feature string, allowed bool) {
	feature, renamed := n.Rename[found]
	if !renamed {
		feature = n.Prefix + found
	}
	return feature, len(n.Allow) == 0 || slices.Contains(n.Allow, found) || slices.Contains(n.Allow, feature)
}

// expected lists the labels that the parameters name, as the detector would give them.
func (n Naming) expected() (labels []string) {
	for _, allowed := range n.Allow {
		labels = append(labels, strings.TrimPrefix(allowed, n.Prefix))
	}
	return slices.AppendSeq(labels, maps.Keys(n.Rename))
}

func (n Naming) expectsNumbers() bool { return slices.ContainsFunc(n.expected(), isInteger) }

// isSlip tells whether a label that is not allowed is blank, is a number where
// names are expected or the reverse, or is an expected one in other letters.
func (n Naming) isSlip(found string) bool {
	return found == "" || isInteger(found) != n.expectsNumbers() ||
		slices.ContainsFunc(n.expected(), func(expected string) bool { return strings.EqualFold(strings.TrimSpace(found), expected) })
}

func isInteger(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}
