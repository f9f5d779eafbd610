//go:build slow

package room

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

var seed = flag.Int("seed", 1, "the agent's seed")

// runErrands gives the agent 20 goals, anywhere in the room. offset is the true cell that it calls (0, 0).
func (r *run) runErrands(offset cell) {
	r.t.Helper()
	plans, rng := nodetest.Listen[msgs.Plan](r.Graph, protocol.Plan), rand.New(rand.NewPCG(7, 8))
	const errands, patience = 20, 60
	reached, ratios := 0, 0.0
	for range errands {
		// The goal is in time for the choice that follows this step.
		start, first := r.awaitStep().cell, len(r.steps)
		goal := start
		for goal == start {
			goal = cell{rng.IntN(5) - 2, rng.IntN(5) - 2}
		}
		request := &msgs.SetGoalRequest{Features: []string{protocol.CellLabel(goal[0]-offset[0], goal[1]-offset[1])}}
		r.Call(protocol.SetGoal, request, &msgs.SetGoalResponse{})
		claimed := false
		for !claimed && len(r.steps) < first+patience {
			before := len(r.steps)
			r.until("a step", func() bool {
				claimed = slices.ContainsFunc(plans.Drain(), func(p *msgs.Plan) bool { return p.Status == "reached" })
				return claimed || len(r.steps) > before
			})
		}
		if claimed && r.last().cell == goal {
			reached++
			ratios += float64(len(r.steps)-first) / float64(r.walls.fewestMoves(start)[goal])
		}
	}
	r.t.Logf("%d of %d goals were truly reached, in %.2f times the fewest moves", reached, errands, ratios/float64(reached))
	if reached < 19 || ratios/float64(reached) > 1.5 {
		r.t.Error("at least 19 are required, in at most 1.5 times")
	}
	r.expectNoTouch()
}

func TestGoalsAreReachedWhereMostCellsLookAlike(t *testing.T) {
	for name, test := range map[string]struct {
		body   robot
		offset cell
	}{
		"with exact odometry":    {robot{noTF: true}, cell{}},
		"askew and with no map":  {robot{pose: askew, noMap: true}, cell{-1, 0}},
		"drifting under the map": {robot{pose: askew, drift: 0.05}, cell{}},
	} {
		t.Run(name, func(t *testing.T) {
			memory := "memory:=" + filepath.Join(t.TempDir(), "robot.snn")
			simulate(t, test.body, func(r *run) {
				r.startAgent(memory, fmt.Sprint("seed:=", *seed))
				r.arm()
				r.explore(300)
				r.runErrands(test.offset)
			})
			if test.body.drift == 0 {
				return
			}
			test.body.pose = pose{0.9 - 0.8i, turn(-2)}
			simulate(t, test.body, func(r *run) {
				r.startAgent(memory)
				r.arm()
				r.runErrands(test.offset)
			})
		})
	}
}

func TestADoorThatOpensIsUsed(t *testing.T) {
	wallsAround := append(emptyRoom(), wall{0.25 - 0.75i, 0.25 + 0.25i})
	simulate(t, robot{walls: wallsAround}, func(r *run) {
		open := r.add(walls{{0.25 - 1.25i, 0.25 - 0.75i}})
		r.startAgent(fmt.Sprint("seed:=", *seed))
		r.arm()
		r.explore(300)
		open()
		for moves := 1; moves <= 200; moves++ {
			if from, to := r.last().cell, r.awaitStep().cell; from[1] == -2 && to[1] == -2 && from[0]+to[0] == 1 {
				t.Logf("it was used after %d moves", moves)
				return
			}
		}
		t.Error("it was not used within 200 moves")
	})
}
