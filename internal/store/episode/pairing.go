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

// pairing is the source that joins each move with the features before and after it.
type pairing struct {
	viewTopic, moveTopic       string
	viewSequence, moveSequence sequence
	taught                     sequence

	views     map[position]*view
	viewOrder []position
	moves     []move
	// viewCameLast says that a view has come since the latest move.
	viewCameLast bool
}

// view is the features of one step.
type view struct {
	topic    *bag.Topic
	features []string
	used     bool
}

type move struct {
	topic    *bag.Topic
	at       position
	activity string
	failed   bool
}

func (p *pairing) Reads(topic, messageType string) bool {
	return topic == p.viewTopic && messageType == new(msgs.FeatureSet).ROSType() ||
		topic == p.moveTopic && messageType == new(msgs.MotorActivity).ROSType()
}

func (p *pairing) Take(l *Lesson, message bag.Message) {
	if message.Topic.Type == new(msgs.FeatureSet).ROSType() {
		p.takeView(l, message)
	} else {
		p.takeMove(l, message)
	}
	p.teachMoves(l, maxWaitingMoves)
	p.dropViews(l, maxViews)
}

func (p *pairing) Finish(l *Lesson) {
	p.teachMoves(l, 0)
	p.dropViews(l, 0)
}

// takeView keeps the first of repeated views, as the memory does.
func (p *pairing) takeView(l *Lesson, message bag.Message) {
	var m msgs.FeatureSet
	if cdr.Unmarshal(message.Data, &m) != nil {
		l.Malformed(message.Topic)
		return
	}
	tick := protocol.Tick{Run: m.Run, Step: m.Step}
	if p.viewSequence.repeats(encoded(&m)) || p.viewSequence.isLatest(tick) {
		l.LeaveOut(message.Topic, repeated)
		return
	}
	at, _, _ := p.viewSequence.advance(tick)
	if p.views[at] != nil { // its run was forgotten, and has come back
		l.LeaveOut(message.Topic, repeated)
		return
	}
	p.views[at] = &view{topic: message.Topic, features: m.Features}
	p.viewOrder = append(p.viewOrder, at)
	p.viewCameLast = true
}

func (p *pairing) takeMove(l *Lesson, message bag.Message) {
	var m msgs.MotorActivity
	err := cdr.Unmarshal(message.Data, &m)
	if err != nil || m.Result > msgs.MotorActivityInterrupted || m.Step > 0 && len(m.Features) == 0 {
		l.Malformed(message.Topic)
		return
	}
	tick := protocol.Tick{Run: m.Run, Step: m.Step}
	if p.moveSequence.repeats(encoded(&m)) || p.moveSequence.isLatest(tick) {
		l.LeaveOut(message.Topic, repeated)
		return
	}
	at, _, _ := p.moveSequence.advance(tick)
	at = p.align(at)
	switch {
	case m.Step == 0: // it opens a run
		l.Use(message.Topic)
	case m.Result == msgs.MotorActivityInterrupted:
		l.LeaveOut(message.Topic, "interrupted")
	default:
		p.moves = append(p.moves, move{message.Topic, at, m.Features[0], m.Result == msgs.MotorActivityFailed})
	}
}

// align mends the count of episodes of a topic that has missed one. A move belongs
// to the episode of the view that it starts from, if that came just before it.
func (p *pairing) align(move position) position {
	if !p.viewCameLast {
		return move
	}
	p.viewCameLast = false
	start := &p.viewOrder[len(p.viewOrder)-1]
	switch {
	case start.Next() != move.Tick:
	case start.episode > move.episode:
		move.episode = start.episode
		p.moveSequence.latest[move.Run] = move
	case start.episode < move.episode:
		moved := p.views[*start]
		delete(p.views, *start)
		start.episode = move.episode
		p.views[*start], p.viewSequence.latest[move.Run] = moved, *start
	}
	return move
}

// teachMoves teaches the moves in order. It gives up on one that lacks a view
// only while more than mayWait are waiting.
func (p *pairing) teachMoves(l *Lesson, mayWait int) {
	for ; len(p.moves) > 0; p.moves = p.moves[1:] {
		m := p.moves[0]
		start := m.at
		start.Step--
		switch before, after := p.views[start], p.views[m.at]; {
		case before != nil && after != nil:
			before.used, after.used = true, true
			l.Use(m.topic)
			p.taught.count(l, m.at.Tick)
			experience := snnagent.Experience{Before: before.features, Activity: m.activity, Failed: m.failed, After: after.features}
			l.Teach(Step{Experience: experience, Name: m.at.Tick})
		case len(p.moves) <= mayWait:
			return
		default:
			l.LeaveOut(m.topic, "no features before or after it")
			l.SkipMove("had no features")
		}
	}
}

// dropViews forgets all but the latest views.
func (p *pairing) dropViews(l *Lesson, keep int) {
	for ; len(p.viewOrder) > keep; p.viewOrder = p.viewOrder[1:] {
		oldest := p.views[p.viewOrder[0]]
		delete(p.views, p.viewOrder[0])
		if oldest.used {
			l.Use(oldest.topic)
		} else {
			l.LeaveOut(oldest.topic, "no move to learn before or after it")
		}
	}
}
