package gridworld

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// maxMapExtent is the most cells of a map each way. The largest of Moving AI's benchmarks have under 1,500.
const maxMapExtent = 2048

// isMap tells a map from a world's file, which has at least one colon.
func isMap(path string, data []byte) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".txt":
		return true
	case ".yaml", ".yml":
		return false
	}
	return !bytes.ContainsRune(data, ':')
}

// mapFormat says what the symbols of a map mean.
type mapFormat struct {
	obstacles, free, food string
	legend                string
	// wraps joins each edge to the opposite one.
	wraps bool
	// pockets says that such maps have small regions that are cut off, in which no agent should start.
	pockets bool
}

var (
	plainFormat = mapFormat{obstacles: "#OQ", free: ".", food: "FG", legend: "a map has only # (obstacle), . (free) and F (food)"}
	xcsfFormat  = mapFormat{
		obstacles: "OQ", free: "*", food: "FG", wraps: true, pockets: true,
		legend: "a map of xcsf has only O and Q (obstacles), * (free), and F and G (food)",
	}
	movingAIFormat = mapFormat{
		obstacles: "@OTW", free: ".GS", pockets: true,
		legend: "a map of Moving AI has only @, O, T and W (obstacles), and ., G and S (free)",
	}
)

// mapText is the rows of a map, without what stands around them.
type mapText struct {
	path      string
	rows      []string
	firstLine int // of rows[0], from 1
	format    mapFormat
	width     int
	widthFrom string // what gave the width, for an error
}

func (m *mapText) errorf(row int, format string, args ...any) error {
	return yamlfile.Position{File: m.path, Line: m.firstLine + row}.Errorf(format, args...)
}

func (m *mapText) skipBlankRows() {
	for len(m.rows) > 1 && strings.TrimSpace(m.rows[0]) == "" {
		m.rows, m.firstLine = m.rows[1:], m.firstLine+1
	}
}

// parseMap returns a maze and its start. The last row is y = 0, and the first column x = 0.
func parseMap(path string, data []byte) (g grid, start Box, err error) {
	text, err := yamlfile.Decode(path, data)
	if err != nil {
		return g, start, err
	}
	m := mapText{path: path, rows: strings.Split(strings.TrimRight(string(text), " \t\n"), "\n"), firstLine: 1, format: plainFormat}
	m.skipBlankRows()
	m.width, m.widthFrom = utf8.RuneCountInString(strings.TrimRight(m.rows[0], " \t")), "the first has"
	if strings.HasPrefix(strings.ToLower(m.rows[0]), "type") {
		err = m.readMovingAIHeader()
	} else if bytes.ContainsRune(text, '*') {
		m.format = xcsfFormat
	}
	if err == nil {
		g, err = m.readRows()
	}
	if err != nil {
		return g, start, err
	}
	start, found := g.mazeStart(m.format.pockets)
	if !found {
		return g, start, yamlfile.Position{File: path}.Errorf("the map has no free cell (%c) to start in", m.format.free[0])
	}
	return g, start, nil
}

// readMovingAIHeader takes the lines "type octile", "height H", "width W" and "map" off the rows.
func (m *mapText) readMovingAIHeader() error {
	sizes := map[string]int{}
	for i, row := range m.rows {
		switch words := strings.Fields(strings.ToLower(row)); {
		case len(words) == 0, i == 0 && len(words) == 2 && words[1] == "octile":
		case i == 0:
			return m.errorf(i, "only maps of the type octile are read, and this line is %.40q", row)
		case len(words) == 2 && (words[0] == "height" || words[0] == "width"):
			size, err := strconv.Atoi(words[1])
			if err != nil || size < 1 || size > maxMapExtent {
				return m.errorf(i, "the %s is %.20s; it must be a whole number from 1 to %d, which is the limit", words[0], words[1], maxMapExtent)
			}
			sizes[words[0]] = size
		case len(words) == 1 && words[0] == "map" && len(sizes) == 2:
			m.rows, m.firstLine = m.rows[i+1:], m.firstLine+i+1
			m.format, m.width, m.widthFrom = movingAIFormat, sizes["width"], "the header says"
			m.skipBlankRows()
			if len(m.rows) != sizes["height"] {
				return m.errorf(min(len(m.rows)-1, sizes["height"]), "the map has %d rows, but the header says %d", len(m.rows), sizes["height"])
			}
			return nil
		default:
			return m.errorf(i, `the header needs the lines "height N", "width N" and "map", and this one is %.40q`, row)
		}
	}
	return m.errorf(len(m.rows)-1, "the file ends within its header")
}

func (m *mapText) readRows() (grid, error) {
	height := len(m.rows)
	if max(m.width, height) > maxMapExtent {
		return grid{}, yamlfile.Position{File: m.path}.Errorf("the map is %d by %d cells; the limit is %d each way", m.width, height, maxMapExtent)
	}
	g := newGrid(rectangle{span{0, m.width - 1}, span{0, height - 1}}, []string{mazeRoom})
	g.maze, g.wraps = true, m.format.wraps
	for i, row := range m.rows {
		row = strings.TrimRight(row, " \t")
		for x, symbol := range row { // the known symbols have one byte each
			c := cell{room: 1, obstacle: strings.ContainsRune(m.format.obstacles, symbol), food: strings.ContainsRune(m.format.food, symbol)}
			if !c.obstacle && !c.food && !strings.ContainsRune(m.format.free, symbol) {
				return grid{}, m.errorf(i, "column %d has %q; %s", x+1, symbol, m.format.legend)
			}
			if x < m.width {
				*g.at(Box{x, height - 1 - i}) = c
			}
		}
		if len(row) != m.width {
			return grid{}, m.errorf(i, "this row has %d cells, but %s %d", len(row), m.widthFrom, m.width)
		}
	}
	return g, nil
}
