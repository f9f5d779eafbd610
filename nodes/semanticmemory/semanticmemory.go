// Package semanticmemory is the node that learns each step, and predicts from where it ended.
// It also runs the planner for the decision node.
package semanticmemory

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Node is the semantic_memory node.
var Node = node.Definition{Name: "semantic_memory", Summary: "Learns concepts and laws, and predicts with them.", Setup: setup}

type semanticMemory struct {
	n              *node.Node
	watch          *protocol.Watch
	situations     *node.Publisher[*msgs.Situation]
	experiences    *node.Publisher[*msgs.Experience]
	features       *node.Subscription
	proprioception *node.Subscription

	seed       uint64
	learning   bool
	memory     *snnagent.Memory
	activities activities
	store      store
	grid       *gridKeeper
	recent     recent
	history    history
	overflow   string                 // that the diagnostics have told of
	onSpikes   func([]snnagent.Spike) // nil unless they are written
	chooser    protocol.Chooser

	// The two halves of a step wait here for each other.
	seen      waiting[*msgs.FeatureSet]
	performed waiting[*msgs.MotorActivity]

	cursor    protocol.Cursor
	situation *msgs.Situation // at the cursor
	// unbroken means that the step before was learned, so that the next follows on it.
	unbroken bool

	// working space
	predictions []snnagent.Prediction
	outlook     []snnagent.Imagined
}

// declare takes all of the node's parameters.
func declare(n *node.Node) (*semanticMemory, error) {
	s := &semanticMemory{n: n, seed: params.Seed(n)}
	s.learning = node.Declare(n, node.Param[bool]{
		Name: "learning", Default: true, Description: "Whether steps are learned; if not, the memory only predicts",
		OnChange: s.setLearning,
	})
	return s, s.setUpMemory(params.Memory(n, snnagent.DefaultConfig()))
}

func setup(n *node.Node) error {
	s, err := declare(n)
	if err != nil {
		return err
	}
	s.watch = protocol.NewWatch(n)
	s.grid = newGridKeeper(s) // first, for protocol.HasFullMemoryNode
	protocol.ServeChoose(n, s.onChoose)
	protocol.ServeDocument(n, protocol.Origins, func() ([]byte, error) { return protocol.EncodeOrigins(s.memory) })
	s.situations = node.Advertise[*msgs.Situation](n, protocol.Situation, protocol.Sending)
	s.experiences = node.Advertise[*msgs.Experience](n, protocol.Experience, protocol.Archiving)
	s.features = node.Subscribe(n, protocol.Features, protocol.Receiving, s.onFeatures)
	s.proprioception = node.Subscribe(n, protocol.Proprioception, protocol.Receiving, s.onProprioception)
	s.watch.Await(s.proprioception, 0)
	s.watch.Describe("memory", s.describe)
	s.serve()
	n.OnStop(func() error {
		n.Report(summarise(s.memory, s.history.steps))
		return nil
	})
	return nil
}

func (s *semanticMemory) use(memory *snnagent.Memory) {
	s.memory, s.activities = memory, newActivities(memory.Config())
	s.chooser = protocol.Chooser{} // its plan was made with the other memory
}

func (s *semanticMemory) onFeatures(f *msgs.FeatureSet) {
	tick := protocol.Tick{Run: f.Run, Step: f.Step}
	if reason := s.refusal(tick, s.memory.Check(f.Features), s.seen.has(tick)); reason != "" {
		protocol.Drop(s.n, protocol.Features, tick, reason)
		return
	}
	s.seen.add(tick, f)
	s.pair(tick, s.proprioception)
}

func (s *semanticMemory) onProprioception(p *msgs.MotorActivity) {
	tick := protocol.Tick{Run: p.Run, Step: p.Step}
	if reason := s.refusal(tick, s.checkPerformed(p), s.performed.has(tick)); reason != "" {
		protocol.Drop(s.n, protocol.Proprioception, tick, reason)
		// A repeat comes by both topics. Answering one keeps it from multiplying.
		if reason == protocol.Duplicate && tick == s.cursor.Tick {
			s.situations.Publish(s.situation)
		}
		return
	}
	s.performed.add(tick, p)
	s.pair(tick, s.features)
}

