//go:build ros2 && soak

package ros2

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/soak"
)

// The house has a skill of each kind: a topic, a service and an action. It prints each one that it performs.
const house = "../skills/testdata/house"

func TestSoakKillEachNodeWithSkills(t *testing.T) {
	binary, names := withoutSharedMemory(t, rostest.Binary(t)), []string{"perception", "semantic_memory", "decision", "motor"}
	for _, victim := range names {
		t.Run(victim, func(t *testing.T) {
			t.Parallel()
			p, running := newProbe(t), processes{}
			start := func(name string) {
				running[name] = p.Start(binary, "run", name, "--ros-args", "--params-file", house+".yaml")
			}
			// The activities are told by a node that is never killed, so the probe hears them all.
			told := protocol.MotorActivity
			if victim == "decision" {
				told = protocol.Proprioception
			}
			trace, ledger := p.trace(), skillLedger{t: t, house: p.Python(house + ".py"), told: listen[msgs.MotorActivity](p, told)}
			for _, name := range names {
				start(name)
			}
			p.Arm(true)
			kills := soak.Scaled(t, killsEachWithSkills)
			for range kills {
				awaitSteps(trace)
				p.pass(rand.N(time.Second))
				running[victim].Kill()
				if victim == "motor" {
					ledger.settle()
				}
				start(victim)
				if victim == "motor" {
					p.Arm(true)
				}
			}
			awaitSteps(trace)
			running["motor"].Stop()
			ledger.settle()
			t.Logf("%d kills in %d skills, of which %d were learned", kills, ledger.performed, len(learnedSince(t, trace.messages, time.Time{})))
		})
	}
}

// skillLedger holds what the house has performed against the activities of the agent's steps.
type skillLedger struct {
	t     *testing.T
	house *rostest.Process
	told  *inbox[msgs.MotorActivity]
	// performed counts the skills that are settled.
	performed int
}

// settle needs a motor node that has ended. In its last run, which arming opened, each
// step's skill must have been performed once, but for the last, which may have been cut off.
func (l *skillLedger) settle() {
	l.t.Helper()
	l.told.probe.pass(time.Second)
	var performed, steps []string
	for line := range strings.Lines(l.house.Stdout()) {
		if skill, found := strings.CutPrefix(strings.TrimSpace(line), "did "); found {
			performed = append(performed, skill)
		}
	}
	run := l.told.messages[len(l.told.messages)-1].Run
	for _, m := range l.told.messages {
		if m.Run == run && m.Step == uint64(len(steps))+1 { // and not a repeat
			steps = append(steps, m.Features[0])
		}
	}
	since := performed[l.performed:]
	// An activity is told before its skill is performed, and proprioception after.
	first, second := steps, since
	if l.told.topic == protocol.Proprioception {
		first, second = since, steps
	}
	if len(first) == 0 || !slices.Equal(second, first) && !slices.Equal(second, first[:len(first)-1]) {
		l.t.Fatalf("the house performed %q\nbut the steps were %q", since, steps)
	}
	l.performed = len(performed)
}
