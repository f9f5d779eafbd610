// Package label says what may name a feature or an activity, and reads and compares lists of such names.
package label

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxBytes = 256

// Check accepts any one line of text that is not empty or very long.
func Check(label string) error {
	switch {
	case label == "":
		return errors.New("a label is empty")
	case len(label) > maxBytes:
		return fmt.Errorf("the label %.20q... has %d bytes; the limit is %d", label, len(label), maxBytes)
	case !utf8.ValidString(label):
		return fmt.Errorf("the label %q is not UTF-8", label)
	case strings.ContainsFunc(label, unicode.IsControl):
		return fmt.Errorf("the label %q has a control character", label)
	}
	return nil
}
