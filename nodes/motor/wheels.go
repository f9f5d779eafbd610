package motor

import (
	"cmp"
	"errors"
	"fmt"
	"time"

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

// wheelParams is what only a base that is sent velocities has use for.
type wheelParams struct {
	drive       drive.Config
	cmdVel      outputParams
	bumperTopic string
	lookAround  bool
}

// declareWheels only declares, so that another base can accept the same parameter file.
func declareWheels(n *node.Node, site *site) wheelParams {
	p := wheelParams{drive: drive.DefaultConfig(site.floor.layout.CellSize, site.floor.radius), cmdVel: declareOutput(n), bumperTopic: declareBumper(n)}
	params.Numbers(n, &p.drive, nil)
	n.Fail(params.Blame(n, p.drive.Check()))
	p.lookAround = node.Declare(n, node.Param[bool]{
		Name: "look_around", Description: "Turn a full circle on first entering a cell, for a camera or a laser that does not see all round",
	})
	return p
}

// wheels is the base that the node drives itself.
//
// Wherever it stops the robot, the zero goes out before anything is logged: a log can block.
type wheels struct {
	wheelParams
	n       *node.Node
	watch   *protocol.Watch
	safety  *safety
	site    *site
	bumper  *bumper
	output  *output
	ticking *node.Timer

	active     bool              // from begin until halt or yield
	controller *drive.Controller // nil until the first tick that finds the robot
	lastTick   time.Time         // by the wall clock
	fault      string            // that keeps the armed robot from moving

	target         target
	done           func(result uint8)
	begun, visited bool
}

func newWheels(n *node.Node, watch *protocol.Watch, safety *safety, holonomic bool) *wheels {
	w := &wheels{n: n, watch: watch, safety: safety, site: newSite(n, watch, safety)}
	w.wheelParams = declareWheels(n, w.site)
	w.drive.Holonomic = holonomic
	w.bumper = newBumper(n, watch, w.bumperTopic, w.tick)
	w.output = newOutput(n, watch, w.cmdVel)
	watch.Describe("motion", w.describe)

	w.ticking = n.Every(w.drive.Period(), w.tick)
	w.ticking.Stop()
	n.EveryWall(watchdogPeriod, w.watchdog)
	n.OnStop(func() error {
		w.output.stopForGood()
		return nil
	})
	return w
}

func (w *wheels) begin(to target, done func(result uint8)) {
	w.target, w.done, w.begun, w.visited = to, done, false, false
	if !w.active {
		w.active = true
		w.ticking.Reset(w.drive.Period())
	}
}

func (w *wheels) halt() {
	w.output.stop()
	w.deactivate()
}

func (w *wheels) yield() {
	w.output.fallSilent()
	w.deactivate()
}

func (w *wheels) deactivate() {
	w.ticking.Stop()
	w.active, w.controller, w.fault = false, nil, ""
}

var results = map[drive.Outcome]uint8{
	drive.Done:        msgs.ActuatorFeedbackDone,
	drive.Failed:      msgs.ActuatorFeedbackFailed,
	drive.Interrupted: msgs.ActuatorFeedbackInterrupted,
}

// tick sends one velocity. Nothing else sends any but zero.
func (w *wheels) tick() {
	if !w.active {
		return
	}
	w.lastTick = time.Now()
	if w.stoppedByFault() {
		return
	}
	senses := w.site.sense()
	senses.Pressed, senses.Bumped = w.bumper.take()
	velocity, outcome, err := w.step(senses)
	if errors.Is(err, drive.ErrHeld) && w.site.senses.skew() != "" {
		err = fmt.Errorf("%w The likely cause is that %s", err, w.site.senses.skew())
	}
	if err != nil {
		w.safety.disarm(err)
		return
	}
	w.output.send(velocity, w.site.senses.baseFrame)
	if cells, slipped := w.controller.TakeSlip(); slipped {
		w.site.floor.slip(cells)
	}
	if outcome != drive.Pending {
		w.end(outcome)
	}
}

// stoppedByFault stops the wheels if they must not turn. A sense that is lost voids
// the move. After one that was only late, the move goes on.
func (w *wheels) stoppedByFault() bool {
	lost := cmp.Or(w.site.senses.lost(), w.bumper.trouble(), w.output.trouble())
	fault := cmp.Or(lost, w.site.trouble(), w.site.senses.laser.doubt())
	if fault != "" {
		w.output.stop()
	}
	switch {
	case w.controller == nil:
	case lost != "":
		w.controller.Interrupt()
	case fault != "":
		w.controller.Halt()
	}
	changed := fault != w.fault
	w.fault = fault
	if changed && fault != "" {
		w.watch.Publish()
	}
	return fault != ""
}

func (w *wheels) step(senses drive.Senses) (drive.Velocity, drive.Outcome, error) {
	if !w.begun {
		w.begun = true
		w.site.floor.fix()
		if w.controller == nil || w.target.opensRun() {
			w.controller = drive.New(w.drive, senses)
		}
		if w.target.opensRun() {
			w.controller.Centre(senses)
		} else {
			w.controller.Begin(w.target.offset)
		}
	}
	return w.controller.Step(senses)
}

func (w *wheels) end(outcome drive.Outcome) {
	if !w.visited {
		w.visited = true
		if first := w.site.visit(); first && w.lookAround {
			w.controller.LookAround(outcome)
			return
		}
	}
	w.done(results[outcome])
}

func (w *wheels) watchdog() {
	w.bumper.lookForPublisher()
	switch {
	case !w.active:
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
