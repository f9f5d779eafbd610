package label

import (
	"fmt"
	"slices"
	"strings"
)

// escapedComma is how a user types a comma that is part of a label. A backslash
// before anything else is itself.
const escapedComma = `\,`

// Split reads a list of labels as a user types it: `OK, lies(cup,desk), shelf\, top` has three.
// It drops the spaces around each. Blank text has no labels, but a blank
// between commas is kept, for [Check] to refuse.
func Split(list string) []string {
	if strings.TrimSpace(list) == "" {
		return nil
	}
	var labels []string
	start := 0
	for _, end := range append(outerCommas(list), len(list)) {
		if end == len(list) || !strings.HasSuffix(list[:end+1], escapedComma) {
			labels = append(labels, Unescape(strings.TrimSpace(list[start:end])))
			start = end + 1
		}
	}
	return labels
}

// unbracket takes off the square brackets in which [Bracket] prints a list, if the text has them.
// A label that is itself in such brackets needs a second pair when it stands alone.
func unbracket(list string) (inner string, found bool) {
	text, depth := strings.TrimSpace(list), 0
	for i := range len(text) {
		switch text[i] {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth <= 0 {
			if i > 0 && i == len(text)-1 {
				return text[1:i], true
			}
			break
		}
	}
	return list, false
}

// SplitGoal is [Split] for a goal, which may be typed as it is printed.
func SplitGoal(goal string) ([]string, error) {
	inner, bracketed := unbracket(goal)
	items := Split(inner)
	// A launch argument arrives as it was typed, so YAML's quotes would become part of a label.
	for _, text := range append([]string{goal}, items...) {
		if last := len(text) - 1; (bracketed || text == goal) && last > 0 && text[0] == text[last] && strings.ContainsAny(text[:1], `'"`) {
			return nil, fmt.Errorf("%.60s is taken as it stands; leave out the %c%[2]c, as in OK,Sound", text, text[0])
		}
	}
	return items, nil
}

// JoinGoal writes a goal so that [SplitGoal] reads it back.
func JoinGoal(items []string) string {
	text := Join(items)
	if _, bracketed := unbracket(text); bracketed {
		return "[" + text + "]"
	}
	return text
}

// outerCommas finds the commas that no pair of round brackets encloses. Brackets pair only within a line.
func outerCommas(text string) (commas []int) {
	var open []int // for each bracket, the number of commas before it
	for i := range len(text) {
		switch last := len(open) - 1; {
		case text[i] == ',':
			commas = append(commas, i)
		case text[i] == '(':
			open = append(open, len(commas))
		case text[i] == ')' && last >= 0:
			commas, open = commas[:open[last]], open[:last]
		case text[i] == '\n':
			open = nil
		}
	}
	return commas
}

// Rejoin mends a list that was cut at every comma, as YAML and CSV cut `lies(cup,desk)`.
// It gives each item with the index of its first part.
func Rejoin(parts []string) (items []string, firsts []int) {
	text := strings.Join(parts, ",")
	outer, start, end, first := outerCommas(text), 0, -1, 0
	for i, part := range parts {
		end += len(part) + 1
		if _, parted := slices.BinarySearch(outer, end); parted || end == len(text) {
			items, firsts = append(items, text[start:end]), append(firsts, first)
			start, first = end+1, i+1
		}
	}
	return items, firsts
}

// Unescape reads one label that stands alone, such as an item of a YAML list.
// There a comma needs no backslash, but may have one.
func Unescape(label string) string { return strings.ReplaceAll(label, escapedComma, ",") }

// Join writes labels so that [Split] reads them back.
func Join(labels []string) string {
	items := make([]string, len(labels))
	for i, label := range labels {
		items[i] = label
		if len(outerCommas(label)) > 0 || strings.Contains(label, escapedComma) {
			items[i] = strings.ReplaceAll(label, ",", escapedComma)
		}
		switch {
		case i == len(labels)-1:
		case !slices.Contains(outerCommas(label+",)"), len(label)):
			items[i] += "\n" // or its open bracket might pair with a later label's
		case strings.HasSuffix(label, `\`):
			items[i] += " " // or it would escape the comma that follows
		}
	}
	return strings.Join(items, ", ")
}
