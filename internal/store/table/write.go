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
	"sync"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Episodes yields experiences, each with the number of its episode.
type Episodes = iter.Seq2[int, snnagent.Experience]

// ownColumns are those that are written. The last is there only if some row needs it.
var ownColumns = []string{"before", "activity", "after", "failed", "episode", "verbatim"}

var ownLayout = sync.OnceValue(func() *layout {
	l, _ := newLayout(ownColumns, Shape{}) // they make one
	return l
})

// WriteCSV writes a table that reads back as it was. It goes through the episodes twice,
// as it has the column verbatim only if some row needs that.
func WriteCSV(out io.Writer, episodes Episodes) error {
	columns := len(ownColumns) - 1
	for episode, e := range episodes {
		if columns = len(cellsOf(episode, e)); columns == len(ownColumns) {
			break
		}
	}
	writer := csv.NewWriter(out)
	_ = writer.Write(ownColumns[:columns]) // an error stays with the writer
	for episode, e := range episodes {
		if err := writer.Write(append(cellsOf(episode, e), "")[:columns]); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}

func cellsOf(episode int, e snnagent.Experience) []string {
	cells := []string{label.Join(e.Before), e.Activity, label.Join(e.After), strconv.FormatBool(e.Failed), strconv.Itoa(episode)}
	if readsBack(cells, e) && !ownLayout().isNoRow(cells) {
		return cells
	}
	cells[0], cells[2] = jsonOf(listOf(e.Before)), jsonOf(listOf(e.After))
	return append(cells, "true")
}

// readsBack asks the reader itself whether plain cells will do.
func readsBack(cells []string, e snnagent.Experience) bool {
	r, err := ownLayout().readRow(recordOf(0, cells), &labeller{asWritten: true, slips: &slips{}})
	return err == nil && r.Activity == e.Activity && slices.Equal(r.Before, e.Before) && slices.Equal(r.After, e.After)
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
		object.Verbatim = !readsBack([]string{jsonOf(object.Before), e.Activity, jsonOf(object.After)}, e)
		if _, err := writer.WriteString(jsonOf(object) + "\n"); err != nil {
			return err
		}
	}
	return writer.Flush()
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
