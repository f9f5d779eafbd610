package dashboard

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

const (
	maxPeriods = 64 // even, as periods merge in pairs
	firstWidth = 16 // steps
)

// verdict says how well one move was predicted.
type verdict string

const (
	right      verdict = "right"
	incomplete verdict = "incomplete" // nothing false was predicted
	wrong      verdict = "wrong"
	noIdea     verdict = "unknown"
)

// period counts what happened in some consecutive steps.
type period struct {
	// Last is the latest step that it counts.
	Last  uint64 `json:"last"`
	Steps int    `json:"steps"`

	Exact     int `json:"exact"`
	Predicted int `json:"predicted"`
	Present   int `json:"present"`
	Hits      int `json:"hits"`

	score.Endings // of the exploiting moves
}

func (p period) plus(q period) period {
	return period{
		max(p.Last, q.Last), p.Steps + q.Steps,
		p.Exact + q.Exact, p.Predicted + q.Predicted, p.Present + q.Present, p.Hits + q.Hits,
		p.Plus(q.Endings),
	}
}

// history sums up any number of steps in a fixed space: when its periods are
// all in use, they merge in pairs. Its steps count on from one run to the next.
type history struct {
	sums         [maxPeriods]period
	first, width uint64 // width is 0 while it is empty

	run    uint32
	before uint64 // the steps of earlier runs
	last   uint64

	// A step's choice and its experience come by different topics, in either order.
	halves [2 * queueDepth]half
}

type half struct {
	tick             protocol.Tick
	exploiting, made bool
	step             uint64
	ending           score.Endings
}

func (h *history) clear() { h.sums, h.width, h.last = [maxPeriods]period{}, 0, 0 }

// align takes the simulator's word for the steps before a run, so that its
// changes are marked in the right place.
func (h *history) align(run uint32, before uint64) { h.run, h.before = run, before }

func (h *history) addChoice(choice *msgs.Choice) {
	if half := h.halfOf(protocol.Tick{Run: choice.Run, Step: choice.Step}); !half.exploiting {
		half.exploiting = choice.Mode == string(snnagent.Exploitation)
		h.countEnding(half)
	}
}

func (h *history) add(tick protocol.Tick, prediction snnagent.Prediction, failed bool, after []string, w wants) verdict {
	if tick.Run != h.run {
		h.align(tick.Run, h.last)
	}
	h.last = h.before + tick.Step
	var t score.Tally
	exact := t.Add(prediction, failed, after)
	h.count(period{Last: h.last, Steps: 1, Exact: t.Exact, Predicted: t.Predicted, Present: t.Present, Hits: t.Hits})

	if w.known { // or the move would count as one that missed what is sought
		half := h.halfOf(tick)
		half.made, half.step, half.ending = true, h.last, score.Ending(failed, after, w.Seek, w.Avoid)
		h.countEnding(half)
	}

	switch {
	case exact:
		return right
	case t.Predicted == 0:
		return noIdea
	case t.Hits == t.Predicted:
		return incomplete
	}
	return wrong
}

func (h *history) halfOf(tick protocol.Tick) *half {
	found := &h.halves[tick.Step%uint64(len(h.halves))]
	if found.tick != tick {
		*found = half{tick: tick}
	}
	return found
}

func (h *history) countEnding(half *half) {
	if half.exploiting && half.made {
		h.count(period{Last: half.step, Endings: half.ending})
	}
}

func (h *history) count(step period) {
	if h.width == 0 || step.Last < h.first {
		h.sums, h.first, h.width = [maxPeriods]period{}, step.Last, firstWidth
	}
	for (step.Last-h.first)/h.width >= maxPeriods {
		var merged [maxPeriods]period
		for i, p := range h.sums {
			merged[i/2] = merged[i/2].plus(p)
		}
		h.sums, h.width = merged, 2*h.width
	}
	sum := &h.sums[(step.Last-h.first)/h.width]
	*sum = sum.plus(step)
}

// periods returns a copy of those that hold a step.
func (h *history) periods() []period {
	return slices.DeleteFunc(slices.Clone(h.sums[:]), func(p period) bool { return p.Steps == 0 })
}
