package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// firstPlace begins the label for the first place of a vector that is the whole state.
const firstPlace = wholeState + "_0="

// labeller makes labels of values: door=shut of a variable, state_0=1 of a vector, and arm.up=true of a dictionary.
type labeller struct {
	lists     Lists
	asWritten bool
	// numberSets means that a flat list that is the whole state is a set even if it has numbers.
	numberSets bool
	slips      *slips
}

// newLabeller lets the sample say what numbers are under before and after, where they may name features.
func newLabeller(l *layout, sample []record, s *slips) labeller {
	return labeller{l.Lists, l.asWritten, l.asWritten && !l.knowsVectors && !showsVectors(sample, l), s}
}

// showsVectors is true if all lists of numbers have one length, and as sets they would lose a repeat, or all that a move changes.
func showsVectors(sample []record, l *layout) (lossy bool) {
	length := 0
	for _, r := range sample {
		var sides [2][]string
		for i, role := range []Role{stateRole, nextStateRole} {
			v, _ := readValue(r.at(l.places[role][0]).text, true) // the error comes again with its row
			if v.kind == missingKind || v.kind == listKind && len(v.items) == 0 {
				continue
			}
			if length = cmp.Or(length, len(v.items)); v.kind != listKind || v.bare || len(v.items) != length || v.hasItem(textKind, tupleKind) {
				return false
			}
			sides[i] = v.texts()
			lossy = lossy || len(label.Set(sides[i])) < length
		}
		lossy = lossy || onlyReordered(sides[0], sides[1])
	}
	return lossy
}

func onlyReordered(before, after []string) bool {
	return !slices.Equal(before, after) && label.Key(before) == label.Key(after)
}

func (v value) texts() []string {
	texts := make([]string, len(v.items))
	for i, item := range v.items {
		texts[i] = item.String()
	}
	return texts
}

func (n *labeller) isVector(name string, v value) bool {
	switch {
	case v.isScalar() || n.lists != "":
		return !v.isScalar() && n.lists == Vectors
	case v.kind == setKind || v.hasOnlyText() || n.asWritten && v.bare:
		return false
	default:
		return !n.numberSets || name != "" || v.kind == listKind && v.hasItem(listKind, dictionaryKind)
	}
}

// add appends the labels of a value, which are not yet checked. The name is empty for the whole state.
func (n *labeller) add(labels []string, name string, v value) []string {
	switch {
	case v.kind == dictionaryKind:
		for i, item := range v.items {
			labels = n.add(labels, strings.TrimPrefix(name+"."+trim(v.keys[i]), "."), item)
		}
	case n.isVector(name, v):
		for i, item := range v.items {
			labels = n.add(labels, cmp.Or(name, wholeState)+"_"+strconv.Itoa(i), item)
		}
	case v.isScalar() || n.asWritten && v.kind == tupleKind && len(v.items) > 0 && !v.hasItem(textKind): // such as the cell (0, 1)
		return n.addOne(labels, name, v)
	default:
		if n.lists == "" && v.kind != setKind && orderMatters(v) {
			n.slips.note(lostOrder, v.String())
		}
		for _, item := range v.items {
			if item.kind == missingKind && !v.bare && v.hasItem(textKind, numberKind) { // here it is surely no label
				item.written = ""
			}
			labels = n.addOne(labels, name, item)
		}
	}
	return labels
}

// orderMatters is true of a list with a repeat, and of numbers that are sorted neither as text nor by size.
func orderMatters(v value) bool {
	texts := slices.DeleteFunc(v.texts(), func(text string) bool { return scalar(text).kind == missingKind })
	bySize := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
	hasWords := slices.ContainsFunc(texts, func(text string) bool { return scalar(text).kind == textKind })
	return len(label.Set(texts)) < len(texts) || !hasWords && !slices.IsSorted(texts) && !slices.IsSortedFunc(texts, bySize)
}

func (n *labeller) addOne(labels []string, name string, v value) []string {
	switch {
	case n.asWritten && name == "" && v.written != "" && (v.isScalar() || !strings.Contains(v.written, "np.")):
		return append(labels, v.written)
	case v.kind == missingKind || name != "" && v.kind == textKind && !hasText(v.text):
		n.slips.note(noValue, cmp.Or(name, "an item of a list"))
		return labels
	}
	text := trim(v.String())
	if _, fraction, _ := strings.Cut(text, "."); v.kind == numberKind && len(fraction) >= measuredDecimals {
		n.slips.note(measurement, text)
	}
	if name != "" {
		if slices.Contains(faultWords, text) {
			n.slips.note(missingValue, text)
		}
		text = name + "=" + text
	}
	return append(labels, text)
}

// measuredDecimals are more than a number has that was rounded to name a state.
const measuredDecimals = 4

// tidy joins accents to their letters, which macOS stores apart.
func tidy(text string) (string, error) {
	if strings.ContainsRune(text, utf8.RuneError) {
		return "", fmt.Errorf("%.40q is not valid text; save the file as UTF-8, or name its encoding, such as --encoding windows-1252", text)
	}
	text = norm.NFC.String(trim(text))
	return text, label.Check(text)
}
