package motor

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/nodes/motor/internal/drive"
)

const (
	// watchdogPeriod is by the wall clock, which goes on when /clock does not.
	watchdogPeriod = 250 * time.Millisecond
	// longestPause is how long simulated time may stand still with the wheels turning.
	longestPause = time.Second
)

// wheels is the base that the node drives itself. It answers commands as any other base does.
//
// Wherever it stops the robot, the zero goes out before anything is logged: a log can block.
type wheels struct {
	n       *node.Node
	motor   *motor
	config  drive.Config
	senses  *senses
	output  *output
	safety  *safety
	ticking *node.Timer // runs while armed

	controller *drive.Controller // nil until the first move after arming
	lastTick   time.Time         // by the wall clock
	fault      string            // that keeps the armed robot from moving

	command         *msgs.ActuatorCommand
	begun, answered bool
}

func newWheels(m *motor, holonomic bool) *wheels {
	n := m.n
	w := &wheels{n: n, motor: m, config: drive.DefaultConfig()}
	w.config.Holonomic = holonomic
	params.Numbers(n, &w.config, nil)
	n.Fail(params.Blame(n, w.config.Check()))

	w.safety = newSafety(n, m.watch, w.onArmed, w.onDisarmed)
	w.senses = newSenses(n, m.watch, w.tick)
	w.output = newOutput(n, m.watch)
	m.watch.Describe("motion", w.describe)

	w.ticking = n.Every(w.config.Period(), w.tick)
	w.ticking.Stop()
	n.EveryWall(watchdogPeriod, w.watchdog)
	n.OnStop(func() error {
		w.output.stop()
		return nil
	})
	return w
}

// onArmed opens a new run: the robot may have been moved, so what the agent last saw is void.
func (w *wheels) onArmed() {
	w.ticking.Reset(w.config.Period())
	w.motor.openRun()
}

// onDisarmed makes sure that the step under way is not learned.
func (w *wheels) onDisarmed() {
	w.output.stop()
	w.ticking.Stop()
	w.controller, w.fault = nil, ""
	if !w.answered {
		w.answer(msgs.ActuatorFeedbackInterrupted)
	} else {
		w.motor.openRun() // perception may still be looking at where the last move ended
	}
}

func (w *wheels) perform(command *msgs.ActuatorCommand) {
	switch {
	case command != w.command:
		w.command, w.begun, w.answered = command, false, false
		if command.Step == 0 && !w.safety.armed() {
			w.answer(msgs.ActuatorFeedbackDone) // so that the user can see what perception makes of the place
		}
	case w.answered:
		w.motor.proprioception.Publish(w.motor.performed)
	}
}

func (w *wheels) answer(result uint8) {
	w.answered = true
	w.motor.onFeedback(&msgs.ActuatorFeedback{Run: w.command.Run, Step: w.command.Step, Result: result})
}

var results = map[drive.Outcome]uint8{
	drive.Done:        msgs.ActuatorFeedbackDone,
	drive.Failed:      msgs.ActuatorFeedbackFailed,
	drive.Interrupted: msgs.ActuatorFeedbackInterrupted,
}

// tick sends one velocity. Nothing else sends any but zero.
func (w *wheels) tick() {
	if !w.safety.armed() {
		return
	}
	w.lastTick = time.Now()
	fault := w.senses.trouble()
	if fault == "" && !w.output.heard() {
		fault = "no base listens to the velocities"
	}
	if fault != "" {
		w.interrupt(fault)
		return
	}
	w.fault = ""
	velocity, outcome, err := w.step(w.senses.take())
	if err != nil {
		w.safety.disarm(err)
		return
	}
	w.output.send(velocity, w.senses.frame)
	if outcome != drive.Pending {
		w.answer(results[outcome])
	}
}

func (w *wheels) step(senses drive.Senses) (drive.Velocity, drive.Outcome, error) {
	if !w.begun {
		w.begun = true
		move, known := drive.Moves[w.command.Activity]
		switch {
		case w.command.Step == 0:
			w.controller = drive.New(w.config, senses.Pose)
		case known:
			w.controller.Begin(move)
		default:
			hint := suggest.Hint(w.command.Activity, slices.Collect(maps.Keys(drive.Moves)))
			return drive.Velocity{}, drive.Pending, fmt.Errorf("the wheels have no move %.40q%s", w.command.Activity, hint)
		}
	}
	return w.controller.Step(senses)
}

func (w *wheels) interrupt(fault string) {
	w.output.stop()
	if w.controller != nil {
		w.controller.Interrupt()
	}
	if fault != w.fault {
		w.fault = fault
		w.motor.watch.Publish()
	}
}

func (w *wheels) watchdog() {
	w.senses.lookForBumper()
	switch {
	case !w.safety.armed():
		w.output.repeatStop()
	case w.output.moving && time.Since(w.lastTick) > longestPause:
		w.output.stop()
		w.controller.Halt()
		w.n.LogEvery(time.Minute).Warn("the clock stands still, so the wheels are stopped")
	}
}

func (w *wheels) describe(s *protocol.Status) {
	switch {
	case w.fault != "":
		s.Fail("stopped: " + w.fault)
	case w.controller != nil && w.controller.Obstruction() != "":
		s.Fail("stopped: " + w.controller.Obstruction())
	}
	s.Value("moving", w.output.moving)
}
