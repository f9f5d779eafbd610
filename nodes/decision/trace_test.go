package decision

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	simulator "github.com/snn-agent/snn-ros/nodes/gridworld"
	"github.com/snn-agent/snn-ros/nodes/motor"
	"github.com/snn-agent/snn-ros/nodes/perception"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

const tourSeed = 5

// tour is a row of goals, each set when the one before it is reached. All
// are OK boxes: curiosity would never try the move that finds a KO one.
var tour = []string{"#0", "#24", "#4", "#20", "#8", "#22", "#2", "#12", "#0", "#24", "#14", "#20"}

// outing is a way to make the tour.
type outing struct {
	rule      snnagent.Plasticity
	curiosity bool
	// faults is the chance that a move slips, and ten times that of a false label.
	faults float64
	// diagonal is the cost of NE, or 0.
	diagonal float64
	// hidden is what the decision node cannot reach.
	hidden []string
}

func TestGoalsGiveOneTraceInTheLibraryAndThroughTheNodes(t *testing.T) {
	var (
		graphs        = []string{protocol.Predict, protocol.PredictAhead, protocol.Imagine} // so all searches must run in the memory node
		secondRelease = []string{protocol.PlannerSign, protocol.Choose}
		firstRelease  = []string{protocol.PlannerSign, protocol.Choose, protocol.MemoryInfo, protocol.PredictAhead, protocol.Imagine}
	)
	for _, c := range []outing{
		{rule: snnagent.Paper, hidden: graphs},
		{rule: snnagent.Paper, curiosity: true, hidden: graphs},
		{rule: snnagent.Paper, hidden: firstRelease},
		{rule: snnagent.Paper, hidden: secondRelease},
		{rule: snnagent.Evidence, hidden: graphs},
		{rule: snnagent.Evidence, curiosity: true, diagonal: 3, hidden: graphs},
		{rule: snnagent.Evidence, curiosity: true, faults: 0.1, hidden: graphs},
	} {
		t.Run(fmt.Sprint(c.rule, c.curiosity, c.faults, c.diagonal, len(c.hidden)), func(t *testing.T) {
			want, planned := tourInLibrary(t, c)
			if planned < len(tour) || planned == len(want) {
				t.Fatalf("%d of %d steps were planned, which leaves a mode untested", planned, len(want))
			}
			if diff := cmp.Diff(want, tourThroughNodes(t, c)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func tourInLibrary(t *testing.T, c outing) (trace []string, planned int) {
	config, policy := snnagent.DefaultConfig(), snnagent.DefaultPolicy()
	config.Plasticity, policy.Curiosity = c.rule, c.curiosity
	if c.diagonal > 0 {
		policy.Costs = map[string]float64{"NE": c.diagonal}
	}
	world := gridworld.Paper()
	world.Slip, world.False = c.faults, c.faults/10
	memory, err := snnagent.NewMemory(config, tourSeed)
	require.NoError(t, err)
	decider, err := snnagent.NewDecider(policy, tourSeed)
	require.NoError(t, err)
	agent := snnagent.NewAgent(memory, decider, world.New(tourSeed))
	for _, goal := range tour {
		require.NoError(t, decider.SetGoal(goal))
		for decider.Plan().Status != snnagent.PlanReached {
			step, err := agent.Step()
			require.NoError(t, err)
			trace = append(trace, fmt.Sprintln(step.Number, step.Mode, step.Activity, step.Prediction.Features))
			if step.Mode == snnagent.Planning {
				planned++
			}
			if step.Number == 5000 {
				t.Fatalf("%s is never reached", goal)
			}
		}
	}
	return trace, planned
}

func tourThroughNodes(t *testing.T, c outing) (trace []string) {
	g, seed := nodetest.New(t), fmt.Sprint("seed:=", tourSeed)
	r := &rig{Graph: g, t: t, choices: nodetest.Listen[msgs.Choice](g, protocol.Choice), plans: nodetest.Listen[msgs.Plan](g, protocol.Plan)}
	policy := arguments(seed, "goal:='"+tour[0]+"'", "wait_at_goal:=true", fmt.Sprint("curiosity:=", c.curiosity))
	if c.diagonal > 0 {
		policy = append(policy, "-p", fmt.Sprint("costs:=NE=", c.diagonal))
	}
	for i, name := range c.hidden {
		policy = append(policy, "-r", fmt.Sprint(name, ":=nowhere", i))
	}
	_, err := g.Launch(
		nodetest.Member(t, simulator.Node, arguments(seed, "world:=paper", fmt.Sprint("slip:=", c.faults), fmt.Sprint("false:=", c.faults/10))...),
		nodetest.Member(t, perception.Node),
		nodetest.Member(t, semanticmemory.Node, arguments(seed, "plasticity:="+string(c.rule))...),
		nodetest.Member(t, Node, policy...),
		nodetest.Member(t, motor.Node),
	)
	require.NoError(t, err)
	for reached := 0; reached < len(tour); {
		if r.plans.Next().Status != string(snnagent.PlanReached) {
			continue
		}
		reached++
		if reached < len(tour) {
			r.setGoal(tour[reached])
		}
	}
	for _, choice := range r.choices.Drain() {
		trace = append(trace, fmt.Sprintln(choice.Step, choice.Mode, choice.Prediction.MotorFeatures[0], choice.Prediction.Features))
	}
	return trace
}
