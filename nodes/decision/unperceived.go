package decision

import (
	"fmt"
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// stepsToMeetLabels is how long a new memory has to meet the labels that it is
// started with. Fewer steps would warn of much that is merely in the next room,
// and more would take a robot over ten minutes.
const stepsToMeetLabels = 100

// unperceived warns of a label in seek, avoid, a guard or a goal that the agent has
// never perceived. A misspelt one would otherwise just have no effect.
type unperceived struct {
	n     *node.Node
	goal  []string
	steps int
	// objects means that labels are atoms. What the memory knows of one is then its signature.
	objects bool
	// unsought has, by where they are wanted, the atoms whose objects are yet to be looked for in a situation.
	unsought map[string][]string
	// missing are the labels that are yet to be perceived or warned of. Only
	// while there are any, known holds those that have been perceived.
	missing []wantedLabel
	known   map[string]bool
	// due means that the missing ones have had their time.
	due bool
	// memory lists its labels, which include those of earlier runs.
	memory *node.Asker[msgs.ListLabelsRequest, msgs.ListLabelsResponse]
}

type wantedLabel struct {
	inspect.Wanted
	where string
}

const inGoal = "the goal"

func newUnperceived(n *node.Node, policy snnagent.Policy) *unperceived {
	u := &unperceived{n: n, unsought: map[string][]string{}, memory: node.NewAsker[msgs.ListLabelsRequest, msgs.ListLabelsResponse](n, protocol.ListLabels)}
	// The defaults are no slip, even in a world without OK and KO.
	if n.Given("seek") {
		u.want("seek", policy.Seek)
	}
	if n.Given("avoid") {
		u.want("avoid", policy.Avoid)
	}
	u.wantGuarded(policy.Never)
	n.OnStop(func() error {
		u.due = u.steps > 0
		u.judge()
		return nil
	})
	return u
}

func (u *unperceived) want(where string, labels []string) {
	for _, name := range labels {
		u.missing = append(u.missing, wantedLabel{inspect.Wanted{Label: name, InGoal: where == inGoal}, where})
	}
	u.unsought[where] = labels
}

// wantGuarded takes the guards whenever they change. One with a misspelt label or object may forbid nothing.
func (u *unperceived) wantGuarded(never []string) {
	const where = "never"
	conditions, moves := protocol.Guarded(never)
	u.missing = slices.DeleteFunc(u.missing, func(wanted wantedLabel) bool { return wanted.where == where })
	u.want(where, conditions)
	u.unsought[where] = slices.Concat(conditions, moves)
}

// observe takes each new situation, with the goal of that moment.
func (u *unperceived) observe(situation *msgs.Situation, goal []string) {
	u.steps++
	due := u.steps > stepsToMeetLabels
	if !slices.Equal(goal, u.goal) {
		u.goal = slices.Clone(goal)
		u.want(inGoal, goal)
		due = due || u.steps > 1 && len(goal) > 0 // whoever has just set it is watching
	}
	u.seekObjects(situation.Features)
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

func (u *unperceived) seekObjects(situation []string) {
	if !u.objects || len(u.unsought) == 0 {
		return
	}
	for _, where := range slices.Sorted(maps.Keys(u.unsought)) {
		for _, warning := range inspect.Absent(u.unsought[where], situation) {
			u.n.Log().Warn("for " + where + ", " + warning.Error())
		}
	}
	clear(u.unsought)
}

func expectsAnything(p msgs.Prediction) bool { return p.Fails || len(p.Features) > 0 }

func (u *unperceived) meet(labels []string) {
	addKnown(u.known, labels, u.objects)
	u.judge()
}

func addKnown(known map[string]bool, labels []string, objects bool) {
	for _, name := range labels {
		if objects {
			name = label.Signature(name)
		}
		known[name] = true
	}
}

// judge warns of what is still missing, if that is due and the memory has had its say.
func (u *unperceived) judge() {
	knows := func(entry string) bool { return u.known[entry] }
	u.missing = slices.DeleteFunc(u.missing, func(wanted wantedLabel) bool {
		entry, _ := wanted.Lack(u.objects, knows)
		return entry == ""
	})
	if len(u.missing) > 0 && (!u.due || u.memory.Waits()) {
		return
	}
	u.memory.Forget()
	for _, wanted := range u.missing {
		u.n.Log().Warn(wanted.doubt(u.objects, u.known))
	}
	u.missing, u.known, u.due = nil, nil, false
}

// doubt says that the label has never been perceived, or is "" if it has been.
func (w wantedLabel) doubt(objects bool, known map[string]bool) string {
	entry, hint := w.Lack(objects, func(entry string) bool { return known[entry] })
	if entry == "" {
		return ""
	}
	if nearest, ok := suggest.Nearest(entry, slices.Collect(maps.Keys(known))); ok && hint == "" {
		hint = fmt.Sprintf("; the nearest known label is %q", nearest)
	}
	return fmt.Sprintf("%q in %s has never been perceived%s", entry, w.where, hint)
}
