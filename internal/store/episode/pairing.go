package episode

import (
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// A recorder that catches up writes a backlog topic by topic, so one can be
// thousands of steps ahead of the other. These bound the wait, and the memory.
const (
	maxWaitingMoves = 1 << 13
	maxViews        = 4 * maxWaitingMoves
)

// pairing joins each move with the features before and after it.
type pairing struct {
	viewTopic, moveTopic string
	emit                 func(step)

	views     map[protocol.Tick][]string
	viewOrder []protocol.Tick
	moves     []msgs.MotorActivity
}

func newPairing(viewTopic, moveTopic string, emit func(step)) *pairing {
	return &pairing{viewTopic: viewTopic, moveTopic: moveTopic, emit: emit, views: map[protocol.Tick][]string{}}
}

func (p *pairing) finish() { p.emitMoves(0) }

func (p *pairing) take(message bag.Message) (err error) {
	var view msgs.FeatureSet
	var move msgs.MotorActivity
	switch topic := message.Topic; {
	case topic.Name == p.viewTopic && topic.Type == view.ROSType():
		err = cdr.Unmarshal(message.Data, &view)
		if err == nil {
			p.addView(protocol.Tick{Run: view.Run, Step: view.Step}, view.Features)
		}
	case topic.Name == p.moveTopic && topic.Type == move.ROSType():
		err = cdr.Unmarshal(message.Data, &move)
		if err == nil && isLearnable(move) {
			p.moves = append(p.moves, move)
		}
	}
	p.emitMoves(maxWaitingMoves)
	return err
}

func isLearnable(move msgs.MotorActivity) bool {
	return move.Step > 0 && len(move.Features) > 0 &&
		(move.Result == msgs.MotorActivityDone || move.Result == msgs.MotorActivityFailed)
}

// addView keeps the first of repeated views, as the memory does.
func (p *pairing) addView(at protocol.Tick, features []string) {
	if _, repeated := p.views[at]; repeated {
		return
	}
	p.views[at], p.viewOrder = features, append(p.viewOrder, at)
	if len(p.viewOrder) > maxViews {
		delete(p.views, p.viewOrder[0])
		p.viewOrder = p.viewOrder[1:]
	}
}

// emitMoves hands the moves over in order. It gives up on one that lacks a view
// only while more than mayWait are waiting.
func (p *pairing) emitMoves(mayWait int) {
	for ; len(p.moves) > 0; p.moves = p.moves[1:] {
		move := &p.moves[0]
		at := protocol.Tick{Run: move.Run, Step: move.Step}
		before, hasBefore := p.views[protocol.Tick{Run: at.Run, Step: at.Step - 1}]
		after, hasAfter := p.views[at]
		if hasBefore && hasAfter {
			failed := move.Result == msgs.MotorActivityFailed
			p.emit(step{at, snnagent.Experience{Before: before, Activity: move.Features[0], Failed: failed, After: after}, true})
		} else if len(p.moves) <= mayWait {
			return
		}
	}
}
