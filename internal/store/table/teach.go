package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Source is a table that is ready to be read once.
type Source struct {
	Name string
	io.Reader
	// Encoding is that of a file without a byte-order mark, and UTF-8 if it is empty.
	Encoding string
}

func (s Source) each(ctx context.Context, visit func(row) error) (*parser, error) {
	rows := 0
	p := &parser{name: s.Name, visit: func(r row) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		rows++
		return visit(r)
	}}
	err := p.parse(s.Reader, s.Encoding)
	if err == nil && rows == 0 {
		err = p.errorf(0, "the table has no rows")
	}
	return p, err
}

// maxActivities is the most that a memory can have.
const maxActivities = 256

// Activities lists the table's activities, in the order in which they first appear.
func (s Source) Activities(ctx context.Context) (names []string, err error) {
	_, err = s.each(ctx, func(r row) error {
		if slices.Contains(names, r.Activity) {
			return nil
		}
		if len(names) == maxActivities {
			return fmt.Errorf("the table has more than %d activities, which is the limit", maxActivities)
		}
		names = append(names, r.Activity)
		return nil
	})
	return names, err
}

// Teach has a memory predict each row, and then learn it unless learning is off.
// After an error the memory has learned the rows before it.
func (s Source) Teach(ctx context.Context, memory *snnagent.Memory, learning bool) (*Report, error) {
	t := teacher{memory: memory, learning: learning, report: Report{File: s.Name}}
	p, err := s.each(ctx, t.teach)
	if err != nil {
		return nil, err
	}
	t.report.TitleLines, t.report.UnusedColumns = p.titleLines, append([]string{}, p.unused...)
	t.addWarnings()
	return &t.report, nil
}

type teacher struct {
	memory   *snnagent.Memory
	learning bool
	report   Report
	episode  string
	// These count the rows in which a situation has no label, and give the first one's line.
	emptyRows, firstEmpty int
}

func (t *teacher) teach(r row) error {
	// An empty cell goes on with the episode above it, as merged cells are saved.
	if t.report.Rows == 0 || r.episode != "" && r.episode != t.episode {
		t.episode = r.episode
		t.report.Episodes++
		t.memory.BeginEpisode()
	}
	prediction, err := t.memory.Predict(r.Before, r.Activity)
	if err == nil && t.learning {
		err = t.memory.Learn(r.Experience)
		t.report.Learned++
	}
	if err != nil {
		return err
	}
	t.report.Rows++
	t.report.Add(prediction, r.Experience)
	if len(r.Before) == 0 || len(r.After) == 0 && !r.Failed {
		if t.emptyRows == 0 {
			t.firstEmpty = r.line
		}
		t.emptyRows++
	}
	return nil
}

// addWarnings names what was read as it stands, but may be a slip.
func (t *teacher) addWarnings() {
	warn := func(format string, args ...any) {
		t.report.Warnings = append(t.report.Warnings, errors.New(t.report.File+fmt.Sprintf(format, args...)))
	}
	if t.emptyRows > 0 {
		warn(":%d: an empty before or after is read as a situation with no features (rows: %d); a move that failed needs true under failed", t.firstEmpty, t.emptyRows)
	}
	for _, column := range t.report.UnusedColumns {
		if meant, near := suggest.Nearest(column, columnNames[requiredColumns:]); near {
			warn(": the column %q is not used; did you mean %q?", column, meant)
		}
	}
	var activities []string
	for _, a := range t.memory.Config().Activities {
		activities = append(activities, a.Name)
	}
	if first, second, found := lookAlikes(activities); found {
		warn(": %q and %q are two activities, though they look alike", first, second)
	}
	if first, second, found := lookAlikes(t.memory.Vocabulary()); found {
		warn(": %q and %q are two labels, though they look alike", first, second)
	}
}

// lookAlikes finds two names that differ only in their case, the width of their letters or a full stop.
func lookAlikes(names []string) (first, second string, found bool) {
	met := map[string]string{}
	for _, name := range names {
		plain := strings.ToLower(strings.TrimRight(norm.NFKC.String(name), "."))
		if earlier, found := met[plain]; found {
			return earlier, name, true
		}
		met[plain] = name
	}
	return "", "", false
}
