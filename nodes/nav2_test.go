package nodes_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/internal/nav2test"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
)

const onCells = `
/**/perception: {ros__parameters: {sources: {cell: {type: cell}}}}
/**/motor: {ros__parameters: {base: nav2, laser: {topic: ""}, grid: {align: frame}}}
/**/semantic_memory: {ros__parameters: {plasticity: evidence}}
`

var cells = planar.Grid{CellSize: 0.5}

func wall(x1, y1, x2, y2 float64) planar.Segment {
	return planar.Segment{From: planar.Vector{X: x1, Y: y1}, To: planar.Vector{X: x2, Y: y2}}
}

// room has nine by four cells, and Nav2 as it is shipped.
func room(inside ...planar.Segment) nav2test.Config {
	const west, south, east, north = -0.25, -0.25, 4.25, 1.75
	return nav2test.Config{
		Walls:            append(inside, wall(west, south, east, south), wall(east, south, east, north), wall(east, north, west, north), wall(west, north, west, south)),
		PlannerTolerance: 0.5, GoalTolerance: 0.25,
	}
}

// navigated is the whole agent on a robot that Nav2 drives.
type navigated struct {
	*nodetest.Graph
	t         *testing.T
	nav2      *nav2test.Server
	server    *nodetest.Running
	performed *nodetest.Inbox[*msgs.MotorActivity]
	learned   *nodetest.Inbox[*msgs.Experience]
}

func withNav2(t *testing.T, config nav2test.Config, parameters string, test func(*testing.T, *navigated)) {
	if installInterfaces(t); config.Humble {
		nodetest.Install(t, "testdata/nav2_humble.txtar")
	}
	file := filepath.Join(t.TempDir(), "robot.yaml")
	require.NoError(t, os.WriteFile(file, []byte(parameters), 0o644))
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		r := &navigated{
			Graph: g, t: t,
			performed: nodetest.Listen[msgs.MotorActivity](g, protocol.Proprioception),
			learned:   nodetest.Listen[msgs.Experience](g, protocol.Experience),
		}
		nav2, definition := nav2test.New(config)
		r.nav2, r.server = nav2, g.Start(definition)
		var members []node.Member
		for _, definition := range []node.Definition{perception.Node, semanticmemory.Node, decision.Node, motor.Node} {
			members = append(members, nodetest.Member(t, definition, "--params-file", file, "-p", "decision:seed:=1"))
		}
		_, err := g.Launch(members...)
		require.NoError(t, err)
		time.Sleep(3 * time.Second)
		require.Equal(t, "armed", r.arm())
		test(t, r)
	})
}

func (r *navigated) arm() string {
	var response rosmsgs.SetBoolResponse
	r.Call("motor/arm", &rosmsgs.SetBoolRequest{Data: true}, &response)
	return response.Message
}

func (r *navigated) until(what string, holds func() bool) {
	r.t.Helper()
	start := time.Now()
	for synctest.Wait(); !holds(); synctest.Wait() {
		require.Less(r.t, time.Since(start), 10*time.Minute, "waiting for %s", what)
		time.Sleep(100 * time.Millisecond)
	}
}

// tally counts moves by what was learned of them, and by what the floor says.
type tally struct {
	Moves, Wasted, Failures, Cells int
	// Detours were learned as moves across a wall or into it, and FalseObstacles as Failures on a free way.
	Detours, FalseObstacles int
	Longest                 float64 // track of one move, in metres
}

func (r *navigated) explore(moves int, obstacles []planar.Segment) (got tally) {
	var last msgs.MotorActivity
	for ; got.Moves < moves; got.Moves++ {
		before := r.nav2.Driven()
		r.until("a move", func() bool {
			for _, performed := range r.performed.Drain() {
				if performed.Step > last.Step {
					last = *performed
				}
			}
			return last.Step > uint64(got.Moves)
		})
		got.Longest = max(got.Longest, r.nav2.Driven()-before)
		if last.Result == msgs.MotorActivityInterrupted {
			got.Wasted++
		}
	}
	visited := map[planar.Cell]bool{}
	for _, e := range r.learned.Drain() {
		var from planar.Cell
		_, err := fmt.Sscanf(e.Before[0], "cell_%d_%d", &from.X, &from.Y)
		require.NoError(r.t, err)
		to := from.Plus(planar.Moves[e.Activity])
		visited[from] = true
		switch way := (way{cells.Centre(from), cells.Centre(to)}); {
		case e.Failed:
			got.Failures++
			if !slices.ContainsFunc(obstacles, way.touches) {
				got.FalseObstacles++
			}
		case slices.ContainsFunc(obstacles, way.crosses):
			got.Detours++
		default:
			require.Equal(r.t, []string{fmt.Sprintf("cell_%d_%d", to.X, to.Y)}, e.After)
		}
	}
	got.Cells = len(visited)
	r.t.Logf("%+v", got)
	return got
}

