package bag

import (
	"context"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	clockTopic = "/clock"
	// tickInterval is half a period of a controller at 50 Hz, so that none is skipped.
	tickInterval = 10 * time.Millisecond
	// longWait is when a user begins to wonder whether the player has hung.
	longWait = 10 * time.Second
)

// clockQoS is reliable, which reaches subscribers of both kinds.
var clockQoS = transport.QoS{Depth: 10}

// pace keeps a playback to the recorded times.
type pace struct {
	rate  float64
	clock transport.Publisher // or nil
	warn  func(error)

	began time.Time // by the wall, at the first message that has a time
	// These are in the bag's time: of that message, of the latest, and of the last tick.
	first, latest, ticked int64
}

// await returns when a message is due, and runs the clock until then. A time of 0
// is due at once: recorders give it to what comes before a simulator's first tick.
func (p *pace) await(ctx context.Context, at int64) error {
	if at == 0 {
		return nil
	}
	if p.began.IsZero() {
		p.began, p.first, p.latest = time.Now(), at, at
		return p.tick(at)
	}
	due := p.began.Add(time.Duration(min(float64(at-p.first)/p.rate, 1<<62)))
	if wait := time.Until(due); wait > longWait {
		p.warn(fmt.Errorf("the bag has a gap of %v; the next message is due in %v",
			time.Duration(at-p.latest).Round(time.Second), wait.Round(time.Second)))
	}
	p.latest = at
	for p.clock != nil && time.Until(due) > tickInterval {
		if err := sleep(ctx, tickInterval); err != nil {
			return err
		}
		if err := p.tick(min(at, p.first+int64(float64(time.Since(p.began))*p.rate))); err != nil {
			return err
		}
	}
	if err := sleep(ctx, time.Until(due)); err != nil || at-p.ticked < int64(tickInterval) {
		return err
	}
	return p.tick(at)
}

// finish brings the clock up to the last message.
func (p *pace) finish() error { return p.tick(p.latest) }

func (p *pace) tick(at int64) error {
	if p.clock == nil || at <= p.ticked {
		return nil
	}
	p.ticked = at
	second := int64(time.Second)
	return p.clock.Publish(&rosmsgs.Clock{Clock: msgs.Time{Sec: int32(at / second), Nanosec: uint32(at % second)}})
}

func sleep(ctx context.Context, duration time.Duration) error {
	if duration > 0 {
		select {
		case <-time.After(duration):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
