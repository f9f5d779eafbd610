package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// value is what a cell holds.
type value struct {
	kind kind
	// text is the one spelling of a scalar, and written is the table's own.
	text, written string
	items         []value
	keys          []string // of a dictionary's items
	// bare is true of a list as people type it, with no quotes around its words and perhaps no brackets.
	bare bool
}

type kind int

const (
	missingKind kind = iota
	textKind
	numberKind
	truthKind
	listKind
	tupleKind
	setKind
	dictionaryKind
)

// trim also drops the invisible characters that come of joining files or copying from a web page.
func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

var (
	// bareList matches labels in one pair of brackets. Round ones belong to a label, such as (on a b).
	bareList = regexp.MustCompile(`^\[[^\]]*\]$|^\{[^}]*\}$`)
	// meantAsLiteral matches what is no label, though it cannot be parsed.
	meantAsLiteral = regexp.MustCompile(`(?s)^(?:array\(\[|tensor\(\[|[\[({]\s*['"].*['"],?\s*[\])}]$|\{\s*['"].*\}$|\[\s*\[\PL.*\]\s*\]$|\[\s*np\.)`)
	shortened      = regexp.MustCompile(`(?s)^\w*\(?\[.*(?:[^\pL\s]|True|False|nan)\s+\.\.\.,?\s`)
)

// readValue takes what Python, numpy and JSON write, and [A, B] as our logs have it. In a cell that isList, A, B needs no brackets.
func readValue(cell string, isList bool) (value, error) {
	cell = trim(cell)
	if strings.ContainsAny(cell, "[({") || strings.HasPrefix(cell, "np.") {
		if v, ok := parseLiteral(cell); ok {
			return v, nil
		}
		switch {
		case shortened.MatchString(cell):
			return value{}, fmt.Errorf("%.40q was cut short with ... when it was printed; write the array's tolist()", cell)
		case meantAsLiteral.MatchString(cell):
			return value{}, fmt.Errorf("%.40q is not a list or a dictionary as Python, numpy or JSON writes one", cell)
		case bareList.MatchString(cell):
			return listOfWords(label.Split(cell[1 : len(cell)-1])), nil
		}
	}
	if !isList || cell == "" {
		return scalar(label.Unescape(cell)), nil
	}
	words := label.Split(cell)
	if len(words) == 1 {
		return scalar(words[0]), nil
	}
	return listOfWords(words), nil
}

// listOfWords is a set if any of them is text, such as Hall, 12.
func listOfWords(words []string) value {
	list := value{kind: listKind, bare: true, items: make([]value, len(words))}
	for i, word := range words {
		list.items[i] = scalar(word)
		if word == "" { // for label.Check to refuse
			list.items[i].kind = textKind
		}
		if list.items[i].kind == textKind {
			list.kind = setKind
		}
	}
	return list
}

// missingWords are what spreadsheets, R, pandas and databases write where they have no value.
var missingWords = strings.Fields(`NA N/A n/a NaN nan <NA> NaT NULL null None \N #N/A`)

// truthWords are what programs write, and spreadsheets in their most common languages.
var truthWords = func() map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq("true wahr vrai verdadero verdadeiro vero waar sant prawda истина") {
		words[word] = true
	}
	for word := range strings.FieldsSeq("false falsch faux falso onwaar falskt fałsz ложь") {
		words[word] = false
	}
	return words
}()

func scalar(word string) value {
	v := value{kind: textKind, text: word, written: word}
	if number, ok := spellNumber(word); ok {
		v.kind, v.text = numberKind, number
	} else if truth, ok := truthWords[strings.ToLower(word)]; ok {
		v.kind, v.text = truthKind, strconv.FormatBool(truth)
	} else if word == "" || slices.Contains(missingWords, word) {
		v.kind = missingKind
	}
	return v
}

// significantDigits are as many as a 32-bit float holds, so its 0.1 is the 0.1 of any other.
const significantDigits = 6

// spellNumber writes 1.0, 1. and 1e+00 as 1. Digits alone stay as they are, as 007 may be a name.
func spellNumber(word string) (string, bool) {
	if word == "" || strings.Trim(word, "0123456789+-.eE") != "" {
		return "", false
	}
	number, err := strconv.ParseFloat(word, 64)
	switch {
	case err != nil:
		return "", false
	case !strings.ContainsAny(word, ".eE"):
		return word, true
	case number == 0: // not -0
		return "0", true
	case number == math.Trunc(number):
		return strconv.FormatFloat(number, 'f', -1, 64), true
	default:
		return strconv.FormatFloat(number, 'g', significantDigits, 64), true
	}
}

func (v value) isScalar() bool { return v.kind < listKind }

func (v value) hasItem(kinds ...kind) bool {
	return slices.ContainsFunc(v.items, func(item value) bool { return slices.Contains(kinds, item.kind) })
}

// hasOnlyText is true of a list of labels.
func (v value) hasOnlyText() bool {
	return !slices.ContainsFunc(v.items, func(item value) bool { return item.kind > textKind })
}

// single takes a value out of the lists that hold nothing else, as a batch of one does.
func (v value) single() value {
	for len(v.items) == 1 && v.kind != dictionaryKind {
		v = v.items[0]
	}
	return v
}

// String writes any collection as a tuple, such as (0, 1).
func (v value) String() string {
	if v.isScalar() {
		return v.text
	}
	items := make([]string, len(v.items))
	for i, item := range v.items {
		items[i] = item.String()
		if v.kind == dictionaryKind {
			items[i] = v.keys[i] + "=" + items[i]
		}
	}
	return "(" + strings.Join(items, ", ") + ")"
}

// truth also takes what people type. What is missing is false.
func (v value) truth() (truth, ok bool) {
	switch v = v.single(); strings.ToLower(v.text) {
	case "true", "t", "yes", "y", "1", "1,0":
		return true, true
	case "false", "f", "no", "n", "0", "0,0":
		return false, true
	}
	return false, v.kind == missingKind
}
