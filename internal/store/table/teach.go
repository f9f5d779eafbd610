package table

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent"
)

// Source is a table that is ready to be read once.
type Source struct {
	Name string
	io.Reader
	// Encoding is that of a file without a byte-order mark, and UTF-8 if it is empty.
	Encoding string
	Shape
}

func (s Source) each(ctx context.Context, visit func(row) error) (*parser, error) {
	p := &parser{name: s.Name, shape: s.Shape, visit: func(r row) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(r)
	}}
	return p, p.parse(s.Reader, s.Encoding)
}

// maxActivities is the most that a memory can have.
const maxActivities = 256

// Activities lists the table's activities, in the order in which they first appear.
func (s Source) Activities(ctx context.Context) (names []string, err error) {
	lines := map[string]int{} // weighted rows come in any order
	_, err = s.each(ctx, func(r row) error {
		line, known := lines[r.Activity]
		if !known && len(names) == maxActivities {
			return fmt.Errorf("the table has more than %d activities, which is the limit%s", maxActivities, objectsHint(names))
		}
		if !known {
			names, line = append(names, r.Activity), r.line
		}
		lines[r.Activity] = min(line, r.line)
		return nil
	})
	slices.SortFunc(names, func(a, b string) int { return cmp.Compare(lines[a], lines[b]) })
	return names, err
}

// Teach has a memory predict each experience, and then learn it unless learning is off.
// After an error the memory may have learned some.
func (s Source) Teach(ctx context.Context, memory *snnagent.Memory, learning bool) (*Report, error) {
	s.knowsVectors = slices.ContainsFunc(memory.Vocabulary(), func(name string) bool { return strings.HasPrefix(name, firstPlace) })
	t := teacher{memory: memory, learning: learning, report: Report{File: s.Name}}
	p, err := s.each(ctx, t.teach)
	if err != nil {
		return nil, err
	}
	t.report.account(p)
	t.report.Warnings = p.warnings(t.report.UnusedColumns, memory)
	return &t.report, nil
}

type teacher struct {
	memory   *snnagent.Memory
	learning bool
	report   Report
}

func (t *teacher) teach(r row) error {
	if r.begins || r.weighted {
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
		if !r.repeat {
			t.report.Learned++
		}
	}
	if r.begins && !r.weighted {
		t.report.Episodes++
	}
	t.report.Experiences++
	t.report.Add(prediction, r.Experience)
	return nil
}
