package episode

import (
	"hash/maphash"

	"github.com/snn-agent/snn-ros/internal/protocol"
)

// position identifies a step in a bag, in which a run may count its steps several times over.
type position struct {
	protocol.Tick
	// episode counts how often the run's steps have started again.
	episode int
}

const (
	// maxRemembered is more than any of our publishers can send again to a recorder that reconnects.
	maxRemembered = 1 << 12
	// maxRuns is far more than can be under way at once.
	maxRuns = 1 << 10
)

// sequence follows the steps on one topic. The zero value is ready for use.
type sequence struct {
	latest map[uint32]position // by run
	// recent and older hold the hashes of the latest messages.
	recent, older map[uint64]bool
}

var hashSeed = maphash.MakeSeed()

// repeats tells whether an equal message came lately, and remembers this one.
// encoded is the message as we encode it, since others leave anything in the padding.
func (s *sequence) repeats(encoded []byte) bool {
	hash := maphash.Bytes(hashSeed, encoded)
	if s.recent[hash] || s.older[hash] {
		return true
	}
	if s.recent == nil || len(s.recent) == maxRemembered {
		s.older, s.recent = s.recent, map[uint64]bool{}
	}
	s.recent[hash] = true
	return false
}

// isLatest tells whether a step is the one that its run was last at.
func (s *sequence) isLatest(tick protocol.Tick) bool {
	latest, known := s.latest[tick.Run]
	return known && latest.Tick == tick
}

// advance places a step. If it opens a run or an episode, the step before it is 0.
func (s *sequence) advance(tick protocol.Tick) (at position, stepBefore uint64, opens bool) {
	latest, known := s.latest[tick.Run]
	if s.latest == nil || !known && len(s.latest) == maxRuns {
		s.latest = map[uint32]position{}
	}
	at = position{tick, latest.episode}
	startsAgain := known && tick.Step <= latest.Step
	if startsAgain {
		at.episode++
		latest.Step = 0
	}
	s.latest[tick.Run] = at
	return at, latest.Step, startsAgain || !known
}

// count adds a step to the report's runs, and the step numbers that it skips to the missing ones.
func (s *sequence) count(l *Lesson, tick protocol.Tick) {
	_, before, opens := s.advance(tick)
	if opens {
		l.BeginRun()
	}
	if tick.Step > before+1 {
		l.report.Missing += tick.Step - before - 1
		l.unbroken = false
	}
}