// way is the straight line of a move.
type way planar.Segment

// crosses is false for a diagonal that only meets a wall's end.
func (w way) crosses(wall planar.Segment) bool {
	side := func(line planar.Segment, point planar.Vector) float64 {
		along, to := line.To.Minus(line.From), point.Minus(line.From)
		return along.X*to.Y - along.Y*to.X
	}
	line := planar.Segment(w)
	return side(line, wall.From)*side(line, wall.To) < 0 && side(wall, w.From)*side(wall, w.To) <= 0
}

func (w way) touches(wall planar.Segment) bool {
	line := planar.Segment(w)
	return w.crosses(wall) || min(line.Distance(wall.From), line.Distance(wall.To), wall.Distance(w.To)) < nav2test.Radius
}

func TestNav2TeachesTheFloorAsItIs(t *testing.T) {
	for name, config := range map[string]nav2test.Config{
		"a long wall between cells": room(wall(-0.25, 0.75, 3.25, 0.75)),
		"a wall through one cell":   room(wall(1, 0.25, 1, 0.75)),
		"a wall off its centre":     room(wall(1.08, 0.25, 1.08, 0.75)),
	} {
		t.Run(name, func(t *testing.T) {
			withNav2(t, config, onCells, func(t *testing.T, r *navigated) {
				got := r.explore(400, config.Walls)
				require.Zero(t, got.Detours+got.FalseObstacles+got.Wasted)
				require.Less(t, got.Longest, 2*cells.CellSize)
				require.GreaterOrEqual(t, got.Cells, 35, "all but the one with the wall")
			})
		})
	}
}

func TestNoFaultOfNav2sIsLearnedAsAnObstacle(t *testing.T) {
	codes := []uint16{1, 100, 101, 102, 103, 107, 200, 201, 202, 203, 205, 207, 9000, 9001, 9002, 9003}
	for name, humble := range map[string]bool{"with codes": false, "Humble": true} {
		t.Run(name, func(t *testing.T) {
			config, random := room(), rand.New(rand.NewPCG(1, 2))
			config.Humble = humble
			var faults, left int // a fault lasts for one to four goals
			config.Fault = func() uint16 {
				if left--; left < -3 && random.IntN(4) == 0 {
					faults, left = faults+1, 1+random.IntN(4)
				}
				if left <= 0 {
					return 0
				}
				return codes[faults%len(codes)]
			}
			withNav2(t, config, onCells, func(t *testing.T, r *navigated) {
				got := r.explore(150, config.Walls)
				require.Zero(t, got.Detours+got.FalseObstacles)
				require.Greater(t, faults, len(codes))
				require.Positive(t, got.Wasted)
				require.Greater(t, got.Cells, 12)
			})
		})
	}
}

func TestWhatStopsTheRobotUnseenIsLearned(t *testing.T) {
	for name, humble := range map[string]bool{"with codes": false, "Humble": true} {
		t.Run(name, func(t *testing.T) {
			config := room()
			config.Unseen, config.Humble = []planar.Segment{wall(0.75, -0.25, 0.75, 1.75)}, humble
			config.PlannerTolerance, config.GoalTolerance = 0, 0.125 // so that it aborts at the walls
			withNav2(t, config, onCells, func(t *testing.T, r *navigated) {
				got := r.explore(80, slices.Concat(config.Walls, config.Unseen))
				require.Zero(t, got.Detours+got.FalseObstacles+got.Wasted)
				require.Equal(t, 8, got.Cells)
			})
		})
	}
}

