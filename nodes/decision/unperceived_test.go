package decision

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
)

// moment is what unperceived is told at one step.
type moment struct {
	situation, goal []string
	predictions     []msgs.Prediction
}

func stay(steps int, situation ...string) []moment {
	return slices.Repeat([]moment{{situation: situation}}, steps)
}

// aimAt has a goal set in the run.
func aimAt(goal ...string) []moment {
	return append(stay(2, "at(hall)"), slices.Repeat([]moment{{situation: []string{"at(hall)"}, goal: goal}}, 3)...)
}

// labelWarnings lives through some moments with a memory that holds some labels. It
// returns the warnings before the node stops, and those that it then adds.
func labelWarnings(t *testing.T, remembered []string, moments []moment, parameters ...string) (running, stopping string) {
	g := nodetest.New(t)
	g.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
		node.Serve(n, protocol.ListLabels, func(*msgs.ListLabelsRequest) *msgs.ListLabelsResponse {
			return &msgs.ListLabelsResponse{Labels: remembered}
		})
		return nil
	}})
	lived := make(chan struct{})
	watcher := g.Start(node.Definition{Name: "watcher", Setup: func(n *node.Node) error {
		u := newUnperceived(n, params.Wants(n))
		u.objects = label.WithObjects(remembered)
		n.Post(func() {
			for _, m := range moments {
				u.observe(&msgs.Situation{Features: m.situation, Predictions: m.predictions}, m.goal)
			}
			close(lived)
		})
		return nil
	}}, arguments(parameters...)...)
	<-lived
	synctest.Wait()
	running = g.Logs()
	require.NoError(t, watcher.Stop())
	return running, strings.TrimPrefix(g.Logs(), running)
}

func TestALabelThatWasNeverPerceivedIsNamedOnce(t *testing.T) {
	const slip = `"K0" in avoid has never been perceived; the nearest known label is "KO"`
	for name, c := range map[string]struct {
		remembered        []string
		moments           []moment
		parameter         string
		running, stopping string
	}{
		"a new memory has time to meet it": {
			moments: slices.Concat(stay(stepsToMeetLabels, "OK"), stay(500, "Cold")), parameter: "avoid:=Cold",
		},
		"after that time": {
			moments: slices.Concat(stay(1, "KO"), stay(500, "OK")), parameter: "avoid:=K0", running: slip,
		},
		"at the end of a shorter run": {
			moments: stay(5, "KO"), parameter: "avoid:=K0", stopping: slip,
		},
		"at once with a memory that has a past": {
			remembered: []string{"KO", "Cold"}, parameter: "avoid:=Cold, K0", running: slip,
			moments: []moment{{situation: []string{"OK"}, predictions: []msgs.Prediction{leadsTo("N"), leadsTo("S", "KO")}}},
		},
		"not with a new memory that has learned the first move before it answers": {
			remembered: []string{"OK", "KO"}, parameter: "avoid:=Cold",
			moments: []moment{{situation: []string{"OK"}, predictions: []msgs.Prediction{leadsTo("N")}}, {situation: []string{"Cold"}}},
		},
		"at once for a goal that is set in the run": {
			remembered: []string{"Dock"}, parameter: "seek:=Dock",
			moments: append(stay(2, "Dock"), slices.Repeat([]moment{{situation: []string{"Hall"}, goal: []string{"dock", "Hall"}}}, 3)...),
			running: `"dock" in the goal has never been perceived; the nearest known label is "Dock"`,
		},
		"for what a goal negates, unless a label has that name": {
			remembered: []string{"Dock", "not ready"}, parameter: "seek:=Dock", moments: aimAt("not Dock", "not ready", "not dock"),
			running: `"dock" in the goal has never been perceived; the nearest known label is "Dock"`,
		},
		"for not outside a goal": {
			moments: stay(500, "Dock"), parameter: "avoid:=not Dock", running: `only an item of a goal can begin with "not"`,
		},
		"for a variable in a memory without objects": {
			parameter: "seek:=at(hall)", moments: aimAt("at(?p)"), running: "only if an activity takes some",
		},
		"for an atom, by its signature": {
			remembered: []string{"lies(?,?)"}, parameter: "seek:=at(hall)", moments: aimAt("lies(?x,hall)", "not at(?p)", "lies(hall)"),
			running: `"lies(?)" in the goal has never been perceived; the nearest known label is "lies(?,?)"`,
		},
		"for an object that is not there": {
			remembered: []string{"lies(?,?)"}, parameter: "seek:=at(hall)", moments: aimAt("not lies(?x,hal)"),
			running: `for the goal, the situation has no object "hal"; did you mean "hall"?`,
		},
		"without a near one, and not for the default of avoid": {
			moments: stay(500, "Hall"), parameter: "seek:=Fruit", running: "\"Fruit\" in seek has never been perceived\n",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var running, stopping string
			synctest.Test(t, func(t *testing.T) { running, stopping = labelWarnings(t, c.remembered, c.moments, c.parameter) })
			for _, log := range [][2]string{{running, c.running}, {stopping, c.stopping}} {
				if got, want := log[0], log[1]; !strings.Contains(got, want) || strings.Count(got, "WARN") != min(len(want), 1) {
					t.Errorf("the log is %q, want %q", got, want)
				}
			}
		})
	}
}
