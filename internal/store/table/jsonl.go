package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// maxLateKeys is the most that are remembered for the report.
const maxLateKeys = 32

func (p *parser) parseJSONLines(text *text) error {
	places := map[string]int{} // by the key in lower case
	for {
		line, err := text.readLine()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && hasText(line) {
			err = p.addObject(text.line, trim(line), places)
		}
		if err != nil {
			return p.at(text.line, err)
		}
	}
}

// stringOrNaN finds the NaN that Python writes for a missing number, though it is no JSON.
var stringOrNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN`)

func (p *parser) addObject(line int, text string, places map[string]int) error {
	if strings.HasPrefix(text, "[") {
		return errors.New("this is a JSON array, but JSON Lines has one object a line; jq -c '.[]' converts it")
	}
	var object map[string]json.RawMessage
	if strings.Contains(text, "NaN") {
		text = stringOrNaN.ReplaceAllStringFunc(text, func(token string) string {
			if token == "NaN" {
				return "null"
			}
			return token
		})
	}
	if err := json.Unmarshal([]byte(text), &object); err != nil {
		return fmt.Errorf("the line is not one JSON object: %w", err)
	}
	if p.rows == 0 && len(object) > 1 && strings.Count(text, `:{"0":`) == len(object) {
		return errors.New(`this has whole columns, but JSON Lines has a row a line; pandas writes it with orient="records", lines=True`)
	}
	r := record{line: line}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		place, err := p.placeOf(name, places)
		if err != nil {
			return err
		}
		value := object[name]
		if place < 0 || string(value) == "null" {
			continue
		}
		r.cells = append(r.cells, make([]cell, max(0, len(p.jsonKeys)-len(r.cells)))...)
		if r.cells[place].given && (!p.sampled || p.layout.uses(place)) {
			return fmt.Errorf("the row has %.40s twice", name)
		}
		// Any value but a string is read from its text, as in a cell of CSV.
		r.cells[place] = cell{string(value), true}
		if value[0] == '"' {
			_ = json.Unmarshal(value, &r.cells[place].text) // the whole line was sound
		}
	}
	// Moves that failed need no after.
	if _, has := places["before"]; has && !p.sampled && slices.Contains(p.jsonKeys, "failed") {
		_, _ = p.placeOf("after", places) // only a late key can be wrong
	}
	return p.add(r)
}

// placeOf makes a column of each key in the sample. A later one can only be such as failed, which most rows may lack. Others get -1.
func (p *parser) placeOf(name string, places map[string]int) (place int, err error) {
	lower := strings.ToLower(trim(name))
	if place, known := places[lower]; known {
		return place, nil
	}
	if p.sampled && slices.Contains(p.lateKeys, name) {
		return -1, nil
	}
	if p.sampled && !slices.Contains(optionalNames, key(name)) {
		if len(p.lateKeys) < maxLateKeys {
			p.lateKeys = append(p.lateKeys, name)
		}
		return -1, nil
	}
	places[lower], p.jsonKeys = len(p.jsonKeys), append(p.jsonKeys, name)
	if p.sampled {
		p.layout, err = newLayout(p.jsonKeys, p.shape)
	}
	return places[lower], err
}

var optionalNames = slices.Concat(usualNames[failedRole], usualNames[episodeRole], usualNames[doneRole], usualNames[verbatimRole])
