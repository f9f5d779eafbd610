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
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// Node is the gridworld node.
var Node = node.Definition{Name: "gridworld", Summary: "Simulates a robot in a grid world.", Setup: setup}

type simulator struct {
	n          *node.Node
	watch      *protocol.Watch
	feedback   *node.Publisher[*msgs.ActuatorFeedback]
	detections *node.Publisher[*msgs.Detections]
	commands   *node.Subscription

	world      *gridworld.World
	moves      []string
	lastStep   uint64 // 0 if there is none
	pauseAtEnd bool
	pace       *pace
	display    *display
	truth      *truth
	scoreboard *scoreboard

	awaitsRecorder bool

	cursor       protocol.Cursor       // of the last command that was carried out
	held         *msgs.ActuatorCommand // the next, until the pace allows it
	lastFeedback *msgs.ActuatorFeedback
	lastSeen     *msgs.Detections
}

func setup(n *node.Node) error {
	worldName := node.Declare(n, node.Param[string]{
		Name: "world", Default: "paper", Description: "A world file, or the name of one that ships",
	})
	steps := node.Declare(n, node.Param[int]{
		Name: "steps", Default: -1, Range: node.AtLeast(-1), Description: "Steps to run; 0 never ends, and -1 takes the world's own number",
	})
	seed, wants := params.Seed(n), params.Wants(n)
	scenario, err := loadWorld(n, worldName)
	if err != nil {
		return err
	}
	declareChance(n, "slip", &scenario.Slip, "Chance that a move goes in the direction of a neighbouring move")
	declareChance(n, "miss", &scenario.Miss, "Chance that the sensors miss a feature")
	declareChance(n, "false", &scenario.False, "Chance that the sensors report a feature that is absent, for each label")
	s := &simulator{n: n, watch: protocol.NewWatch(n), world: scenario.New(seed), lastStep: scenario.Steps}
	if steps >= 0 {
		s.lastStep = uint64(steps)
	}
	s.pauseAtEnd = node.Declare(n, node.Param[bool]{
		Name: "pause_at_end", Description: "Whether to pause after the last step instead of ending; resumed, the run has no end",
	})
	s.moves, s.pace, s.display, s.truth = s.world.Moves(), newPace(n, s.onPace), newDisplay(n, s.world, wants), newTruth(s, scenario)
	s.scoreboard = newScoreboard(n, scenario.Name, s.world, wants)
	s.feedback = node.Advertise[*msgs.ActuatorFeedback](n, protocol.ActuatorFeedback, protocol.Sending)
	s.detections = node.Advertise[*msgs.Detections](n, protocol.Detections, protocol.Sending)
	s.commands = node.Subscribe(n, protocol.ActuatorCommand, protocol.Receiving, s.onCommand)
	s.watch.Await(s.commands, 0)
	s.awaitRecorder()
	node.Serve(n, protocol.ApplyChange, s.onApplyChange)
	return nil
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

func loadWorld(n *node.Node, name string) (*gridworld.Scenario, error) {
	const folder, suffix = "config/worlds", ".yaml"
	shipped, path := userfile.Names(folder, suffix), name
	if slices.Contains(shipped, name) {
		path = userfile.Builtin + "/" + folder + "/" + name + suffix
	}
	if _, err := userfile.ReadFile(path); errors.Is(err, fs.ErrNotExist) {
		return nil, n.Blame("world", fmt.Errorf("%q is neither a file nor a world that ships%s", name, suggest.Hint(name, shipped)))
	}
	return gridworld.Load(path, userfile.ReadFile)
}

func (s *simulator) onCommand(c *msgs.ActuatorCommand) {
	tick := protocol.Tick{Run: c.Run, Step: c.Step}
	switch reason := s.cursor.Check(tick); {
	case reason == protocol.Duplicate:
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, reason)
		s.feedback.Publish(s.lastFeedback)
		s.detections.Publish(s.lastSeen)
	case tick.Run != 0 && tick.Run != s.cursor.Run && (reason != "" || tick.Step > 0):
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, protocol.Stale)
		s.feedback.Publish(&msgs.ActuatorFeedback{Header: s.header(), Run: c.Run, Step: c.Step, Result: msgs.ActuatorFeedbackUnknownRun})
	case reason != "":
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, reason)
	case s.awaitsRecorder: // the motor node will ask again
	case tick.Step == 0:
		s.held = nil
		s.answer(tick, msgs.ActuatorFeedbackDone)
	case tick != s.cursor.Next():
		protocol.Drop(s.n, protocol.ActuatorCommand, tick, protocol.Malformed(errors.New("the step before it is not done")))
	case s.held == nil: // otherwise it is a repeat of the one that is held
		s.hold(c)
	}
}

func (s *simulator) hold(c *msgs.ActuatorCommand) {
	// This command shows that the step before it has been learned.
	ended := s.lastStep > 0 && s.world.Steps() >= s.lastStep
	if ended && s.pauseAtEnd {
		s.n.Log().Info("paused after the last step: resume to go on, or press Ctrl-C for the summary")
		s.lastStep, s.pace.paused, ended = 0, true, false
		s.truth.refresh()
	}
	switch {
	case ended:
		s.n.Finish()
	case !slices.Contains(s.moves, c.Activity):
		s.n.Fail(fmt.Errorf("the agent tried %.40q, but this world's moves are %q: give semantic_memory those as its activities", c.Activity, s.moves))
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
	if s.held == nil || !s.pace.take() {
		return
	}
	tick, activity := s.cursor.Next(), s.held.Activity
	s.held = nil
	failed, err := s.world.Move(activity)
	s.n.Fail(err)
	result := msgs.ActuatorFeedbackDone
	if failed {
		result = msgs.ActuatorFeedbackFailed
	}
	s.answer(tick, result)
	s.scoreboard.onMove(tick, failed)
	s.display.refresh()
	s.n.Progress(int(s.world.Steps()), int(s.lastStep))
}

func (s *simulator) answer(tick protocol.Tick, result uint8) {
	s.cursor.Advance(tick)
	header := s.header()
	s.lastFeedback = &msgs.ActuatorFeedback{Header: header, Run: tick.Run, Step: tick.Step, Result: result}
	s.lastSeen = &msgs.Detections{Header: header, Run: tick.Run, Step: tick.Step, Labels: slices.Clone(s.world.Sense())}
	s.feedback.Publish(s.lastFeedback)
	s.detections.Publish(s.lastSeen)
	s.truth.refresh()
	s.watch.Await(s.commands, tick.Step+1)
}

func (s *simulator) header() msgs.Header { return msgs.Header{Stamp: s.n.Stamp()} }

func (s *simulator) onApplyChange(request *msgs.ApplyChangeRequest) *msgs.ApplyChangeResponse {
	if err := s.world.Apply(request.Name); err != nil {
		return &msgs.ApplyChangeResponse{Message: err.Error()}
	}
	s.display.refresh()
	s.truth.refresh()
	return &msgs.ApplyChangeResponse{Success: true}
}
