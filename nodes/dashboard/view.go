package dashboard

import (
	"path"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
	"github.com/snn-agent/snn-ros/snnagent"
)

const (
	// framePeriod also lets the messages of one step gather into one frame.
	framePeriod = 50 * time.Millisecond
	trailLength = 24
	recentMoves = 24
	// queueDepth rides out a pause of the node while the loop runs at full speed.
	queueDepth = 4096
)

// everyStep never holds a publisher up: if the node falls behind, it loses the oldest.
var everyStep = node.QoS{Depth: queueDepth, TransientLocal: true}

// state is what the page draws at each step.
type state struct {
	Version int64 `json:"version"`
	// Life changes when the dashboard or the agent restarts. The page then starts afresh too.
	Life int64 `json:"life"`
	// WorldVersion changes with the world, which the page fetches apart. It is 0 with no map.
	WorldVersion int64 `json:"world_version"`
	// CellsVersion does the same for a robot's cells.
	CellsVersion int64 `json:"cells_version"`

	Status    message `json:"status"`
	Situation message `json:"situation"`
	Choice    message `json:"choice"`
	Plan      message `json:"plan"`

	// Objects means that labels are atoms, of which a move changes few.
	Objects bool `json:"objects"`
	// Activities are as they were declared, such as go(?is_place).
	Activities []string `json:"activities"`
	// Amendments counts the changes to the memory that no move has brought about, as when it is told a law.
	Amendments int `json:"amendments"`
	// Why is the decision node's reason for making no move.
	Why string `json:"why"`
	// Silent are the nodes from which nothing comes.
	Silent []string `json:"silent"`

	Wants    wants     `json:"wants"`
	Trail    [][2]int  `json:"trail"`
	Moves    []move    `json:"moves"`
	History  []period  `json:"history"`
	Troubles []trouble `json:"troubles"`
}

// move is a step, with how well it was predicted.
type move struct {
	Experience message `json:"experience"`
	Verdict    verdict `json:"verdict"`
}

// screens are the documents that browsers ask for.
type screens struct{ state, world, cells screen }

// view keeps what the topics have told.
type view struct {
	n       *node.Node
	screens *screens
	timer   *node.Timer
	pending bool

	state     state
	status    *msgs.WorldStatus
	features  []string // of the last situation
	mapLabels []string
	survey    *node.Asker[rosmsgs.TriggerRequest, rosmsgs.TriggerResponse]
	policy    *policy
	pulses    *pulses
	troubles  *troubles
	history   history
	atlas     atlas
	cursor    protocol.Cursor // of the last experience
}

func newView(n *node.Node) *view {
	v := &view{n: n, screens: &screens{}}
	v.timer = n.AfterWall(framePeriod, v.draw)
	v.survey = node.NewAsker[rosmsgs.TriggerRequest, rosmsgs.TriggerResponse](n, protocol.Survey)
	v.policy = newPolicy(n, v.refresh)
	v.troubles = &troubles{n, v.refresh, map[string]trouble{}}
	v.pulses = &pulses{n, v.refresh, v.onRestart, map[string]*pulse{}}
	// Versions start at the clock, so that a page can tell a new dashboard's from the old one's.
	v.state.Version = time.Now().UnixMicro()
	v.state.Life = v.state.Version
	v.screens.world.show(0, struct{}{})
	v.screens.cells.show(0, v.atlas.content())
	v.draw()

	node.Subscribe(n, protocol.Diagnostics, node.QoS{Depth: 100, BestEffort: true}, v.onDiagnostics)
	node.Subscribe(n, protocol.World, protocol.Latched, v.onWorld)
	node.Subscribe(n, protocol.Grid, protocol.Latched, v.onGrid)
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, func(info *msgs.MemoryInfo) {
		v.state.Objects, v.state.Activities = label.WithObjects(info.Activities), info.Activities
		v.state.Amendments++
		v.refresh()
	})
	node.Subscribe(n, protocol.WorldStatus, everyStep, v.onStatus)
	node.Subscribe(n, protocol.Choice, everyStep, v.onChoice)
	node.Subscribe(n, protocol.Experience, everyStep, v.onExperience)
	node.Subscribe(n, protocol.Situation, protocol.Latched, v.onSituation)
	node.Subscribe(n, protocol.Plan, protocol.Latched, func(plan *msgs.Plan) {
		v.state.Plan = message{plan}
		v.refresh()
	})
	return v
}

