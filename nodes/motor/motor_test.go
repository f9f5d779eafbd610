package motor_test

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/motor"
)

// bench is a motor node whose base is the test.
type bench struct {
	*nodetest.Graph
	commands  *nodetest.Inbox[*msgs.ActuatorCommand]
	performed *nodetest.Inbox[*msgs.MotorActivity]
	run       uint32
}

// onBench hands over a motor whose run is open.
func onBench(t *testing.T, test func(*testing.T, *bench)) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		b := &bench{
			Graph:     g,
			commands:  nodetest.Listen[msgs.ActuatorCommand](g, protocol.ActuatorCommand),
			performed: nodetest.Listen[msgs.MotorActivity](g, protocol.Proprioception),
		}
		g.Start(motor.Node)
		opening := b.commands.Next()
		b.run = opening.Run
		if opening.Run == 0 || opening.Step != 0 || opening.Activity != "" {
			t.Fatalf("the run opens with %+v", opening)
		}
		b.answer(0, msgs.ActuatorFeedbackDone)
		b.performed.Next()
		test(t, b)
	})
}

func (b *bench) answer(step uint64, result uint8) {
	b.Publish(protocol.ActuatorFeedback, &msgs.ActuatorFeedback{Run: b.run, Step: step, Result: result})
	synctest.Wait()
}

func (b *bench) choose(step uint64, features ...string) {
	b.Publish(protocol.MotorActivity, &msgs.MotorActivity{Run: b.run, Step: step, Features: features})
	synctest.Wait()
}

func TestAnActivityIsPerformedAndReported(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		for i, result := range []uint8{msgs.ActuatorFeedbackDone, msgs.ActuatorFeedbackFailed, msgs.ActuatorFeedbackInterrupted} {
			step := uint64(i + 1)
			b.choose(step, "NE", "Diag")
			if c := b.commands.Next(); c.Run != b.run || c.Step != step || c.Activity != "NE" {
				t.Errorf("the command is %+v", c)
			}
			b.answer(step, result)
			want := []uint8{msgs.MotorActivityDone, msgs.MotorActivityFailed, msgs.MotorActivityInterrupted}[i]
			if p := b.performed.Next(); p.Run != b.run || p.Step != step || p.Result != want || !slices.Equal(p.Features, []string{"NE", "Diag"}) {
				t.Errorf("the proprioception is %+v", p)
			}
		}
	})
}

func TestOnlyAStandstillRepeatsTheCommand(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		for step := uint64(1); step <= 10; step++ {
			b.choose(step, "N")
			time.Sleep(300 * time.Millisecond)
			b.answer(step, msgs.ActuatorFeedbackDone)
			time.Sleep(300 * time.Millisecond)
		}
		if sent := len(b.commands.Drain()); sent != 10 {
			t.Errorf("10 steps took %d commands", sent)
		}
		b.performed.Drain()
		if c := b.commands.Next(); c.Step != 10 || c.Activity != "N" {
			t.Errorf("the repeat is %+v", c)
		}
		b.answer(10, msgs.ActuatorFeedbackFailed)
		if p := b.performed.Next(); p.Step != 10 || p.Result != msgs.MotorActivityDone {
			t.Errorf("the first answer should stand, but the proprioception is %+v", p)
		}
	})
}

func TestBadMessagesAreLoggedAndDropped(t *testing.T) {
	for logged, send := range map[string]func(*bench){
		"duplicate message on motor_activity": func(b *bench) { b.choose(1, "S") },
		"stale message on motor_activity":     func(b *bench) { b.run++; b.choose(2, "S") },
		"the step before it is not done":      func(b *bench) { b.choose(2, "S") },
		"it names no activity":                func(b *bench) { b.answer(1, 0); b.performed.Next(); b.choose(2) },
		"stale message on actuator_feedback":  func(b *bench) { b.answer(0, msgs.ActuatorFeedbackDone) },
		"there is no result 9":                func(b *bench) { b.answer(1, 9) },
	} {
		t.Run(logged, func(t *testing.T) {
			onBench(t, func(t *testing.T, b *bench) {
				b.choose(1, "N")
				b.commands.Next()
				send(b)
				if !strings.Contains(b.Logs(), logged) || len(b.commands.Drain())+len(b.performed.Drain()) > 0 {
					t.Error("the message was not logged, or it had an effect")
				}
			})
		})
	}
}

func TestABaseThatDoesNotKnowTheRunGetsANewOne(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		b.choose(1, "N")
		b.commands.Next()
		b.answer(1, msgs.ActuatorFeedbackUnknownRun)
		second := b.commands.Next()
		if second.Run == b.run || second.Step != 0 || len(b.performed.Drain()) > 0 {
			t.Fatalf("what follows is %+v", second)
		}

		b.run = second.Run
		b.answer(0, msgs.ActuatorFeedbackUnknownRun)
		if len(b.commands.Drain()) > 0 {
			t.Error("a refused opening is tried again at once")
		}
		if third := b.commands.Next(); third.Run == second.Run || third.Step != 0 {
			t.Errorf("what follows a refused opening is %+v", third)
		}
	})
}
