package decision

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// stepsToMeetLabels is how long a new memory has to meet the labels that it is
// started with. Fewer steps would warn of much that is merely in the next room,
// and more would take a robot over ten minutes.
const stepsToMeetLabels = 100

// unperceived warns of a label in seek, avoid or a goal that the agent has
// never perceived. A misspelt one would otherwise just have no effect.
type unperceived struct {
	n     *node.Node
	goal  []string
	steps int
	// missing are the labels that are yet to be perceived or warned of. Only
	// while there are any, known holds those that have been perceived.
	missing []wantedLabel
	known   map[string]bool
	// due means that the missing ones have had their time.
	due bool
	// memory lists its labels, which include those of earlier runs.
	memory *node.Asker[msgs.ListLabelsRequest, msgs.ListLabelsResponse]
}

type wantedLabel struct{ name, where string }

func newUnperceived(n *node.Node, policy snnagent.Policy) *unperceived {
	u := &unperceived{n: n, memory: node.NewAsker[msgs.ListLabelsRequest, msgs.ListLabelsResponse](n, protocol.ListLabels)}
	// The defaults are no slip, even in a world without OK and KO.
	if n.Given("seek") {
		u.want("seek", policy.Seek)
	}
	if n.Given("avoid") {
		u.want("avoid", policy.Avoid)
	}
	n.OnStop(func() error {
		u.due = u.steps > 0
		u.judge()
		return nil
	})
	return u
}

func (u *unperceived) want(where string, labels []string) {
	for _, name := range labels {
		u.missing = append(u.missing, wantedLabel{name, where})
	}
}

// observe takes each new situation, with the goal of that moment.
func (u *unperceived) observe(situation *msgs.Situation, goal []string) {
	u.steps++
	due := u.steps > stepsToMeetLabels
	if !slices.Equal(goal, u.goal) {
		u.goal = slices.Clone(goal)
		u.want("the goal", goal)
		due = due || u.steps > 1 && len(goal) > 0 // whoever has just set it is watching
	}
	if len(u.missing) == 0 {
		return
	}
	if u.known == nil {
		u.known = map[string]bool{}
		u.memory.Ask(&msgs.ListLabelsRequest{}, func(listed *msgs.ListLabelsResponse) { u.meet(listed.Labels) }, func(error) {
			u.memory.Forget() // only this run's labels count, then
			u.judge()
		})
	}
	// The memory's labels would not tell, as it may have learned the first move by the time that it lists them.
	hasAPast := u.steps == 1 && slices.ContainsFunc(situation.Predictions, expectsAnything)
	u.due = u.due || due || hasAPast
	u.meet(situation.Features)
}

func expectsAnything(p msgs.Prediction) bool { return p.Fails || len(p.Features) > 0 }

func (u *unperceived) meet(labels []string) {
	for _, name := range labels {
		u.known[name] = true
	}
	u.judge()
}

// judge warns of what is still missing, if that is due and the memory has had its say.
func (u *unperceived) judge() {
	u.missing = slices.DeleteFunc(u.missing, func(wanted wantedLabel) bool { return u.known[wanted.name] })
	if len(u.missing) > 0 && (!u.due || u.memory.Waits()) {
		return
	}
	u.memory.Forget()
	known := slices.Collect(maps.Keys(u.known))
	for _, wanted := range u.missing {
		text := fmt.Sprintf("%q in %s has never been perceived", wanted.name, wanted.where)
		if nearest, ok := suggest.Nearest(wanted.name, known); ok {
			text += fmt.Sprintf("; the nearest known label is %q", nearest)
		}
		u.n.Log().Warn(text)
	}
	u.missing, u.known, u.due = nil, nil, false
}
