package pddl

import (
	"fmt"
	"strings"
	"unicode"
)

// maxStem keeps names readable. The comments have the labels in full.
const maxStem = 40

// nameEach gives each label a stem of its own, of lower-case letters, digits and
// hyphens. A prefix makes a PDDL name of it, and one that is no keyword.
func nameEach(labels []string) map[string]string {
	stems, taken := map[string]string{}, map[string]bool{}
	for _, label := range labels {
		plain := Stem(label)
		stem := plain
		// No plain stem has two hyphens in a row.
		for n := 2; taken[stem]; n++ {
			stem = fmt.Sprintf("%s--%d", plain, n)
		}
		stems[label], taken[stem] = stem, true
	}
	return stems
}

// Stem spells any label in lower-case letters, digits and single hyphens.
func Stem(label string) string {
	var spelt strings.Builder
	for _, r := range label {
		switch {
		case r > unicode.MaxASCII:
			fmt.Fprintf(&spelt, " u%04x ", r)
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			spelt.WriteRune(unicode.ToLower(r))
		default:
			spelt.WriteByte(' ')
		}
	}
	stem := strings.Join(strings.Fields(spelt.String()), "-")
	if stem == "" {
		return "label"
	}
	return strings.TrimSuffix(stem[:min(len(stem), maxStem)], "-")
}
