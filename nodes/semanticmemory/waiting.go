package semanticmemory

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
)

// waiting holds the latest messages of one topic. It holds several, so that a
// stray one cannot push out the one that is needed. The oldest is overwritten.
type waiting[M any] struct {
	ticks    [8]protocol.Tick
	messages [8]M
	next     int
}

func (w *waiting[M]) add(tick protocol.Tick, message M) {
	w.ticks[w.next], w.messages[w.next] = tick, message
	w.next = (w.next + 1) % len(w.ticks)
}

func (w *waiting[M]) has(tick protocol.Tick) bool { return slices.Contains(w.ticks[:], tick) }

func (w *waiting[M]) get(tick protocol.Tick) (message M) {
	if i := slices.Index(w.ticks[:], tick); i >= 0 {
		message = w.messages[i]
	}
	return message
}
