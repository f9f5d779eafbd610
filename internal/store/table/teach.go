package table

import (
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
	_, err = s.each(ctx, func(r row) error {
		switch {
		case slices.Contains(names, r.Activity):
		case len(names) == maxActivities:
			return fmt.Errorf("the table has more than %d activities, which is the limit%s", maxActivities, objectsHint(names))
		default:
			names = append(names, r.Activity)
		}
		return nil
	})
	return names, err
}

// Teach has a memory predict each experience, and then learn it unless learning is off.
// After an error the memory may have learned some.
func (s Source) Teach(ctx context.Context, memory *snnagent.Memory, learning bool) (*Report, error) {
	s.knowsVectors = slices.ContainsFunc(memory.Vocabulary(), func(name string) bool { return strings.HasPrefix(name, firstPlace) })
	report := &Report{File: s.Name}
	p, err := s.each(ctx, func(r row) error {
		if r.begins || r.weighted {
			memory.BeginEpisode()
		}
		if r.begins && !r.weighted {
			report.Episodes++
		}
		prediction, err := memory.Predict(r.Before, r.Activity)
		if err != nil {
			return fmt.Errorf("%w%s", err, growthHint(memory.Config().ActivityNames(), r.Activity))
		}
		report.Experiences++
		report.Add(prediction, r.Experience)
		if !learning {
			return nil
		}
		report.Learned += r.rows
		return memory.Learn(r.Experience)
	})
	if err != nil {
		return nil, err
	}
	report.account(p)
	report.Warnings = p.warnings(report.UnusedColumns, memory)
	return report, nil
}
