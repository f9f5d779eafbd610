package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

func (p *parser) parseJSONLines() error {
	for {
		line, err := p.text.readLine()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return p.errorf(p.text.line, "%v", err)
		}
		if !hasText(line) {
			continue
		}
		if err := p.emit(p.readObject(trim(line))); err != nil {
			return err
		}
	}
}

func (p *parser) readObject(line string) (row, error) {
	r := row{line: p.text.line}
	if strings.HasPrefix(line, "[") {
		return r, errors.New("this is a JSON array, but JSON Lines has one object a line; jq -c '.[]' converts it")
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(line), &object); err != nil {
		return r, fmt.Errorf("the line is not one JSON object: %w", err)
	}
	var values [verbatimColumn + 1]json.RawMessage
	for _, key := range slices.Sorted(maps.Keys(object)) {
		column, value := columnNamed(key), object[key]
		switch {
		case column < 0:
			p.noteUnused(key)
		case values[column] != nil:
			return r, fmt.Errorf("the row has %s twice", columnNames[column])
		case string(value) != "null":
			values[column] = value
		}
	}
	err := r.setCells(func(column int) bool { return values[column] != nil }, func(column int) error { return r.setValue(column, values[column]) })
	return r, err
}

// setValue reads a list as labels, and anything else as a cell with that text.
func (r *row) setValue(column int, value json.RawMessage) error {
	var items []json.RawMessage
	if isList := value[0] == '[' && (column == beforeColumn || column == afterColumn); !isList {
		text, err := scalarText(value)
		if err != nil {
			return err
		}
		return r.setCell(column, text)
	}
	if r.verbatim {
		return r.setVerbatim(column, string(value))
	}
	err := json.Unmarshal(value, &items)
	labels := make([]string, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		labels[i], err = scalarText(items[i])
	}
	if err == nil {
		*r.situation(column), err = readLabels(labels)
	}
	return err
}

// scalarText takes a number as it is written, since many environments number their actions.
func scalarText(value json.RawMessage) (text string, err error) {
	switch value[0] {
	case '"':
		err = json.Unmarshal(value, &text)
		return text, err
	case '[', '{', 'n':
		return "", fmt.Errorf("%.40s is neither a string nor a number", value)
	default:
		return string(value), nil
	}
}
