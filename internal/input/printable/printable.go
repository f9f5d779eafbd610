// Package printable keeps text from a file or from the network from steering the
// terminal. A control character becomes an escape such as \u001b, which a person
// can read and which means the same character inside a string of JSON.
package printable

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line escapes every control character, so that a name stays on its line.
func Line(text string) string { return escape(text, unicode.IsControl) }

// Text is [Line] for a whole report or message: it keeps line feeds and tabs.
func Text(text string) string {
	return escape(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' })
}

// escape also replaces bytes that are not UTF-8, some of which a terminal takes for controls.
func escape(text string, unsafe func(rune) bool) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if unsafe(r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
