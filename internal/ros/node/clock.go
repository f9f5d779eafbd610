package node

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// clock is a source of time with the timers that follow it.
type clock struct {
	// These are atomic because log lines are stamped on any goroutine.
	simulated atomic.Bool
	lastTick  atomic.Int64 // nanoseconds, from /clock

	timers []*Timer // those that are running
	// stale says that a timer may be due, or due sooner than the alarm is set for.
	stale atomic.Bool
	alarm *time.Timer
}

func (c *clock) now() time.Time {
	if c.simulated.Load() {
		return time.Unix(0, c.lastTick.Load())
	}
	return time.Now()
}

// restart makes every timer begin its wait again, after a jump in time.
func (c *clock) restart() {
	c.stale.Store(true)
	for _, t := range c.timers {
		t.due = c.now().Add(t.interval)
	}
}

func (c *clock) earliest() *Timer {
	var first *Timer
	for _, t := range c.timers {
		if first == nil || t.due.Before(first.due) {
			first = t
		}
	}
	return first
}

func (n *Node) setUpClock() {
	for _, c := range [...]*clock{&n.wall, &n.ros} {
		c.alarm = time.AfterFunc(time.Hour, func() {
			c.stale.Store(true)
			n.port.Wake()
		})
		c.alarm.Stop()
		n.OnClose(func() error {
			c.alarm.Stop()
			return nil
		})
	}
	subscribed := false
	use := func(simulated bool) {
		if simulated && !subscribed {
			subscribed = true
			Subscribe(n, "/clock", QoS{Depth: 1, BestEffort: true}, n.tick)
		}
		if n.ros.simulated.Swap(simulated) != simulated {
			n.ros.restart()
		}
	}
	use(Declare(n, Param[bool]{Name: "use_sim_time", Description: "Take the time from /clock.", OnChange: use}))
}

func (n *Node) tick(message *rosmsgs.Clock) {
	n.ros.stale.Store(true)
	now := Time(message.Clock).UnixNano()
	// Time does not pass from zero to the first tick: it begins there.
	if last := n.ros.lastTick.Swap(now); (last == 0 || now < last) && n.ros.simulated.Load() {
		n.ros.restart()
	}
}

// Now returns the wall clock's time, or with use_sim_time that of /clock,
// which is the Unix epoch until the first tick and may stand still or go back.
func (n *Node) Now() time.Time { return n.ros.now() }

// Stamp is [Node.Now] for a message's header.
func (n *Node) Stamp() msgs.Time { return Stamp(n.Now()) }

// Stamp converts a time for a message.
func Stamp(t time.Time) msgs.Time {
	return msgs.Time{Sec: int32(t.Unix()), Nanosec: uint32(t.Nanosecond())}
}

// Time converts a message's time.
func Time(stamp msgs.Time) time.Time { return time.Unix(int64(stamp.Sec), int64(stamp.Nanosec)) }

// Timer calls a function on the node's goroutine.
type Timer struct {
	clock    *clock
	call     func()
	repeats  bool
	interval time.Duration
	due      time.Time
}

// Every calls f once a period of [Node.Now]. Calls that are missed are skipped,
// and the period starts again when time goes back.
func (n *Node) Every(period time.Duration, f func()) *Timer { return n.ros.start(period, true, f) }

// After calls f once, after a delay by [Node.Now].
func (n *Node) After(delay time.Duration, f func()) *Timer { return n.ros.start(delay, false, f) }

// EveryWall is [Node.Every] by the wall clock, for what must go on while
// simulated time stands still.
func (n *Node) EveryWall(period time.Duration, f func()) *Timer { return n.wall.start(period, true, f) }

// AfterWall is [Node.After] by the wall clock.
func (n *Node) AfterWall(delay time.Duration, f func()) *Timer { return n.wall.start(delay, false, f) }

func (c *clock) start(interval time.Duration, repeats bool, f func()) *Timer {
	t := &Timer{clock: c, call: f, repeats: repeats}
	t.Reset(interval)
	return t
}

// Reset starts the timer again from now with a new interval, even if it has
// fired or been stopped.
func (t *Timer) Reset(interval time.Duration) {
	t.interval, t.due = interval, t.clock.now().Add(interval)
	t.clock.stale.Store(true)
	if !slices.Contains(t.clock.timers, t) {
		t.clock.timers = append(t.clock.timers, t)
	}
}

// Stop keeps the timer from firing until it is reset.
func (t *Timer) Stop() {
	t.clock.timers = slices.DeleteFunc(t.clock.timers, func(other *Timer) bool { return other == t })
}

// runTimers fires what is due, and sets the alarm for the rest. It returns how
// long the node may sleep: not at all, or until it is woken.
//
// Most calls find nothing to do without reading the time, which would cost as
// much as passing a message.
func (n *Node) runTimers() time.Duration {
	for _, c := range [...]*clock{&n.wall, &n.ros} {
		if !c.stale.Load() {
			continue
		}
		c.stale.Store(false)
		c.fire(&n.finished)
		t := c.earliest()
		if t == nil {
			continue
		}
		if left := t.due.Sub(c.now()); left <= 0 {
			c.stale.Store(true)
		} else if !c.simulated.Load() { // or else a tick will wake the node
			c.alarm.Reset(left)
		}
	}
	if n.wall.stale.Load() || n.ros.stale.Load() {
		return 0
	}
	return -1
}

func (c *clock) fire(finished *bool) {
	// The count ends the round even if a timer is always due.
	for range len(c.timers) {
		t, now := c.earliest(), c.now()
		if t == nil || t.due.After(now) || *finished {
			return
		}
		switch next := t.due.Add(t.interval); {
		case !t.repeats:
			t.Stop()
		case next.After(now):
			t.due = next
		default:
			t.due = now.Add(max(t.interval, time.Nanosecond))
		}
		t.call()
	}
}