func (v *view) onDiagnostics(report *rosmsgs.DiagnosticArray) {
	for _, status := range report.Status {
		if path.Dir(status.HardwareID) != path.Dir(v.n.Name()) {
			continue
		}
		if isLoop(status) {
			v.pulses.hear(status)
		}
		if strings.HasSuffix(status.Name, "decision: search") {
			why := ""
			if strings.HasPrefix(status.Message, "waiting") && status.Level < rosmsgs.DiagnosticStatusError {
				why, status.Level = status.Message, rosmsgs.DiagnosticStatusOK // it is shown with the goal, and only there
			}
			v.setWhy(why)
		}
		v.troubles.update(status)
	}
}

func (v *view) setWhy(why string) {
	if why != v.state.Why {
		v.state.Why = why
		v.refresh()
	}
}

func (v *view) onRestart() {
	v.state.Life++
	v.refresh()
}

func (v *view) onGrid(grid *msgs.Grid) {
	if moved := v.atlas.setGrid(grid); moved {
		v.state.Trail = nil
	}
	v.refresh()
}

func (v *view) onStatus(status *msgs.WorldStatus) {
	if v.status != nil && status.TotalSteps < v.status.TotalSteps { // the simulator has restarted
		v.state.Trail, v.state.Moves = nil, nil
		v.history.clear()
		v.onRestart()
	}
	v.status, v.state.Status = status, message{status}
	v.visit([2]int{int(status.X), int(status.Y)})
	v.history.align(status.Run, status.TotalSteps-status.Step)
	v.refresh()
}

func (v *view) visit(here [2]int) {
	if trail := v.state.Trail; len(trail) == 0 || trail[len(trail)-1] != here {
		v.state.Trail = recent.Append(trail, here, trailLength)
	}
}

func (v *view) onSituation(situation *msgs.Situation) {
	// The simulator's word on where the agent is comes first.
	if here := v.atlas.see(situation.Features, protocol.Tick{Run: situation.Run, Step: situation.Step}); here != nil && v.status == nil {
		v.visit([2]int{here.X, here.Y})
	}
	v.policy.askOnce(situation.Run)
	v.state.Situation, v.features = message{situation}, situation.Features
	v.refresh()
}

func (v *view) onChoice(choice *msgs.Choice) {
	v.state.Choice = message{choice}
	if choice.Mode != string(snnagent.Waiting) {
		v.setWhy("")
	}
	v.history.addChoice(choice)
	v.refresh()
}

func (v *view) onExperience(e *msgs.Experience) {
	tick := protocol.Tick{Run: e.Run, Step: e.Step}
	reason := v.cursor.Check(tick)
	prediction, err := protocol.Prediction(&e.Prediction)
	if err != nil {
		reason = protocol.Malformed(err)
	}
	if reason != "" {
		protocol.Drop(v.n, protocol.Experience, tick, reason)
		return
	}
	v.cursor.Advance(tick)
	v.atlas.add(e)
	v.troubles.endWaits()
	v.policy.askOnce(e.Run)
	verdict := v.history.add(tick, prediction, e.Failed, e.After, v.policy.wants)
	v.state.Moves = recent.Append(v.state.Moves, move{message{e}, verdict}, recentMoves)
	v.refresh()
}

// refresh asks for a frame soon.
func (v *view) refresh() {
	if !v.pending {
		v.pending = true
		v.timer.Reset(framePeriod)
	}
}

func (v *view) draw() {
	v.pending = false
	v.state.Version++
	if v.atlas.changed {
		v.state.CellsVersion = v.state.Version
		v.screens.cells.show(v.state.Version, v.atlas.content())
	}
	shown := v.state
	shown.Trail, shown.Moves = append([][2]int{}, shown.Trail...), append([]move{}, shown.Moves...)
	shown.Wants, shown.History, shown.Troubles, shown.Silent = v.policy.wants, v.history.periods(), v.troubles.list(), v.pulses.silent()
	v.screens.state.show(shown.Version, shown)
}
