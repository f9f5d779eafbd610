//go:build ros2

package ros2

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

// The loop runs at full speed, so the signal falls anywhere in a step. By then
// the publishers have a long history, which the new process has to skip.
func TestLoopSurvivesSIGKILLOfAnyNode(t *testing.T) {
	const before, after, limit = 400, 100, 5 * time.Second
	binary := withoutSharedMemory(t, rostest.RaceBinary(t))
	for _, victim := range five {
		t.Run(victim, func(t *testing.T) {
			p := newProbe(t)
			trace, feedback := p.trace(), listen[msgs.ActuatorFeedback](p, protocol.ActuatorFeedback)
			started := startNodes(p.Domain, binary, five, "start_paused:=true")
			call[rosmsgs.TriggerResponse](p, protocol.StepOnce, &rosmsgs.TriggerRequest{})
			trace.await(1)
			p.pause(false)
			trace.await(before)

			started[victim].Kill()
			restart := time.Now()
			started[victim] = p.Start(binary, runArguments(victim)...)
			p.until("the loop to go on", func() bool { return len(learnedSince(t, trace.messages, restart)) > after })
			// The first two may have been under way.
			standstill := node.Time(learnedSince(t, trace.messages, restart)[2].Header.Stamp).Sub(restart)
			t.Logf("the loop went on after %v", standstill)
			if standstill > limit {
				t.Errorf("that is more than %v", limit)
			}

			// What a process counts must be what it has published, with each step once.
			born := map[string]time.Time{victim: restart}
			p.until("the probe to hear gridworld", func() bool { return movesSince(t, feedback.messages, restart) > 0 })
			moved := reportedSteps(t, started["gridworld"].Stop())
			p.until("all the moves", func() bool { return movesSince(t, feedback.messages, born["gridworld"]) == moved })
			learned := reportedSteps(t, started["semantic_memory"].Stop())
			p.until("all that was learned", func() bool { return len(learnedSince(t, trace.messages, born["semantic_memory"])) == learned })
			started.stop()

			if victim == "perception" || victim == "decision" { // which hold no state
				checkSameTrace(t, embeddedTrace(t, len(trace.messages)), trace.messages)
			}
		})
	}
}

// withoutSharedMemory returns a script that makes a program talk over UDP, as it
// does between hosts. Now and then, Fast DDS goes on writing to a killed
// process's shared memory for longer than the limit, whatever the nodes do.
// On loopback it takes no setting against that, so its folder is made read-only.
func withoutSharedMemory(t *testing.T, program string) string {
	t.Helper()
	script := filepath.Join(t.TempDir(), "udp-only")
	check(t, os.WriteFile(script, fmt.Appendf(nil, `#!/bin/sh
exec unshare --map-root-user --mount sh -c 'mount -t tmpfs -o ro none /dev/shm && exec "$@"' - '%s' "$@"
`, program), 0o700))
	if output, err := exec.Command(script, "--version").CombinedOutput(); err != nil {
		skip.OrFailInCI(t, fmt.Sprintf("a mount namespace needs unshare, and the right to use it: %v %s", err, output))
	}
	return script
}

// learnedSince also checks that no step is learned twice.
func learnedSince(t *testing.T, trace []*msgs.Experience, start time.Time) (since []*msgs.Experience) {
	t.Helper()
	seen := map[protocol.Tick]bool{}
	for _, e := range trace {
		tick := protocol.Tick{Run: e.Run, Step: e.Step}
		if seen[tick] {
			t.Fatalf("%v was learned twice", tick)
		}
		seen[tick] = true
		if node.Time(e.Header.Stamp).After(start) {
			since = append(since, e)
		}
	}
	return since
}

// movesSince adds up how far each run has come. It also checks that no move is
// made twice: the answer to a repeated command keeps the stamp of the first.
func movesSince(t *testing.T, feedback []*msgs.ActuatorFeedback, start time.Time) (count int) {
	t.Helper()
	stamps, reached := map[protocol.Tick]msgs.Time{}, map[uint32]uint64{}
	for _, f := range feedback {
		if f.Step == 0 || f.Result == msgs.ActuatorFeedbackUnknownRun {
			continue
		}
		tick := protocol.Tick{Run: f.Run, Step: f.Step}
		if first, repeated := stamps[tick]; repeated && first != f.Header.Stamp {
			t.Fatalf("the move of %v was made twice", tick)
		}
		stamps[tick] = f.Header.Stamp
		if node.Time(f.Header.Stamp).After(start) {
			reached[f.Run] = max(reached[f.Run], f.Step)
		}
	}
	for _, step := range reached {
		count += int(step)
	}
	return count
}
