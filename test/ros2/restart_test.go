//go:build ros2

package ros2

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

func TestLoopSurvivesSIGKILLOfAnyNode(t *testing.T) {
	// A new process may have to wait for one of Fast DDS's heartbeats, which are
	// 3 s apart. Over shared memory, its default, the peers may first go on
	// writing to the dead process for up to 5 s more, whatever the nodes do.
	const overUDP, overSharedMemory = 5 * time.Second, 10 * time.Second
	for _, victim := range five {
		t.Run("shared memory/"+victim, func(t *testing.T) {
			killAndRestart(t, rostest.RaceBinary(t), victim, overSharedMemory)
		})
		t.Run("UDP/"+victim, func(t *testing.T) {
			killAndRestart(t, withoutSharedMemory(t, rostest.RaceBinary(t)), victim, overUDP)
		})
	}
}

// killAndRestart kills at full speed, so the signal falls anywhere in a step. By
// then the publishers have a long history, which the new process has to skip.
func killAndRestart(t *testing.T, binary, victim string, limit time.Duration) {
	const before, after = 800, 100
	p := newProbe(t)
	trace, feedback := p.trace(), listen[msgs.ActuatorFeedback](p, protocol.ActuatorFeedback)
	setRate := func(rate int) {
		if result := p.set("gridworld", node.Parameter("rate", rate)); !result.Successful {
			t.Fatal(result.Reason)
		}
	}
	// The loop is slow while the probe discovers a publisher, whose history then lasts half a minute.
	const slow = 8
	slowly := fmt.Sprint("rate:=", slow)
	started := startNodes(p.Domain, binary, five, slowly)
	trace.await(1)
	feedback.await(1)
	setRate(0)
	trace.await(before)

	started[victim].Kill()
	arguments := runArguments(victim)
	if victim == "gridworld" {
		arguments = runArguments(victim, slowly)
	} else {
		setRate(slow)
	}
	restart := time.Now()
	started[victim] = p.Start(binary, arguments...)
	// The first two steps may have been under way.
	p.Until("the loop to go on", func() bool { return len(learnedSince(t, trace.messages, restart)) > 2 })
	standstill := node.Time(learnedSince(t, trace.messages, restart)[2].Header.Stamp).Sub(restart)
	t.Logf("the loop went on after %v", standstill)
	if standstill > limit {
		t.Errorf("that is more than %v", limit)
	}
	p.Until("the probe to hear gridworld", func() bool { return movesSince(t, feedback.messages, restart) > 0 })
	setRate(0)
	p.Until("further steps", func() bool { return len(learnedSince(t, trace.messages, restart)) > after })

	// What a process counts must be what it has published, with each step once.
	born := map[string]time.Time{victim: restart}
	moved := reportedSteps(t, started["gridworld"].Stop())
	p.Until("all the moves", func() bool { return movesSince(t, feedback.messages, born["gridworld"]) == moved })
	learned := reportedSteps(t, started["semantic_memory"].Stop())
	p.Until("all that was learned", func() bool { return len(learnedSince(t, trace.messages, born["semantic_memory"])) == learned })
	started.stop()

	if victim == "perception" || victim == "decision" { // which hold no state
		checkSameTrace(t, embeddedTrace(t, len(trace.messages)), trace.messages)
	}
}

// withoutSharedMemory returns a script that makes a program talk over UDP, as it
// does between hosts. On loopback Fast DDS takes no setting for that, so the
// folder of its shared memory is made read-only.
func withoutSharedMemory(t *testing.T, program string) string {
	t.Helper()
	script := filepath.Join(t.TempDir(), "udp-only")
	require.NoError(t, os.WriteFile(script, fmt.Appendf(nil, `#!/bin/sh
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

// movesSince also checks that no move is made twice. The answer to a repeated
// command is no move, and keeps the stamp of the first.
func movesSince(t *testing.T, feedback []*msgs.ActuatorFeedback, start time.Time) (count int) {
	t.Helper()
	stamps := map[protocol.Tick]msgs.Time{}
	for _, f := range feedback {
		if f.Step == 0 || f.Result == msgs.ActuatorFeedbackUnknownRun {
			continue
		}
		tick := protocol.Tick{Run: f.Run, Step: f.Step}
		first, repeated := stamps[tick]
		if repeated && first != f.Header.Stamp {
			t.Fatalf("the move of %v was made twice", tick)
		}
		stamps[tick] = f.Header.Stamp
		if !repeated && node.Time(f.Header.Stamp).After(start) {
			count++
		}
	}
	return count
}
