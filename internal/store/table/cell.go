package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// trim also drops the invisible characters that come of joining files or copying from a web page.
func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// readLabel joins accents to their letters, which macOS stores apart.
func readLabel(text string) (string, error) {
	if strings.ContainsRune(text, utf8.RuneError) {
		return "", fmt.Errorf("%.40q is not valid text; save the file as UTF-8, or name its encoding, such as --encoding windows-1252", text)
	}
	text = norm.NFC.String(trim(text))
	return text, label.Check(text)
}

func readActivity(cell string) (string, error) {
	if trim(cell) == "" {
		return "", errors.New("it is empty")
	}
	return readLabel(label.Unescape(cell))
}

func readLabels(items []string) (_ []string, err error) {
	for i, item := range items {
		items[i], err = readLabel(item)
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

var (
	// pythonList matches a list, a tuple or a set of text as Python prints it, and captures its items.
	pythonList = regexp.MustCompile(`^(?:frozenset\(\{|[\[({])\s*(['"].*['"],?)\s*(?:\}\)|[\])}])$|^(?:set|frozenset)?\(\)$`)
	// bareList matches labels in one pair of brackets. Round ones belong to a label, such as (on a b).
	bareList = regexp.MustCompile(`^\[[^\]]*\]$|^\{[^}]*\}$`)
)

// readSituation takes `A, B`, and also `[A, B]` as our logs have it, and `['A', 'B']` as pandas does.
func readSituation(cell string) ([]string, error) {
	cell = trim(cell)
	if match := pythonList.FindStringSubmatch(cell); match != nil && utf8.ValidString(cell) {
		var items []string
		if yaml.Unmarshal([]byte("["+match[1]+"]"), &items) != nil {
			return nil, fmt.Errorf("%.40q is not a list of quoted labels, with commas between them", cell)
		}
		return readLabels(items)
	}
	if bareList.MatchString(cell) {
		cell = cell[1 : len(cell)-1]
	}
	return readLabels(label.Split(cell))
}

// truthValues has what people type, and what spreadsheets write in their most common languages.
var truthValues = func() map[string]bool {
	values := map[string]bool{"": false}
	for word := range strings.FieldsSeq("true t yes y 1 1.0 1,0 wahr vrai verdadero verdadeiro vero waar sant prawda истина") {
		values[word] = true
	}
	for word := range strings.FieldsSeq("false f no n 0 0.0 0,0 falsch faux falso onwaar falskt fałsz ложь") {
		values[word] = false
	}
	return values
}()

func readTruth(cell string) (bool, error) {
	value, known := truthValues[strings.ToLower(trim(cell))]
	if !known {
		return false, fmt.Errorf("%.40q is neither true nor false", cell)
	}
	return value, nil
}

// setCells reads each column that the row has. The last says how to read the others, and so comes first.
func (r *row) setCells(has func(column int) bool, set func(column int) error) error {
	for i := range columnNames {
		if column := (verbatimColumn + i) % len(columnNames); has(column) {
			if err := set(column); err != nil {
				return fmt.Errorf("%s: %w", columnNames[column], err)
			}
		}
	}
	return r.checkComplete(has)
}

// setVerbatim leaves it to the memory to check the labels.
func (r *row) setVerbatim(column int, cell string) error {
	if column == activityColumn {
		r.Activity = cell
		return nil
	}
	if json.Unmarshal([]byte(cell), r.situation(column)) != nil || !utf8.ValidString(cell) {
		return fmt.Errorf("%.40q is not a list of strings in JSON, which a verbatim row needs", cell)
	}
	return nil
}

func (r *row) situation(column int) *[]string {
	if column == beforeColumn {
		return &r.Before
	}
	return &r.After
}

// setCell reads the text of one column into the row.
func (r *row) setCell(column int, cell string) (err error) {
	if r.verbatim && column < requiredColumns {
		return r.setVerbatim(column, cell)
	}
	switch column {
	case beforeColumn, afterColumn:
		*r.situation(column), err = readSituation(cell)
	case activityColumn:
		r.Activity, err = readActivity(cell)
	case failedColumn:
		r.Failed, err = readTruth(cell)
	case episodeColumn:
		r.episode = trim(cell)
	case verbatimColumn:
		r.verbatim, err = readTruth(cell)
	}
	return err
}

// checkComplete takes the columns that the row had. A move that failed needs no after.
func (r *row) checkComplete(has func(column int) bool) error {
	for column := range requiredColumns {
		if !has(column) && (column != afterColumn || !r.Failed) {
			return fmt.Errorf("the row has no %s", columnNames[column])
		}
	}
	return nil
}
