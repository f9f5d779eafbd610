package feed

import (
	"errors"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
)

// Freshness knows whether a sensor's latest usable reading is recent, both by its
// arrival and by its stamp. The caller gives the time, so it also serves for a bag.
type Freshness struct {
	Timeout time.Duration

	made    time.Time // of the latest usable reading
	arrived time.Time // of the latest message
	stamp   msgs.Time // of the latest message
	flaw    error     // of the latest message
}

// Take notes a message that arrived at now. Its stamp is zero if it has none. If it is
// recent, read is called with the time at which it was made, and may find it unusable.
func (f *Freshness) Take(stamp msgs.Time, now time.Time, read func(made time.Time) error) {
	var made time.Time
	made, f.flaw = f.date(stamp, now)
	if f.flaw == nil {
		f.flaw = read(made)
	}
	if f.flaw == nil {
		f.made = made
	}
}

// date returns the earlier of a message's stamp and its arrival.
func (f *Freshness) date(stamp msgs.Time, now time.Time) (time.Time, error) {
	previous := f.stamp
	f.arrived, f.stamp = now, stamp
	lag := max(-f.Lead(), 0)
	switch {
	case stamp == msgs.Time{}:
		return now, nil
	case stamp == previous:
		return time.Time{}, errors.New("its stamp does not advance")
	case lag > f.Timeout:
		return time.Time{}, fmt.Errorf("its stamp is older than the timeout; check the delay, the hosts' clocks and use_sim_time "+
			"(the skew is about %v, with the sender behind)", Roughly(lag))
	}
	// Unlike the stamp itself, this keeps the clock's monotonic reading.
	return now.Add(-lag), nil
}

// Roughly rounds to one digit, so that a message with the figure stays the same from one second to the next.
func Roughly(d time.Duration) time.Duration {
	unit := time.Millisecond
	for _, larger := range []time.Duration{time.Second, time.Minute, time.Hour} {
		if d >= larger {
			unit = larger
		}
	}
	for d/10 >= unit {
		unit *= 10
	}
	return d.Round(unit)
}

// Lead returns how far the latest stamp was ahead of its arrival.
func (f *Freshness) Lead() time.Duration {
	if f.stamp == (msgs.Time{}) {
		return 0
	}
	return node.Time(f.stamp).Sub(f.arrived)
}

// Flaw says why the latest message was unusable, or is nil.
func (f *Freshness) Flaw() error { return f.flaw }

// Made returns the time of the latest usable reading. It is zero if there was none.
func (f *Freshness) Made() time.Time { return f.made }

// Fresh tells whether the latest usable reading is within the timeout.
func (f *Freshness) Fresh(now time.Time) bool { return f.recent(f.made, now) }

// Heard tells whether any message has come within the timeout.
func (f *Freshness) Heard(now time.Time) bool { return f.recent(f.arrived, now) }

// recent is false for a time that lies ahead, since the clock has then gone back.
func (f *Freshness) recent(t, now time.Time) bool {
	age := now.Sub(t)
	return age >= 0 && age <= f.Timeout
}
