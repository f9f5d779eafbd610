package label

import "strings"

// escapedComma is how a user types a comma that is part of a label. A backslash
// before anything else is itself.
const escapedComma = `\,`

// Split reads a list of labels as a user types it: `OK, shelf\, top` has two.
// It drops the spaces around each. Blank text has no labels, but a blank
// between commas is kept, for [Check] to refuse.
func Split(list string) []string {
	if strings.TrimSpace(list) == "" {
		return nil
	}
	var labels []string
	start := 0
	for end := range len(list) + 1 {
		if end == len(list) || list[end] == ',' && !strings.HasSuffix(list[:end+1], escapedComma) {
			labels = append(labels, Unescape(strings.TrimSpace(list[start:end])))
			start = end + 1
		}
	}
	return labels
}

// Unescape reads one label that stands alone, such as an item of a YAML list.
// There a comma needs no backslash, but may have one.
func Unescape(label string) string { return strings.ReplaceAll(label, escapedComma, ",") }

// Join writes labels so that [Split] reads them back.
func Join(labels []string) string {
	items := make([]string, len(labels))
	for i, label := range labels {
		items[i] = strings.ReplaceAll(label, ",", escapedComma)
		if strings.HasSuffix(label, `\`) {
			items[i] += " " // or it would escape the comma that follows
		}
	}
	return strings.Join(items, ", ")
}