func operatorsGoal(x, y float64) cdr.Fields {
	return cdr.Fields{"pose": cdr.Fields{"header": cdr.Fields{"frame_id": nav2test.Frame}, "pose": cdr.Fields{"position": cdr.Fields{"x": x, "y": y}}}}
}

func TestTheAgentYieldsToAnOperatorsGoal(t *testing.T) {
	for _, humble := range []bool{false, true} {
		// The goal comes during the agent's own, and between two of them.
		for delay := time.Duration(0); delay < 3*time.Second; delay += 530 * time.Millisecond {
			config := room()
			config.Humble = humble
			withNav2(t, config, onCells, func(t *testing.T, r *navigated) {
				rviz := r.ActionClient("rviz", "navigate_to_pose", "nav2_msgs/action/NavigateToPose")
				time.Sleep(delay)
				synctest.Wait()
				r.learned.Drain()
				goal := rviz.Send(operatorsGoal(4, 1.5))
				time.Sleep(2 * time.Second)
				require.Equal(t, "another client has given Nav2 a goal on /navigate_to_pose", r.arm())
				time.Sleep(time.Minute)
				ended, _, err := goal.End()
				require.True(t, ended && err == nil, "the operator's goal: %v", err)
				synctest.Wait()
				require.Less(t, r.nav2.Position().Minus(planar.Vector{X: 4, Y: 1.5}).Length(), 0.26)
				require.Empty(t, r.learned.Drain())

				require.Equal(t, "armed", r.arm())
				require.Equal(t, []string{"cell_8_3"}, r.learned.Next().Before)
			})
		}
	}
}

func TestAnOperatorsGoalEndsWithItsServer(t *testing.T) {
	withNav2(t, room(), onCells, func(t *testing.T, r *navigated) {
		r.ActionClient("rviz", "navigate_to_pose", "nav2_msgs/action/NavigateToPose").Send(operatorsGoal(4, 1.5))
		time.Sleep(time.Second)
		require.True(t, strings.HasPrefix(r.arm(), "another client"))
		require.NoError(t, r.server.Stop())
		require.Equal(t, "armed", r.arm())
	})
}

func TestAFlatNeedsNoGrid(t *testing.T) {
	const flat = `
/**: {ros__parameters: {map_frame: odom}}
/**/perception:
  ros__parameters:
    regions: {hall: [0.0, 0.0, 0.4], study: [4.0, 0.0, 0.4], bedroom: [0.0, 1.5, 0.4], cellar: [2.0, -3.0, 0.4]}
    sources: {place: {type: region}}
/**/motor:
  ros__parameters:
    base: nav2
    nav2: {places: {hall: [0.0, 0.0, 0.0], study: [4.0, 0.0, 0.0], bedroom: [0.0, 1.5, 0.0], cellar: [2.0, -3.0, 0.0]}}
/**/semantic_memory: {ros__parameters: {plasticity: evidence}}
/**/decision: {ros__parameters: {wait_at_goal: true}}
`
	withNav2(t, room(wall(-0.25, 0.75, 3.25, 0.75)), flat, func(t *testing.T, r *navigated) {
		var learned []*msgs.Experience
		r.until("twelve moves", func() bool {
			learned = append(learned, r.learned.Drain()...)
			return len(learned) >= 12
		})
		for _, e := range learned {
			require.Equal(t, e.Activity == "go(cellar)", e.Failed, "%+v", e)
			require.True(t, e.Failed || slices.Contains(e.After, "at"+strings.TrimPrefix(e.Activity, "go")), "%+v", e)
		}
		script := r.ActionClient("script", "decision/reach", "snn_agent_msgs/action/Reach")
		for _, place := range []string{"study", "bedroom", "hall"} {
			goal := script.Send(cdr.Fields{"features": []any{"at(" + place + ")"}})
			r.until(place, func() bool { ended, _, _ := goal.End(); return ended })
			_, result, err := goal.End()
			require.NoError(t, err)
			require.Contains(t, []string{"0", "1"}, fmt.Sprint(result["moves"]))
		}
		require.Less(t, r.nav2.Position().Length(), 0.3)
	})
}
