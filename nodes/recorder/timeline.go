package recorder

import (
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/store/bag"
)

// maxPendingBytes bounds the messages that wait for the first tick of /clock. It is
// hours of a robot's logs and transforms, or seconds of its camera.
const maxPendingBytes = 64 << 20

// timeline gives messages their times. A bag is read in the order of these, so they never go
// back. Nor do they leap from 0 to a simulator's time: what comes before its first tick waits for it.
type timeline struct {
	latest int64
	// shift adds up how far the clock has gone back.
	shift        int64
	pending      []pendingMessage
	pendingBytes int
}

type pendingMessage struct {
	topic *topic
	data  []byte
}

// now returns the time for a message, which is 0 only before the first tick.
func (r *recorder) now() int64 {
	t := &r.timeline
	now := r.node.Now().UnixNano() + t.shift
	if now < t.latest {
		r.node.LogEvery(settlingTime).Warn(fmt.Sprintf("the clock went back by %v; the bag's time goes on from where it was", time.Duration(t.latest-now)))
		t.shift += t.latest - now
		return t.latest
	}
	t.latest = now
	return now
}

func (r *recorder) write(to *topic, data []byte) {
	const overhead = 64 // so that empty messages count too
	t := &r.timeline
	t.pending, t.pendingBytes = append(t.pending, pendingMessage{to, data}), t.pendingBytes+len(data)+overhead
	if now := r.now(); now != 0 {
		r.writePending(now)
	} else if t.pendingBytes > maxPendingBytes {
		r.node.LogEvery(settlingTime).Warn("too much has come before the first tick of /clock; it is recorded at time 0")
		r.writePending(0)
	}
	r.flushSoon()
}

func (r *recorder) writePending(now int64) {
	t := &r.timeline
	for _, m := range t.pending {
		r.use(func(w *bag.Writer) error { return w.Write(m.topic.number, now, m.data) })
	}
	clear(t.pending)
	t.pending, t.pendingBytes = t.pending[:0], 0
}

// flushDelay is the longest that a message waits in memory, where a crash loses it.
const flushDelay = 250 * time.Millisecond

func (r *recorder) flushSoon() {
	if !r.flushDue {
		r.flushDue = true
		r.node.AfterWall(flushDelay, r.flush)
	}
}

func (r *recorder) flush() {
	r.flushDue = false
	if now := r.now(); now != 0 {
		r.writePending(now)
	} else {
		r.flushSoon()
	}
	r.use((*bag.Writer).Flush)
}
