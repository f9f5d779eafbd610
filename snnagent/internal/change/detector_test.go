package change_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/change"
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

const surprise = 7

type world struct {
	*change.Detector
	store *experience.Store
	words testwords.Vocabulary
}

func newWorld() *world {
	return &world{Detector: change.NewDetector(2, surprise), store: experience.NewStore(2048, 2, 128)}
}

// try makes a move in a situation once for each letter, which is the label that comes of it. It returns the last record.
func (w *world) try(situation, outcomes string, doubt float32) (latest int) {
	for _, outcome := range outcomes {
		r := experience.Reading{Before: w.words.Set(situation), After: w.words.Set(string(outcome)), At: int64(w.store.Len() + 1)}
		latest = w.store.Add(r)
		w.store.Teach(experience.Lesson{Before: r.Before, After: r.After, Doubt: doubt})
	}
	return latest
}

func (w *world) tryRooms(count int, outcomes string) {
	for room := range count {
		w.try(fmt.Sprint("room", room), outcomes, 0)
	}
}

// counted gives the outcomes that still count in a situation, such as "b1 a20". The first pass learns how chancy the activity is.
func (w *world) counted(situation string) string {
	w.Cases(w.store, 0)
	var counts []string
	for _, c := range w.Cases(w.store, 0) {
		for _, o := range c.Outcomes {
			if c.Situation.Equal(w.words.Set(situation)) {
				counts = append(counts, fmt.Sprint(w.words.Text(o.After), o.Count))
			}
		}
	}
	return strings.Join(counts, " ")
}

var times = strings.Repeat

func TestOneMisreadingDoesNotHideALaterChange(t *testing.T) {
	for doubt, want := range map[float32]string{0.001: "c2", 0: "c2 a40 b1"} {
		w := newWorld()
		w.tryRooms(20, "aaaaaaaa")
		w.try("here", times("a", 20)+"b"+times("a", 20)+"cc", doubt)
		assert.Equal(t, want, w.counted("here"), "with a doubt of %v", doubt)
	}
}

func TestChangeIsToldFromChance(t *testing.T) {
	const steady, icy = "aaaaaaaa", "aabaabab"
	for name, c := range map[string]struct{ elsewhere, here, want string }{
		"no surprise":                         {steady, times("a", 20), "a20"},
		"more tries than are searched":        {steady, times("a", 600), "a600"},
		"one surprise where moves are steady": {steady, times("a", 20) + "b", "b1"},
		"one surprise on ice":                 {icy, times("a", 20) + "b", "b1 a20"},
		"a long run on ice":                   {icy, times("a", 20) + times("b", 20), "b20"},
		"a door that shuts and opens again":   {steady, times("a", 20) + times("b", 20) + times("a", 10), "a10"},
		"a one-off":                           {steady, times("a", 20) + "b" + times("a", 20), "a40 b1"},
		"chance":                              {steady, times("aabab", 8), "b16 a24"},
		"a shift of the chances":              {icy, times("abaaa", 20) + times("bbbab", 20), "b80 a20"},
		"a rare outcome that stays away":      {icy, times("aab", 20) + times("a", 150), "a190 b20"},
		"a rare outcome that comes in spells": {steady, times("a", 400) + "bbb" + times("a", 1200) + "bb" + times("a", 100), "a1700 b5"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld()
			w.tryRooms(10, c.elsewhere)
			w.try("hall", c.here, 0)
			assert.Equal(t, c.want, w.counted("hall"))
		})
	}
}

func TestASurpriseThatMayBeMisreadIsNoChange(t *testing.T) {
	for doubt, want := range map[float32]bool{0: true, 0.2: false} {
		w := newWorld()
		_, changed := w.Case(w.store, w.try("hall", times("a", 20), 0))
		assert.False(t, changed)
		_, changed = w.Case(w.store, w.try("hall", "b", doubt))
		assert.Equal(t, want, changed, "with a doubt of %v", doubt)
	}
}

func TestAnUntriedActivityIsTakenToBeLikeTheOthers(t *testing.T) {
	steady, icy := newWorld(), newWorld()
	steady.tryRooms(10, "aaaa")
	steady.Cases(steady.store, 0)
	icy.tryRooms(10, "abab")
	icy.Cases(icy.store, 0)
	assert.Zero(t, steady.Prior(1))
	assert.Greater(t, icy.Prior(1).Chancy, 0.5)
}

// Moves are chancy here, so no case alone shows a change.
func TestAnOnsetOutdatesAllCasesWithItsCause(t *testing.T) {
	for name, c := range map[string]struct{ since, want, wantUntried string }{
		"in one case":                {"b", "b2 a4", "a4"},
		"in several at once":         {"bbb", "b2", ""},
		"in several, but not in all": {"bbba", "b2 a4", "a4"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld()
			w.tryRooms(30, "xyxxyx")
			for cell := range 5 {
				w.try(fmt.Sprint("bell cell", cell), "aaaa", 0)
			}
			for range 2 {
				for cell, outcome := range c.since {
					w.try(fmt.Sprint("bell cell", cell), string(outcome), 0)
				}
			}
			assert.Equal(t, c.want, w.counted("bell cell0"))
			assert.Equal(t, c.wantUntried, w.counted("bell cell4"))
			assert.Equal(t, "x4 y2", w.counted("room0"))
		})
	}
}
