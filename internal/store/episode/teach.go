package episode

import (
	"context"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Teach has a memory predict each step, and then learn it. After an error the
// memory has learned a part of them.
func (e Episodes) Teach(ctx context.Context, memory *snnagent.Memory) (*Report, error) {
	t := teacher{memory: memory, report: Report{Topics: e.topics}}
	source := e.source(t.teach)
	err := e.bag.Read(ctx, func(message bag.Message) error {
		if source.take(message) != nil {
			t.report.Malformed++
		}
		return t.err
	})
	if err != nil {
		return nil, err
	}
	source.finish()
	if t.err != nil {
		return nil, t.err
	}
	if t.report.Overall.Steps == 0 {
		return nil, fmt.Errorf("the bag holds no whole step; %d of its messages are malformed", t.report.Malformed)
	}
	return &t.report, nil
}

type teacher struct {
	memory *snnagent.Memory
	last   protocol.Tick
	report Report
	err    error
}

func (t *teacher) teach(s step) {
	if s.Run != t.last.Run || t.report.Runs == 0 {
		t.report.Runs++
		t.last = protocol.Tick{Run: s.Run}
	}
	if repeated := s.Step <= t.last.Step; repeated || t.err != nil {
		return
	}
	t.report.Missing += s.Step - t.last.Step - 1
	t.last = s.Tick
	prediction, err := t.memory.Predict(s.Before, s.Activity)
	if err == nil && s.learned {
		t.report.Learned++
		err = t.memory.Learn(s.Experience)
	}
	if err != nil {
		t.err = fmt.Errorf("%s does not suit this memory's parameters: %w", s.Tick, err)
		return
	}
	t.report.score(prediction, s.Experience)
}
