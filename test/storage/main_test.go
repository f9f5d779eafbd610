package storage

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"

	_ "github.com/snn-agent/snn-ros/nodes" // so that a change to a node voids cached results
)

// binaryVariable spares a test that runs itself again a second build.
const binaryVariable = "SNNAGENT_TEST_BINARY"

func TestMain(m *testing.M) {
	if os.Getenv(binaryVariable) == "" {
		dir, err := os.MkdirTemp("", "snnagent-")
		check(err)
		defer os.RemoveAll(dir)
		build := exec.Command("go", "build", "-buildvcs=false", "-o", dir, "../../cmd/snnagent")
		build.Stderr = os.Stderr
		check(build.Run())
		check(os.Setenv(binaryVariable, filepath.Join(dir, "snnagent")))
	}
	m.Run()
}

func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot build snnagent:", err)
		os.Exit(1)
	}
}

// folder is where a test runs snnagent.
type folder struct {
	t   testing.TB
	dir string
}

func newFolder(t testing.TB) folder { return folder{t, t.TempDir()} }

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

// command splits its line at spaces. The process is killed when the test ends.
func (f folder) command(line string) *exec.Cmd {
	command := exec.CommandContext(f.t.Context(), os.Getenv(binaryVariable), strings.Fields(line)...)
	command.Dir = f.dir
	return command
}

// expect runs a command to its end, and checks its status and standard error.
func (f folder) expect(status int, line string, complaints ...string) (stdout string) {
	f.t.Helper()
	var out, log strings.Builder
	command := f.command(line)
	command.Stdout, command.Stderr = &out, &log
	if err := command.Run(); command.ProcessState.ExitCode() != status {
		f.t.Fatalf("snnagent %s: got %v, want status %d\n%s", line, err, status, &log)
	}
	wantText(f.t, log.String(), complaints...)
	return out.String()
}

func (f folder) run(line string) (stdout string) {
	f.t.Helper()
	return f.expect(0, line)
}

func wantText(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func (f folder) read(name string) []byte {
	f.t.Helper()
	data, err := os.ReadFile(f.path(name))
	require.NoError(f.t, err)
	return data
}

func (f folder) write(name string, data []byte) {
	f.t.Helper()
	require.NoError(f.t, os.WriteFile(f.path(name), data, 0o666))
}

func (f folder) wantContent(name string, want []byte) {
	f.t.Helper()
	if !bytes.Equal(f.read(name), want) {
		f.t.Errorf("%s has other content than expected", name)
	}
}

func (f folder) memory(name string) *snnagent.Memory {
	f.t.Helper()
	memory, err := memoryfile.Read(f.path(name))
	require.NoError(f.t, err)
	return memory
}

// experiences returns a bag's steps, which must run from 1 without a gap.
func (f folder) experiences(name string) (steps []snnagent.Experience) {
	f.t.Helper()
	recording, err := bag.Open(f.path(name), func(error) {})
	require.NoError(f.t, err)
	require.NoError(f.t, recording.Read(f.t.Context(), func(m bag.Message) error {
		var e msgs.Experience
		if m.Topic.Type != e.ROSType() {
			return nil
		}
		if err := cdr.Unmarshal(m.Data, &e); err != nil || e.Step != uint64(len(steps)+1) {
			f.t.Fatalf("%s has step %d after %d (%v)", name, e.Step, len(steps), err)
		}
		steps = append(steps, snnagent.Experience{Before: e.Before, Activity: e.Activity, Failed: e.Failed, After: e.After})
		return nil
	}))
	return steps
}
