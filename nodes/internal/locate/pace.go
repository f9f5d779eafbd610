package locate

import (
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/nodes/internal/recent"
)

const (
	// leastPatience allows for a busy computer, and leaves time to stop within half a second.
	leastPatience = 300 * time.Millisecond
	// firstPatience serves until there is a pace to go by. Localisers speak at least once a second.
	firstPatience = time.Second + leastPatience
)

// Pace learns how often something arrives, to tell when it is overdue. No one timeout
// would suit both a localiser that speaks once a second and wheels that must stop in half of one.
type Pace struct {
	last time.Time
	gaps []time.Duration
}

// Note counts an arrival.
func (p *Pace) Note(now time.Time) {
	const kept = 9
	if !p.last.IsZero() && now.After(p.last) {
		p.gaps = recent.Append(p.gaps, now.Sub(p.last), kept)
	}
	p.last = now
}

// Overdue tells whether an arrival is late by its usual gap, or by 0.3 s if that is less. It is false before the first.
func (p *Pace) Overdue(now time.Time) bool {
	patience := firstPatience
	if len(p.gaps) > 0 {
		usual := slices.Sorted(slices.Values(p.gaps))[len(p.gaps)/2]
		patience = max(usual+min(usual, leastPatience), leastPatience)
	}
	return !p.last.IsZero() && now.Sub(p.last) >= patience
}

// renewals is the pace at which a transform's stamp advances. A static one has none, and is never overdue.
type renewals struct {
	Pace
	newest time.Time
}

func (r *renewals) note(stamp, now time.Time) {
	switch {
	case stamp.IsZero():
		*r = renewals{}
	case stamp.After(r.newest):
		r.newest = stamp
		r.Note(now)
	}
}
