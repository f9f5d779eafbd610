package sense

import (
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

// expects tells whether the parameters name a label of some kind, as the detector would give it.
func (n Naming) expects(is func(label string) bool) bool {
	for old := range n.Rename {
		if is(old) {
			return true
		}
	}
	return slices.ContainsFunc(n.Allow, func(allowed string) bool { return is(strings.TrimPrefix(allowed, n.Prefix)) })
}

// inOtherCase tells whether a label would be renamed or allowed, if only its letters were of another case.
func (n Naming) inOtherCase(found string) bool {
	_, renamed := n.Rename[found]
	return !renamed && !slices.Contains(n.Allow, found) && !slices.Contains(n.Allow, n.Prefix+found) &&
		n.expects(func(label string) bool { return strings.EqualFold(label, found) })
}

// isSlip tells whether a label that is not allowed is blank, is a number where
// names are expected or the reverse, or is an expected one in other letters.
func (n Naming) isSlip(found string) bool {
	return found == "" || isInteger(found) != n.expects(isInteger) || n.inOtherCase(found)
}

func isInteger(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}
