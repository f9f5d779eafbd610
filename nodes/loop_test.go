package nodes_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

var fiveNodes = []string{"gridworld", "perception", "semantic_memory", "decision", "motor"}

// start runs one of the five nodes with those of the parameters that it takes.
func start(g *nodetest.Graph, name string, parameters map[string]string) *nodetest.Running {
	var rosArgs []string
	for parameter := range strings.FieldsSeq(parameters[name]) {
		rosArgs = append(rosArgs, "-p", parameter)
	}
	all := nodes.All()
	return g.Start(all[slices.IndexFunc(all, func(d node.Definition) bool { return d.Name == name })], rosArgs...)
}

func libraryTrace(t *testing.T, rule snnagent.Plasticity, seed uint64, steps int) (trace []string) {
	config := snnagent.DefaultConfig()
	config.Plasticity = rule
	memory, err := snnagent.NewMemory(config, seed)
	require.NoError(t, err)
	decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), seed)
	require.NoError(t, err)
	agent := snnagent.NewAgent(memory, decider, gridworld.Paper().New(seed))
	for range steps {
		s, err := agent.Step()
		require.NoError(t, err)
		trace = append(trace, fmt.Sprint(s.Number, s.Before, s.Activity, s.Failed, s.After, s.Prediction.Fails, s.Prediction.Features, s.Prediction.Confidences))
	}
	return trace
}

func TestNodesGiveTheLibrarysTraceInAnyStartOrder(t *testing.T) {
	for i, c := range []struct {
		rule  snnagent.Plasticity
		steps int
	}{{snnagent.Paper, 7048}, {snnagent.Evidence, 2500}, {snnagent.Paper, 200}, {snnagent.Paper, 200}, {snnagent.Evidence, 200}} {
		synctest.Test(t, func(t *testing.T) {
			g, seed := nodetest.New(t), fmt.Sprintf("seed:=%d ", i)
			experiences := nodetest.Listen[msgs.Experience](g, protocol.Experience)
			parameters := map[string]string{
				"gridworld": seed + fmt.Sprint("steps:=", c.steps), "decision": seed, "semantic_memory": seed + "plasticity:=" + string(c.rule),
			}
			for _, name := range slices.Concat(fiveNodes[i:], fiveNodes[:i]) {
				start(g, name, parameters)
				time.Sleep(700 * time.Millisecond)
			}
			for _, want := range libraryTrace(t, c.rule, uint64(i), c.steps) {
				e := experiences.Next()
				got := fmt.Sprint(e.Step, e.Before, e.Activity, e.Failed, e.After, e.Prediction.Fails, e.Prediction.Features, e.Prediction.Confidences)
				if got != want {
					t.Fatalf("case %d: the nodes made\n%s\nand the library\n%s", i, got, want)
				}
			}
		})
	}
}

func TestAGoalFromTheServiceOutlivesTheDecisionNodeAndThenTheMotorNode(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, running := nodetest.New(t), map[string]*nodetest.Running{}
		parameters := map[string]string{"gridworld": "rate:=10 steps:=0"}
		for _, name := range fiveNodes {
			running[name] = start(g, name, parameters)
		}
		g.Call(protocol.SetGoal, &msgs.SetGoalRequest{Features: []string{"Sound"}}, &msgs.SetGoalResponse{}) // behind a shut door
		plans := nodetest.Listen[msgs.Plan](g, protocol.Plan)
		for _, victim := range []string{"decision", "motor", "decision"} {
			time.Sleep(time.Second)
			require.NoError(t, running[victim].Stop())
			running[victim] = start(g, victim, parameters)
		}
		time.Sleep(2 * time.Second) // a step that was lost in the restart is repeated after up to one
		all := plans.Drain()
		if last := all[len(all)-1]; !slices.Equal(last.Goal, []string{"Sound"}) || last.Status != string(snnagent.PlanExploring) {
			t.Errorf("after the restarts the plan is %+v", last)
		}
	})
}

func TestTheLoopOutlivesAnyNode(t *testing.T) {
	for _, victim := range fiveNodes {
		synctest.Test(t, func(t *testing.T) {
			g, running := nodetest.New(t), map[string]*nodetest.Running{}
			experiences := nodetest.Listen[msgs.Experience](g, protocol.Experience)
			parameters := map[string]string{"gridworld": "rate:=10"}
			for _, name := range fiveNodes {
				running[name] = start(g, name, parameters)
			}
			time.Sleep(2050 * time.Millisecond)
			require.NoError(t, running[victim].Stop())
			time.Sleep(8 * time.Second)
			g.AwaitLog("waiting for step")
			before := experiences.Drain()
			start(g, victim, parameters)
			time.Sleep(2 * time.Second)
			after := experiences.Drain()

			learned := map[protocol.Tick]bool{}
			for _, e := range slices.Concat(before, after) {
				learned[protocol.Tick{Run: e.Run, Step: e.Step}] = true
			}
			if len(after) < 10 || len(learned) != len(before)+len(after) {
				t.Errorf("without %s: %d steps before and %d after, %d of them distinct", victim, len(before), len(after), len(learned))
			}
		})
	}
}
