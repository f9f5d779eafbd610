// Package gridworld is the node that stands in for a robot's base and detectors.
package gridworld

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/gridworld/internal/house"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// Node is the gridworld node.
var Node = node.Definition{Name: "gridworld", Summary: "Simulates a robot in a grid world or a house.", Setup: setup}

type simulator struct {
	n          *node.Node
	watch      *protocol.Watch
	feedback   *node.Publisher[*msgs.ActuatorFeedback]
	detections *node.Publisher[*msgs.Detections]
	commands   *node.Subscription

	stage      stage
	lastStep   uint64 // 0 if there is none
	endless    bool   // even when the stage's story is over
	pauseAtEnd bool
	pace       *pace
	truth      *truth

	awaitsRecorder bool

	cursor protocol.Cursor       // of the last command that was carried out
	held   *msgs.ActuatorCommand // the next, until it is answered
	// waitsAt is the last step for which the agent has chosen to wait.
	waitsAt      protocol.Tick
	underWay     bool // the pace has allowed the one that is held
	lastFeedback *msgs.ActuatorFeedback
	lastSeen     *msgs.Detections
}

// stage is a kind of world, with what the node shows and scores of it.
type stage interface {
	// Steps counts those of all runs.
	Steps() uint64
	// Sense returns what the sensors report, which is valid until the next call.
	Sense() []string
	// Apply makes a change happen now.
	Apply(name string) error
	// check says why an activity is none of this world's.
	check(activity string) error
	// perform calls done once, with a result of [msgs.ActuatorFeedback].
	perform(tick protocol.Tick, activity string, done func(result uint8))
	// attend is for an agent that waits, and so asks for no step.
	attend(next protocol.Tick)
	// over tells whether the story has ended before its last step.
	over() bool
	// layout describes the world, if it has changed since the last call.
	layout() *msgs.World
	position() (x, y int)
}

func setup(n *node.Node) error {
	worldName := node.Declare(n, node.Param[string]{
		Name: "world", Default: "paper", Description: "A world file, or the name of one that ships",
	})
	steps := node.Declare(n, node.Param[int]{
		Name: "steps", Default: -1, Range: node.AtLeast(-1), Description: "Steps to run; 0 never ends, and -1 takes the world's own number",
	})
	s := &simulator{n: n, watch: protocol.NewWatch(n)}
	if err := s.setUpStage(worldName); err != nil {
		return err
	}
	if steps >= 0 {
		s.lastStep = uint64(steps)
	}
	s.endless = steps == 0
	s.pauseAtEnd = node.Declare(n, node.Param[bool]{
		Name: "pause_at_end", Description: "Whether to pause after the last step instead of ending; resumed, the run has no end",
	})
	s.pace, s.truth = newPace(n, s.onPace), newTruth(s)
	s.feedback = node.Advertise[*msgs.ActuatorFeedback](n, protocol.ActuatorFeedback, protocol.Sending)
	s.detections = node.Advertise[*msgs.Detections](n, protocol.Detections, protocol.Sending)
	s.commands = node.Subscribe(n, protocol.ActuatorCommand, protocol.Receiving, s.onCommand)
	s.watch.Await(s.commands, 0)
	node.Subscribe(n, protocol.Choice, protocol.Receiving, s.onChoice)
	s.awaitRecorder()
	node.Serve(n, protocol.ApplyChange, s.onApplyChange)
	return nil
}

func (s *simulator) setUpStage(worldName string) error {
	n := s.n
	seed, wants := params.Seed(n), params.Wants(n)
	chores := node.Declare(n, node.Param[bool]{
		Name: "chores", Default: true, Description: "Whether a house gives the agent its chores as goals, and ends the run after the last",
	})
	path, data, err := readWorld(n, worldName)
	if err != nil {
		return err
	}
	if house.Describes(data) {
		h, err := house.Load(path, data)
		if err != nil {
			return err
		}
		declareFaults(n, &h.Slip, &h.Miss, &h.False)
		if h.Seed = seed; !chores {
			h.Chores = nil
		}
		s.stage, s.lastStep = newHousehold(n, h), h.Steps
		return nil
	}
	scenario, err := gridworld.Load(path, userfile.ReadFile)
	if err != nil {
		return err
	}
	declareFaults(n, &scenario.Slip, &scenario.Miss, &scenario.False)
	s.stage, s.lastStep = newFloor(n, scenario, seed, wants), scenario.Steps
	return nil
}

func declareFaults(n *node.Node, slip, miss, falsehood *float64) {
	declareChance(n, "slip", slip, "Chance that a move goes in the direction of a neighbouring move, or in a house that it fails")
	declareChance(n, "miss", miss, "Chance that the sensors miss a feature")
	declareChance(n, "false", falsehood, "Chance that the sensors report a feature that is absent, for each label")
}

// declareChance declares a parameter that replaces a chance of the world file.
func declareChance(n *node.Node, name string, chance *float64, description string) {
	const worldsOwn = -1
	given := node.Declare(n, node.Param[float64]{
		Name: name, Default: worldsOwn, Description: description + ", from 0 to 1; -1 takes the world's own",
		Check: func(value float64) error {
			if value != worldsOwn && (value < 0 || value > 1) {
				return fmt.Errorf("must be a chance from 0 to 1, not %v", value)
			}
			return nil
		},
	})
	if given != worldsOwn {
		*chance = given
	}
}

