package table

import (
	"context"
	"fmt"
	"io"
	"slices"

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
			return fmt.Errorf("the table has more than %d activities, which is the limit%s", maxActivities, objectsHint(names))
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
	t.report.Warnings = t.slips.warnings(s.Name, p.unused, memory)
	return &t.report, nil
}

type teacher struct {
	memory   *snnagent.Memory
	learning bool
	report   Report
	episode  string
	slips    slips
}

func (t *teacher) teach(r row) error {
	// An empty cell goes on with the episode above it, as merged cells are saved.
	if t.report.Rows == 0 || r.episode != "" && r.episode != t.episode {
		t.episode = r.episode
		t.report.Episodes++
		t.memory.BeginEpisode()
	}
	prediction, err := t.memory.Predict(r.Before, r.Activity)
	if err != nil {
		return fmt.Errorf("%w%s", err, growthHint(t.memory.Config().ActivityNames(), r.Activity))
	}
	if t.learning {
		if err := t.memory.Learn(r.Experience); err != nil {
			return err
		}
		t.report.Learned++
	}
	t.report.Rows++
	t.report.Add(prediction, r.Experience)
	t.slips.check(r)
	return nil
}