func (s *semanticMemory) refusal(tick protocol.Tick, malformed error, waiting bool) protocol.Reason {
	if malformed != nil {
		return protocol.Malformed(malformed)
	}
	reason := s.cursor.Check(tick)
	if reason == "" && waiting {
		return protocol.Duplicate
	}
	return reason
}

func (s *semanticMemory) checkPerformed(p *msgs.MotorActivity) error {
	switch {
	case p.Result > msgs.MotorActivityInterrupted:
		return fmt.Errorf("there is no result %d", p.Result)
	case p.Step == 0:
		return nil
	case len(p.Features) == 0:
		return errors.New("it names no activity")
	case s.activities.takeObjects: // only the memory can tell what is wrong with the arguments
		_, err := s.memory.Predict(nil, p.Features[0])
		return err
	case s.activities.motorFeatures(p.Features[0]) == nil:
		return fmt.Errorf("%.40q is not among the activities", p.Features[0])
	}
	return nil
}

// pair finishes a step if both its halves are there, or else awaits the other.
func (s *semanticMemory) pair(tick protocol.Tick, other *node.Subscription) {
	seen, performed := s.seen.get(tick), s.performed.get(tick)
	if seen == nil || performed == nil {
		s.watch.Await(other, tick.Step)
		return
	}
	header := msgs.Header{Stamp: s.n.Stamp()}
	follows := tick == s.cursor.Next() && performed.Result != msgs.MotorActivityInterrupted
	switch {
	case follows:
		s.learn(header, performed, seen.Features)
	case tick == s.cursor.Next():
		s.chooser.BeginEpisode()
	case tick.Step > 0:
		s.n.Log().Info("this step is not learned, as the one before it was not seen", "run", tick.Run, "step", tick.Step)
	}
	s.cursor.Advance(tick)
	s.unbroken = follows && s.learning

	s.situation = &msgs.Situation{Header: header, Run: tick.Run, Step: tick.Step, Features: seen.Features, Predictions: s.announce(seen.Features)}
	s.situations.Publish(s.situation)
	s.watch.Await(s.proprioception, tick.Step+1)
}

// mostAnnounced bounds the atoms in the predictions of one message on the topic situation, which keeps a history.
// With objects each prediction repeats most of the situation, and the decision node needs none.
const mostAnnounced = 1 << 12

// announce predicts for that topic.
func (s *semanticMemory) announce(situation []string) []msgs.Prediction {
	tooMany := func(predictions int) bool {
		return s.activities.takeObjects && predictions*len(situation) > mostAnnounced
	}
	if tooMany(len(s.activities.declared)) {
		return nil
	}
	var err error
	s.predictions, err = s.memory.PredictAll(situation, s.predictions)
	if s.n.Fail(err); tooMany(len(s.predictions)) {
		return nil
	}
	return s.activities.messages(s.predictions...)
}

// expected returns what the memory makes of an activity in the last situation.
func (s *semanticMemory) expected(activity string) msgs.Prediction {
	announced := s.situation.Predictions
	if i := slices.IndexFunc(announced, func(p msgs.Prediction) bool { return p.MotorFeatures[0] == activity }); i >= 0 {
		return announced[i]
	}
	prediction, err := s.memory.Predict(s.situation.Features, activity)
	s.n.Fail(err)
	return s.activities.messages(prediction)[0]
}

func (s *semanticMemory) learn(header msgs.Header, performed *msgs.MotorActivity, after []string) {
	e := snnagent.Experience{
		Before: s.situation.Features, Activity: performed.Features[0],
		Failed: performed.Result == msgs.MotorActivityFailed, After: after,
	}
	prediction := s.expected(e.Activity)
	if s.learning {
		if !s.unbroken {
			s.memory.BeginEpisode()
		}
		s.n.Fail(s.memory.Learn(e))
		s.store.unsaved = true
	}
	experience := &msgs.Experience{
		Header: header, Run: performed.Run, Step: performed.Step,
		Before: e.Before, Activity: e.Activity, Failed: e.Failed, After: e.After,
		Prediction: prediction, Learned: s.learning,
	}
	s.recent.add(experience)
	if !s.activities.takeObjects { // such laws keep their own counts
		s.history.add(e)
	}
	s.experiences.Publish(experience)
}
