package decision

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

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

func TestGoalsGiveOneTraceInTheLibraryAndThroughTheNodes(t *testing.T) {
	for _, c := range []struct {
		rule      snnagent.Plasticity
		curiosity bool
	}{{snnagent.Paper, false}, {snnagent.Evidence, false}, {snnagent.Evidence, true}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			want, planned := tourInLibrary(t, c.rule, c.curiosity)
			if planned < len(tour) || planned == len(want) {
				t.Fatalf("%d of %d steps were planned, which leaves a mode untested", planned, len(want))
			}
			if diff := cmp.Diff(want, tourThroughNodes(t, c.rule, c.curiosity)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func tourInLibrary(t *testing.T, rule snnagent.Plasticity, curiosity bool) (trace []string, planned int) {
	config, policy := snnagent.DefaultConfig(), snnagent.DefaultPolicy()
	config.Plasticity, policy.Curiosity = rule, curiosity
	memory, err := snnagent.NewMemory(config, tourSeed)
	check(t, err)
	decider, err := snnagent.NewDecider(policy, tourSeed)
	check(t, err)
	agent := snnagent.NewAgent(memory, decider, gridworld.Paper().New(tourSeed))
	for _, goal := range tour {
		check(t, decider.SetGoal(goal))
		for decider.Plan().Status != snnagent.PlanReached {
			step, err := agent.Step()
			check(t, err)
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

func tourThroughNodes(t *testing.T, rule snnagent.Plasticity, curiosity bool) (trace []string) {
	g, seed := nodetest.New(t), fmt.Sprint("seed:=", tourSeed)
	r := &rig{Graph: g, t: t, choices: nodetest.Listen[msgs.Choice](g, protocol.Choice), plans: nodetest.Listen[msgs.Plan](g, protocol.Plan)}
	_, err := g.Launch(
		nodetest.Member(t, simulator.Node, arguments(seed, "world:=paper")...),
		nodetest.Member(t, perception.Node),
		nodetest.Member(t, semanticmemory.Node, arguments(seed, "plasticity:="+string(rule))...),
		nodetest.Member(t, Node, arguments(seed, "goal:='"+tour[0]+"'", "wait_at_goal:=true", fmt.Sprint("curiosity:=", curiosity))...),
		nodetest.Member(t, motor.Node),
	)
	check(t, err)
	for reached := 0; reached < len(tour); {
		if r.plans.Next().Status != string(snnagent.PlanReached) {
			continue
		}
		reached++
		if reached < len(tour) {
			r.setGoal(tour[reached])
		}
	}
	for _, c := range r.choices.Drain() {
		trace = append(trace, fmt.Sprintln(c.Step, c.Mode, c.Prediction.MotorFeatures[0], c.Prediction.Features))
	}
	return trace
}