func readWorld(n *node.Node, name string) (path string, data []byte, err error) {
	const folder, suffix = "config/worlds", ".yaml"
	shipped, path := userfile.Names(folder, suffix), name
	if slices.Contains(shipped, name) {
		path = userfile.Builtin + "/" + folder + "/" + name + suffix
	}
	if data, err = userfile.ReadFile(path); errors.Is(err, fs.ErrNotExist) {
		err = n.Blame("world", fmt.Errorf("%q is neither a file nor a world that ships%s", name, suggest.Hint(name, shipped)))
	}
	return path, data, err
}

func (s *simulator) onCommand(c *msgs.ActuatorCommand) {
	tick := protocol.Tick{Run: c.Run, Step: c.Step}
	switch reason := s.cursor.Check(tick); {
	case reason == protocol.Duplicate:
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, reason)
		s.feedback.Publish(s.lastFeedback)
		s.detections.Publish(s.lastSeen)
		s.attend()
	case tick.Run != 0 && tick.Run != s.cursor.Run && (reason != "" || tick.Step > 0):
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, protocol.Stale)
		s.feedback.Publish(&msgs.ActuatorFeedback{Header: s.header(), Run: c.Run, Step: c.Step, Result: msgs.ActuatorFeedbackUnknownRun})
	case reason != "":
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, reason)
	case s.awaitsRecorder: // the motor node will ask again
	case tick.Step == 0:
		s.answer(tick, msgs.ActuatorFeedbackDone)
	case tick != s.cursor.Next():
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, protocol.Malformed(errors.New("the step before it is not done")))
	case s.held == nil: // otherwise it is a repeat of the one that is held
		s.hold(c)
	}
}

func (s *simulator) onChoice(c *msgs.Choice) {
	if c.Mode == string(snnagent.Waiting) {
		s.waitsAt = protocol.Tick{Run: c.Run, Step: c.Step}
		s.attend()
	}
}

// attend keeps the story going while the agent waits.
func (s *simulator) attend() {
	switch {
	case s.waitsAt != s.cursor.Next() || s.held != nil:
	case s.hasEnded():
		s.n.Finish()
	default:
		s.stage.attend(s.waitsAt)
	}
}

// hasEnded is asked once the agent has chosen, which shows that the step before has been learned. It may pause instead.
func (s *simulator) hasEnded() bool {
	ended := !s.endless && (s.lastStep > 0 && s.stage.Steps() >= s.lastStep || s.stage.over())
	if ended && s.pauseAtEnd {
		s.n.Log().Info("paused after the last step: resume to go on, or press Ctrl-C for the summary")
		s.lastStep, s.endless, s.pace.paused, ended = s.stage.Steps(), true, true, false
		s.truth.refresh()
	}
	return ended
}

func (s *simulator) hold(c *msgs.ActuatorCommand) {
	switch err := s.stage.check(c.Activity); {
	case s.hasEnded():
		s.n.Finish()
	case err != nil:
		s.n.Fail(err)
	default:
		s.held = c
		s.watch.Await(nil, c.Step)
		s.moveIfDue()
	}
}

func (s *simulator) onPace() {
	before := s.cursor.Tick
	s.moveIfDue()
	if s.cursor.Tick == before {
		s.truth.refresh() // which a move does too
	}
}

func (s *simulator) moveIfDue() {
	if s.held == nil || s.underWay || !s.pace.take() {
		return
	}
	s.underWay = true
	tick, command := s.cursor.Next(), s.held
	s.stage.perform(tick, command.Activity, func(result uint8) {
		if s.held == command { // or a new run has opened meanwhile
			s.answer(tick, result)
			s.reportProgress()
		}
	})
}

func (s *simulator) reportProgress() {
	total := s.lastStep
	if s.endless {
		total = 0
	}
	s.n.Progress(int(s.stage.Steps()), int(total))
}

func (s *simulator) answer(tick protocol.Tick, result uint8) {
	s.held, s.underWay = nil, false
	s.cursor.Advance(tick)
	header := s.header()
	s.lastFeedback = &msgs.ActuatorFeedback{Header: header, Run: tick.Run, Step: tick.Step, Result: result}
	s.lastSeen = &msgs.Detections{Header: header, Run: tick.Run, Step: tick.Step, Labels: slices.Clone(s.stage.Sense())}
	s.feedback.Publish(s.lastFeedback)
	s.detections.Publish(s.lastSeen)
	s.truth.refresh()
	s.watch.Await(s.commands, tick.Step+1)
}

func resultOf(failed bool) uint8 {
	if failed {
		return msgs.ActuatorFeedbackFailed
	}
	return msgs.ActuatorFeedbackDone
}

func (s *simulator) header() msgs.Header { return msgs.Header{Stamp: s.n.Stamp()} }

func (s *simulator) onApplyChange(request *msgs.ApplyChangeRequest) *msgs.ApplyChangeResponse {
	if err := s.stage.Apply(request.Name); err != nil {
		return &msgs.ApplyChangeResponse{Message: err.Error()}
	}
	s.truth.refresh()
	return &msgs.ApplyChangeResponse{Success: true}
}
