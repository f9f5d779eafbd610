package table

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Episodes yields experiences, each with the number of its episode.
type Episodes = iter.Seq2[int, snnagent.Experience]

// WriteCSV writes a table that reads back as it was. It goes through the episodes twice,
// as it has the column verbatim only if some row needs that.
func WriteCSV(out io.Writer, episodes Episodes) error {
	columns := verbatimColumn
	for episode, e := range episodes {
		if columns = len(cellsOf(episode, e)); columns > verbatimColumn {
			break
		}
	}
	writer := csv.NewWriter(out)
	_ = writer.Write(columnNames[:columns]) // an error stays with the writer
	for episode, e := range episodes {
		if err := writer.Write(append(cellsOf(episode, e), "")[:columns]); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}

var plainHeader = readHeader(strings.Join(columnNames[:verbatimColumn], ","), ',')

// cellsOf asks the reader itself whether plain cells will do.
func cellsOf(episode int, e snnagent.Experience) []string {
	cells := []string{label.Join(e.Before), e.Activity, label.Join(e.After), strconv.FormatBool(e.Failed), strconv.Itoa(episode)}
	if r, err := plainHeader.readRow(0, cells); err == nil && r.is(e) && !plainHeader.isNoRow(cells) {
		return cells
	}
	cells[beforeColumn], cells[afterColumn] = jsonOf(listOf(e.Before)), jsonOf(listOf(e.After))
	return append(cells, "true")
}

// WriteJSONLines writes a table that reads back as it was.
func WriteJSONLines(out io.Writer, episodes Episodes) error {
	writer := bufio.NewWriter(out)
	for episode, e := range episodes {
		object := struct {
			Before   []string `json:"before"`
			Activity string   `json:"activity"`
			After    []string `json:"after"`
			Failed   bool     `json:"failed"`
			Episode  int      `json:"episode"`
			Verbatim bool     `json:"verbatim,omitempty"`
		}{listOf(e.Before), e.Activity, listOf(e.After), e.Failed, episode, false}
		r, err := (&parser{text: &text{}}).readObject(jsonOf(object))
		object.Verbatim = err != nil || !r.is(e)
		if _, err := writer.WriteString(jsonOf(object) + "\n"); err != nil {
			return err
		}
	}
	return writer.Flush()
}

func (r *row) is(e snnagent.Experience) bool {
	return r.Activity == e.Activity && slices.Equal(r.Before, e.Before) && slices.Equal(r.After, e.After)
}

// listOf is never null in JSON.
func listOf(labels []string) []string { return append([]string{}, labels...) }

func jsonOf(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // it is plain data, and a builder takes any write
	return strings.TrimSuffix(text.String(), "\n")
}
