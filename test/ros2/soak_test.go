//go:build ros2 && soak

package ros2

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/soak"
)

// Seven nodes in the simulator and four with skills make 600 of the 1,000 kills. The others are in test/storage.
const killsEach, killsEachWithSkills = 72, 24

// killRun is a running loop with a recorder, one of whose processes is killed again and again.
type killRun struct {
	*probe
	t           *testing.T
	binary, dir string
	running     processes
	trace       *inbox[msgs.Experience]
	feedback    *inbox[msgs.ActuatorFeedback]
	bags        int
	writing     bool   // the present recorder has been seen to write
	saved       uint64 // the steps in the memory's file, when it was last read
}

func TestSoakKillEachNode(t *testing.T) {
	binary, names := withoutSharedMemory(t, rostest.Binary(t)), slices.Concat(five, []string{"recorder", "dashboard"})
	for _, victim := range names {
		t.Run(victim, func(t *testing.T) {
			t.Parallel() // most of the time goes in waiting for DDS
			k := &killRun{probe: newProbe(t), t: t, binary: binary, dir: t.TempDir(), running: processes{}}
			k.trace, k.feedback = k.probe.trace(), listen[msgs.ActuatorFeedback](k.probe, protocol.ActuatorFeedback)
			for _, name := range names {
				k.start(name)
			}
			kills, longest := soak.Scaled(t, killsEach), time.Duration(0)
			for i := range kills {
				// Every fourth kill comes while the process starts, or looks for its peers.
				if i%4 != 3 {
					longest = max(longest, k.awaitProgress(victim))
				}
				k.pass(rand.N(time.Second))
				k.kill(victim)
				k.start(victim)
			}
			k.awaitProgress(victim)
			k.checkCounts(victim)
			t.Logf("%d kills in %d steps; the longest wait for a restart was %v", kills, len(k.trace.messages), longest)
		})
	}
}

func (k *killRun) memoryPath() string { return filepath.Join(k.dir, "agent.snn") }
func (k *killRun) bagPath() string    { return filepath.Join(k.dir, fmt.Sprint("bag", k.bags)) }

// start saves the memory without pause, so that kills land in saves, and keeps to a rate that the probe can follow.
func (k *killRun) start(name string) {
	if name == "recorder" {
		k.bags, k.writing = k.bags+1, false
	}
	k.running[name] = k.Start(k.binary, runArguments(name, map[string][]string{
		"gridworld":       {"rate:=100.0"},
		"semantic_memory": {"memory:=" + k.memoryPath(), "save_interval:=0.02", "plasticity:=evidence"},
		"recorder":        {"directory:=" + k.bagPath(), "topics:=[experience]"},
		"dashboard":       {"address:=127.0.0.1:0"},
	}[name]...)...)
}

func (p *probe) pass(duration time.Duration) {
	end := time.Now().Add(duration)
	p.Until("the time to pass", func() bool { return time.Now().After(end) })
}

// awaitSteps waits for more steps than can have been under way.
func awaitSteps(trace *inbox[msgs.Experience]) {
	began := time.Now()
	trace.probe.Until("the loop to go on", func() bool {
		steps := trace.messages
		return len(steps) >= 3 && node.Time(steps[len(steps)-3].Header.Stamp).After(began)
	})
}

// awaitProgress waits until the loop and the victim are at work, and returns how long that took.
func (k *killRun) awaitProgress(victim string) time.Duration {
	began := time.Now()
	awaitSteps(k.trace)
	switch victim {
	case "dashboard":
		k.running[victim].Await("http://127.0.0.1:")
	case "recorder":
		k.Until("the recorder to write", func() bool { return len(k.recorded()) > 0 })
		k.writing = true
		defer k.pass(recorderLag)
	}
	return time.Since(began)
}

// recorderLag is the most that a killed recorder may lose: its quarter of a second, and room for a busy machine.
const recorderLag = time.Second

func (k *killRun) kill(victim string) {
	if k.running[victim].Exited() {
		k.t.Fatalf("%s ended by itself", victim)
	}
	k.checkMemory()
	wasRecording, killed := victim == "recorder" && len(k.recorded()) > 0, time.Now()
	k.running[victim].Kill()
	k.checkMemory()
	if !wasRecording {
		return
	}
	recorded := k.recorded()
	// A recorder that has only just begun is still reading the topic's history, whose steps are older than it is.
	if !k.writing {
		return
	}
	for _, e := range learnedSince(k.t, k.trace.messages, time.Time{}) {
		if e.Step > recorded[len(recorded)-1] && killed.Sub(node.Time(e.Header.Stamp)) > recorderLag {
			k.t.Fatalf("the bag lacks step %d, which came %v before the kill", e.Step, killed.Sub(node.Time(e.Header.Stamp)))
		}
	}
}

// checkMemory finds a file that is torn, has gone, or has lost steps that it once had.
func (k *killRun) checkMemory() {
	memory, err := memoryfile.Read(k.memoryPath())
	if errors.Is(err, fs.ErrNotExist) && k.saved == 0 {
		return
	}
	require.NoError(k.t, err)
	if memory.Steps() < k.saved {
		k.t.Fatalf("the memory went from %d steps to %d", k.saved, memory.Steps())
	}
	k.saved = memory.Steps()
}

// recorded returns the steps in the current bag, which must follow each other.
func (k *killRun) recorded() (steps []uint64) {
	if files, _ := os.ReadDir(k.bagPath()); len(files) == 0 {
		return nil
	}
	recording, err := bag.Open(k.bagPath(), func(error) {})
	require.NoError(k.t, err)
	require.NoError(k.t, recording.Read(k.t.Context(), func(m bag.Message) error {
		var e msgs.Experience
		require.NoError(k.t, cdr.Unmarshal(m.Data, &e))
		if len(steps) > 0 && e.Step != steps[len(steps)-1]+1 {
			return fmt.Errorf("the bag has step %d after %d", e.Step, steps[len(steps)-1])
		}
		steps = append(steps, e.Step)
		return nil
	}))
	return steps
}

// checkCounts holds the counts of the processes that were never killed against what the probe
// heard. The two functions that count also fail on a move that was made, or learned, twice.
func (k *killRun) checkCounts(victim string) {
	moved := reportedSteps(k.t, k.running["gridworld"].Stop())
	k.pass(time.Second)
	k.running.stop()
	k.pass(time.Second)
	k.checkMemory()
	heardMoves := movesSince(k.t, k.feedback.messages, time.Time{})
	heardLessons := len(learnedSince(k.t, k.trace.messages, time.Time{}))
	if victim != "gridworld" && (heardMoves != moved || int(k.saved) > moved) {
		k.t.Errorf("the world made %d moves and answered %d, and the memory has %d", moved, heardMoves, k.saved)
	}
	if victim != "semantic_memory" && heardLessons != int(k.saved) {
		k.t.Errorf("%d steps were published, but the memory has %d", heardLessons, k.saved)
	}
}
