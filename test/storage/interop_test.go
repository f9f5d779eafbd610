//go:build interop

package storage

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs/msgtest"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/bag"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

const python = "../../.tools/interop/bin/python"

// peer calls a function of testdata/peer.py, and returns what it prints.
func peer(t testing.TB, arguments ...string) string {
	t.Helper()
	if _, err := os.Stat(python); err != nil {
		skip.OrFailInCI(t, "the Python readers are not installed; make test-interop does that")
	}
	command := exec.Command(python, append([]string{"testdata/peer.py"}, arguments...)...)
	command.Env, command.Stderr = []string{"PYTHONUTF8=1"}, os.Stderr // nothing of a sourced ROS 2
	output, err := command.Output()
	require.NoError(t, err)
	return string(output)
}

// appendLeaves does what leaves does in peer.py.
func appendLeaves(leaves []string, v reflect.Value) []string {
	switch v.Kind() {
	case reflect.Pointer:
		return appendLeaves(leaves, v.Elem())
	case reflect.Struct:
		for _, field := range v.Fields() {
			leaves = appendLeaves(leaves, field)
		}
		return leaves
	case reflect.Slice, reflect.Array:
		leaves = append(leaves, fmt.Sprintf("[%d]", v.Len()))
		for i := range v.Len() {
			leaves = appendLeaves(leaves, v.Index(i))
		}
		return leaves
	case reflect.Float32, reflect.Float64:
		return append(leaves, fmt.Sprintf("%016x", math.Float64bits(v.Float())))
	default:
		return append(leaves, fmt.Sprint(v.Interface()))
	}
}

func describe(topic string, time int64, message transport.Message) []string {
	return appendLeaves([]string{topic, fmt.Sprint(time)}, reflect.ValueOf(message))
}

func wantBothReadersToSee(t *testing.T, dir string, want [][]string) {
	slices.SortFunc(want, slices.Compare)
	for _, reader := range []string{"read_with_rosbags", "read_with_mcap"} {
		var got [][]string
		for line := range strings.Lines(peer(t, reader, dir)) {
			got = append(got, nil)
			require.NoError(t, json.Unmarshal([]byte(line), &got[len(got)-1]))
		}
		slices.SortFunc(got, slices.Compare)
		if len(got) != len(want) || len(got) == 0 {
			t.Fatalf("%s gave %d messages of %d", reader, len(got), len(want))
		}
		for i := range want {
			if !slices.Equal(want[i], got[i]) {
				t.Fatalf("%s, on %s (-want +got):\n%s", reader, want[i][0], cmp.Diff(want[i], got[i]))
			}
		}
	}
}

func TestInteropPythonReadsARun(t *testing.T) {
	f := newFolder(t)
	f.run("launch steps:=1000 record:=bag")
	recording, err := bag.Open(f.path("bag"), func(err error) { t.Error(err) })
	require.NoError(t, err)
	var want [][]string
	require.NoError(t, recording.Read(t.Context(), func(m bag.Message) error {
		message, _ := rosmsgs.New(m.Topic.Type)
		err := cdr.Unmarshal(m.Data, message)
		want = append(want, describe(m.Topic.Name, m.Time, message))
		return err
	}))
	wantBothReadersToSee(t, f.path("bag"), want)
}

func TestInteropPythonReadsRandomValuesOfEveryType(t *testing.T) {
	dir, random := t.TempDir(), rand.New(rand.NewSource(1))
	w, err := bag.Create(dir)
	require.NoError(t, err)
	var want [][]string
	for _, name := range rosmsgs.Types() {
		if !strings.Contains(name, "/msg/") {
			continue
		}
		definition, err := rosmsgs.Definition(name)
		require.NoError(t, err)
		topic, err := w.AddTopic("/"+name, definition, transport.QoS{Depth: 1})
		require.NoError(t, err)
		for range 20 {
			message, time := msgtest.Random(name, random), int64(len(want))
			data, err := cdr.Append(nil, message)
			require.NoError(t, err)
			require.NoError(t, w.Write(topic, time, data))
			want = append(want, describe("/"+name, time, message))
		}
		require.NoError(t, w.Flush())
	}
	require.NoError(t, w.Close())
	wantBothReadersToSee(t, dir, want)
}

func TestInteropWeReadWhatPythonWrites(t *testing.T) {
	f := newFolder(t)
	want := peer(t, "write_layouts", f.dir, "300")
	bags, _ := filepath.Glob(f.path("*"))
	if len(bags) != 17 {
		t.Fatalf("the peer wrote %q", bags)
	}
	for _, path := range bags {
		name := filepath.Base(path)
		if diff := cmp.Diff(want, f.run("bag cat "+name)); diff != "" {
			t.Errorf("%s (-want +got):\n%.2000s", name, diff)
		}
		wantText(t, f.run("bag info --json "+name), `"duration_ns":299,"messages":300,`)
	}
}
