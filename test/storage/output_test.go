package storage

import (
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/store/bag"
)

// files returns the content of every file in the folder.
func (f folder) files() map[string]string {
	f.t.Helper()
	contents := map[string]string{}
	require.NoError(f.t, fs.WalkDir(os.DirFS(f.dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			contents[path] = string(f.read(path))
		}
		return err
	}))
	return contents
}

func TestACommandThatCannotWriteLeavesEveryFileAsItWas(t *testing.T) {
	f := newFolder(t)
	f.write("t.csv", []byte("before,activity,after\nOK,N,KO\n"))
	f.run("launch steps:=20 plasticity:=evidence memory:=agent.snn record:=bag")
	f.run("memory pddl agent.snn --out task")
	f.run("experiment xor --trials 1 --steps 10 --out results")
	before := f.files()
	for _, line := range []string{
		"experiment xor --trials 1 --steps 20 --out results",
		"memory pddl agent.snn --start OK --goal KO --out task",
		"memory pddl agent.snn --out new/task",
		"memory learn agent.snn --from t.csv",
		"memory learn new.snn --from t.csv",
		"bag learn bag --memory agent.snn",
		"serve --memory agent.snn",
		"launch steps:=5 memory:=agent.snn record:=new",
	} {
		snnagent := f.command(line)
		limited := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 0 && exec "$@"`, "-"}, snnagent.Args...)...)
		limited.Dir = f.dir
		if output, err := limited.CombinedOutput(); limited.ProcessState.ExitCode() != 1 || !strings.Contains(string(output), "file too large") {
			t.Errorf("%s: got %v\n%s", line, err, output)
		}
		if diff := cmp.Diff(before, f.files()); diff != "" {
			t.Fatalf("%s changed the folder:\n%s", line, diff)
		}
	}
}

func TestNoControlCharacterOfAFileReachesTheTerminal(t *testing.T) {
	const steering = "\x1b[31m\u009b2J\r\a"
	f := newFolder(t)
	w, err := bag.Create(f.path("bag"))
	require.NoError(t, err)
	topic, err := w.AddTopic("/topic"+steering, &rosidl.Message{Name: "lab/msg/Type" + steering, Text: "string text"})
	require.NoError(t, err)
	require.NoError(t, w.Write(topic, 1, []byte("\x00\x01\x00\x00\x0c\x00\x00\x00"+steering+"\x00")))
	require.NoError(t, w.Write(topic, 2, []byte("malformed")))
	require.NoError(t, w.Close())
	require.NoError(t, os.Mkdir(f.path("listed"), 0o777))
	f.write("listed/metadata.yaml", []byte(`rosbag2_bagfile_information: {version: 5, relative_file_paths: ["\e[31m.mcap"]}`))
	f.write("columns.csv", []byte("before,activity,after,note\x1b[31m\u009b\nA,go,B,C\n"))
	f.write("value.jsonl", []byte("{\"before\":[[\"\u009b31m\"]],\"activity\":1,\"after\":[]}"))
	f.write("map.txt", []byte("..\x1b[31m\n"))
	f.write("world.yaml", []byte(`{name: w, "\e[31m": 1}`))
	for _, line := range []string{
		"bag info bag", "bag info bag --json", "bag cat bag", "bag cat bag --topic other", "bag info listed",
		"memory learn m.snn --from columns.csv", "memory learn m.snn --from columns.csv --json", "memory learn m.snn --from value.jsonl",
		"launch world:=map.txt", "launch world:=world.yaml",
	} {
		output, _ := f.command(line).CombinedOutput()
		if strings.ContainsFunc(string(output), func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) {
			t.Errorf("%s wrote %q", line, output)
		}
		if !strings.Contains(string(output), "31m") && !strings.Contains(string(output), "U+001B") {
			t.Errorf("%s does not show the name at all: %s", line, output)
		}
	}
}
