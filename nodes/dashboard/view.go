package dashboard

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/recent"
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

	state    state
	status   *msgs.WorldStatus
	policy   *policy
	troubles *troubles
	history  history
	atlas    atlas
	cursor   protocol.Cursor // of the last experience
}

func newView(n *node.Node) *view {
	v := &view{n: n, screens: &screens{}}
	v.timer = n.AfterWall(framePeriod, v.draw)
	v.policy, v.troubles = newPolicy(n, v.refresh), newTroubles(n, v.refresh)
	// Versions start at the clock, so that a page can tell a new dashboard's from the old one's.
	v.state.Version = time.Now().UnixMicro()
	v.screens.world.show(0, nil)
	v.screens.cells.show(0, v.atlas.content())
	v.draw()

	node.Subscribe(n, protocol.World, protocol.Latched, v.onWorld)
	node.Subscribe(n, protocol.Grid, protocol.Latched, v.onGrid)
	node.Subscribe(n, protocol.MemoryInfo, protocol.Latched, func(info *msgs.MemoryInfo) {
		v.state.Objects = label.WithObjects(info.Activities)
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

func (v *view) onWorld(world *msgs.World) {
	v.state.Version++
	v.state.WorldVersion = v.state.Version
	v.screens.world.show(v.state.WorldVersion, message{world})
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
		v.state.Trail = nil
		v.history.clear()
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
	v.state.Situation = message{situation}
	v.refresh()
}

func (v *view) onChoice(choice *msgs.Choice) {
	v.state.Choice = message{choice}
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
	shown.Wants, shown.History, shown.Troubles = v.policy.wants, v.history.periods(), v.troubles.list()
	v.screens.state.show(shown.Version, shown)
}
