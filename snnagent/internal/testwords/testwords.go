// Package testwords lets the tests of the learner's parts write labels as words.
package testwords

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Vocabulary numbers words in the order in which it meets them. Its zero value is ready for use.
type Vocabulary []string

// Label returns the number of a word.
func (v *Vocabulary) Label(word string) set.Label {
	if !slices.Contains(*v, word) {
		*v = append(*v, word)
	}
	return set.Label(slices.Index(*v, word))
}

// Set reads a text such as "hall dark".
func (v *Vocabulary) Set(text string) set.Set {
	present, _ := v.Signed(text)
	return present
}

// Signed reads a premise or a change, such as "door -key", into the plain words and those with a minus.
func (v *Vocabulary) Signed(text string) (plain, negated set.Set) {
	for word := range strings.FieldsSeq(text) {
		if name, ok := strings.CutPrefix(word, "-"); ok {
			negated = negated.With(v.Label(name))
		} else {
			plain = plain.With(v.Label(word))
		}
	}
	return plain, negated
}

// Text undoes [Vocabulary.Signed]. The words of each kind are in alphabetical order.
func (v *Vocabulary) Text(plain set.Set, negated ...set.Label) string {
	spell := func(sign string, labels set.Set) (words []string) {
		for _, label := range labels {
			words = append(words, sign+(*v)[label])
		}
		slices.Sort(words)
		return words
	}
	return strings.Join(append(spell("", plain), spell("-", negated)...), " ")
}
