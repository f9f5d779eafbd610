package nodes_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/snnagent"
)

func launchSim(t *testing.T, g *nodetest.Graph, arguments ...string) *nodetest.Running {
	file, err := launch.Find("sim")
	require.NoError(t, err)
	launched, err := launch.Launcher{Nodes: nodes.All(), ReadFile: userfile.ReadFile, LookupEnv: os.LookupEnv}.Load(file, arguments)
	require.NoError(t, err)
	running, err := g.Launch(launch.Members(launched)...)
	require.NoError(t, err)
	return running
}

// The goals are corners of the first room, and the simulator says whether the agent is truly there.
func TestGoalsAreReachedInARoomWithFaults(t *testing.T) {
	const (
		fewestMoves = 2 + 4 + 4 + 4 + 4
		mostMoves   = 3 * fewestMoves
	)
	corners := []struct {
		name string
		x, y int32
	}{{"#24", 2, 2}, {"#0", -2, -2}, {"#4", -2, 2}, {"#20", 2, -2}, {"#24", 2, 2}}
	for _, fault := range []string{"slip:=0.2", "false:=0.05"} {
		synctest.Test(t, func(t *testing.T) {
			folder := t.TempDir()
			arguments := []string{fault, "plasticity:=evidence", "memory:=" + filepath.Join(folder, "agent.snn")}
			require.NoError(t, launchSim(t, nodetest.New(t), append(arguments, "steps:=2000")...).Wait())

			waiting := filepath.Join(folder, "waiting.yaml")
			require.NoError(t, os.WriteFile(waiting, []byte("/**/decision: {ros__parameters: {wait_at_goal: true}}"), 0o666))
			g := nodetest.New(t)
			plans, truth := nodetest.Listen[msgs.Plan](g, protocol.Plan), nodetest.Listen[msgs.WorldStatus](g, protocol.WorldStatus)
			launchSim(t, g, append(arguments, "seed:=2", "goal:="+corners[0].name, "params_file:="+waiting, fmt.Sprint("steps:=", mostMoves))...)
			for i, corner := range corners {
				if i > 0 {
					g.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: []string{corner.name}}, &msgs.SetGoalResponse{})
				}
				plan := plans.Next()
				for plan.Status != string(snnagent.PlanReached) {
					plan = plans.Next()
				}
				at := truth.Next()
				for at.Step < plan.Step {
					at = truth.Next()
				}
				if at.X != corner.x || at.Y != corner.y {
					t.Errorf("with %s the agent takes (%d, %d) for %s", fault, at.X, at.Y, corner.name)
				}
			}
		})
	}
}
