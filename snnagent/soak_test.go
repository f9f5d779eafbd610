//go:build soak && linux

package snnagent_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/snnagent"
)

// restlessRoom is like the paper's first. Every so often one cell gets a name that
// has never been used, and a pillar that no label tells of is put somewhere else.
type restlessRoom struct {
	rng        *rand.Rand
	names      [roomSide * roomSide]string
	at, pillar int
	steps      int
	features   []string
}

const roomSide, changeEvery = 5, 2000

func newRestlessRoom(seed uint64) *restlessRoom {
	r := &restlessRoom{rng: rand.New(rand.NewPCG(seed, 0)), pillar: 1}
	for cell := range r.names {
		r.names[cell] = fmt.Sprint("#", cell)
	}
	return r
}

func (r *restlessRoom) Sense() []string {
	x, y := r.at%roomSide, r.at/roomSide
	r.features = append(r.features[:0], r.names[r.at], [...]string{"OK", "KO"}[(x+y)%2])
	for i, there := range [...]bool{y == roomSide-1, x == roomSide-1, y == 0, x == 0} {
		if there {
			r.features = append(r.features, [...]string{"NorthWall", "EastWall", "SouthWall", "WestWall"}[i])
		}
	}
	return r.features
}

func (r *restlessRoom) Move(activity string) (failed bool, _ error) {
	r.steps++
	if r.steps%changeEvery == 0 {
		r.names[r.rng.IntN(len(r.names))], r.pillar = fmt.Sprint("#", r.steps), r.rng.IntN(len(r.names))
	}
	move := slices.Index([]string{"N", "NE", "E", "SE", "S", "SW", "W", "NW"}, activity)
	x, y := r.at%roomSide+[...]int{0, 1, 1, 1, 0, -1, -1, -1}[move], r.at/roomSide+[...]int{1, 1, 0, -1, -1, -1, 0, 1}[move]
	if min(x, y) < 0 || max(x, y) >= roomSide || y*roomSide+x == r.pillar {
		return true, nil
	}
	r.at = y*roomSide + x
	return false, nil
}

// stretch is what was measured over a part of a life.
type stretch struct {
	score.Tally
	time time.Duration
}

func (s *stretch) live(t *testing.T, agent *snnagent.Agent, steps int) {
	start := time.Now()
	for range steps {
		step := must(agent.Step())(t)
		s.Add(step.Prediction, step.Failed, step.After)
	}
	s.time += time.Since(start)
}

func residentBytes(t *testing.T) int {
	debug.FreeOSMemory()
	var size, pages int
	must(fmt.Sscan(string(must(os.ReadFile("/proc/self/statm"))(t)), &size, &pages))(t)
	return pages * os.Getpagesize()
}

func TestSoakAHundredMillionSteps(t *testing.T) {
	const million, turns = 1_000_000, 100
	for _, rule := range snnagent.Plasticities() {
		t.Run(string(rule), func(t *testing.T) {
			newborn := func() *snnagent.Agent {
				return snnagent.NewAgent(newMemory(t, rule, 1), must(snnagent.NewDecider(snnagent.DefaultPolicy(), 1))(t), newRestlessRoom(1))
			}
			old := newborn()
			var residentFirst, residentLast int
			for millions := 1; millions < 100; millions++ {
				var s stretch
				s.live(t, old, million)
				residentLast = residentBytes(t)
				if millions == 1 {
					residentFirst = residentLast
				}
				t.Logf("million %d: %.1f%% exact, %v, %d bytes resident", millions, s.ExactShare(), s.time.Round(time.Second), residentLast)
			}
			// The last million takes turns with a first, so that other work on the machine slows both alike.
			var first, last stretch
			young := newborn()
			for range turns {
				first.live(t, young, million/turns)
				last.live(t, old, million/turns)
			}
			slowdown := last.time.Seconds() / first.time.Seconds()
			t.Logf("first and last million: %.1f%% and %.1f%% exact, %d and %d bytes resident, %.2f times the time",
				first.ExactShare(), last.ExactShare(), residentFirst, residentLast, slowdown)
			if last.ExactShare() < first.ExactShare()-2 || residentLast > residentFirst+1<<20 || slowdown > 1.25 {
				t.Error("the agent has aged")
			}
		})
	}
}
