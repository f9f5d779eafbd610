//go:build soak

package storage

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/test/internal/soak"
)

// These are 400 of the 1,000 kills. The nodes' are in test/ros2.
const killsEach = 200

// kill returns false if the process had ended well before the signal.
func kill(t *testing.T, process *exec.Cmd) bool {
	t.Helper()
	_ = process.Process.Kill() // it may have ended
	if err := process.Wait(); err != nil && process.ProcessState.Exited() {
		t.Fatalf("%s failed by itself: %v\n%s", process, err, process.Stderr)
	}
	return !process.ProcessState.Exited()
}

// lesson is step n of an endless walk on a ring, each of which differs from the one before.
func lesson(n uint64) snnagent.Experience {
	at := func(n uint64) []string { return []string{fmt.Sprint("cell ", n%23), fmt.Sprint("lamp ", n/5%3)} }
	return snnagent.Experience{Before: at(n), Activity: []string{"walk", "run"}[n%2], After: at(n + 1)}
}

// teachForEver sends the lessons from a step on, until the server is gone.
func teachForEver(requests io.Writer, answers io.Reader, step uint64) {
	lines := bufio.NewScanner(answers)
	for answered := true; answered; step++ {
		e := lesson(step)
		request := map[string]any{"op": "learn", "before": e.Before, "activity": e.Activity, "after": e.After}
		answered = json.NewEncoder(requests).Encode(request) == nil && lines.Scan()
	}
}

// After each kill the file must be, byte for byte, the last one with the next lessons learned once each.
func TestSoakKillServe(t *testing.T) {
	f := newFolder(t)
	f.run("serve --activities walk,run --memory agent.snn")
	kills, inSave, grown := soak.Scaled(t, killsEach), 0, 0
	for i := range kills {
		want := f.memory("agent.snn")
		server := f.command("serve --memory agent.snn -p save_interval:=0.005")
		server.Stderr = new(bytes.Buffer)
		requests, err := server.StdinPipe()
		require.NoError(t, err)
		answers, err := server.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, server.Start())
		go teachForEver(requests, answers, want.Steps())
		// Every fourth kill may come while the server starts. The others come once it is saving.
		for deadline := time.Now().Add(time.Minute); i%4 != 3 && f.savedSteps() == want.Steps(); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(deadline) {
				kill(t, server)
				t.Fatalf("the server saved nothing\n%s", server.Stderr)
			}
		}
		time.Sleep(rand.N(200 * time.Millisecond))
		savedBefore := f.savedSteps()
		if !kill(t, server) {
			t.Fatalf("the server ended by itself\n%s", server.Stderr)
		}

		saved := f.savedSteps()
		if saved < savedBefore || savedBefore < want.Steps() {
			t.Fatalf("the memory went from %d steps to %d to %d", want.Steps(), savedBefore, saved)
		}
		if saved > want.Steps() {
			grown++
		}
		for want.Steps() < saved {
			require.NoError(t, want.Learn(lesson(want.Steps())))
		}
		content, err := want.MarshalBinary()
		require.NoError(t, err)
		f.wantContent("agent.snn", content)
		if _, err := os.Stat(f.path(".agent.snn.tmp")); err == nil {
			inSave++
		}
	}
	t.Logf("of %d kills, %d came after new steps were saved, and %d left a save unfinished; %d steps", kills, grown, inSave, f.savedSteps())
}

func releasedMemories(t *testing.T) (contents [][]byte) {
	f := fixtures(t, "version1")
	paths, err := filepath.Glob(f.path("evidence/*.snn.gz"))
	require.NoError(t, err)
	for _, path := range paths {
		contents = append(contents, uncompressed(t, path))
	}
	return append(contents, f.read("evidence.snn"), f.read("paper.snn"))
}

// A server with no requests loads a released memory, saves it in today's format, and ends.
// A kill must leave the one file or the other, and the next try must end with the right one.
func TestSoakKillMigration(t *testing.T) {
	const migrate = "serve --memory agent.snn"
	memories := releasedMemories(t)
	killsOfOne := (soak.Scaled(t, killsEach) + len(memories) - 1) / len(memories)
	var unchanged, migrated, inSave int
	for i, released := range memories {
		f := newFolder(t)
		f.write("agent.snn", released)
		steps, began := f.savedSteps(), time.Now()
		f.run(migrate)
		duration, want := time.Since(began), f.read("agent.snn")
		if bytes.Equal(want, released) || f.savedSteps() != steps {
			t.Fatalf("memory %d is not migrated, or went from %d steps to %d", i, steps, f.savedSteps())
		}
		for kills := 0; kills < killsOfOne; {
			f.write("agent.snn", released)
			server := f.command(migrate)
			server.Stderr = new(bytes.Buffer)
			require.NoError(t, server.Start())
			time.Sleep(rand.N(duration))
			if !kill(t, server) {
				continue
			}
			kills++
			switch left := f.read("agent.snn"); {
			case bytes.Equal(left, released):
				unchanged++
			case bytes.Equal(left, want):
				migrated++
			default:
				t.Fatalf("memory %d is neither the released one nor the migrated one", i)
			}
			if _, err := os.Stat(f.path(".agent.snn.tmp")); err == nil {
				inSave++
			}
			f.run(migrate)
			f.wantContent("agent.snn", want)
		}
	}
	t.Logf("%d kills left the released file, %d of them in a save, and %d the migrated one", unchanged, inSave, migrated)
}
