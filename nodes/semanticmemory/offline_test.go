package semanticmemory_test

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/bus"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

func TestOfflineTakesTheTeacherOfEachRelease(t *testing.T) {
	type (
		namedShort func(*snnagent.Memory) error
		namedFull  func(*snnagent.Memory, bool) error
	)
	short := func(m *snnagent.Memory) error {
		return m.Learn(snnagent.Experience{Before: []string{"OK"}, Activity: "N", After: []string{"KO"}})
	}
	full := func(m *snnagent.Memory, learning bool) error {
		if !learning {
			return nil
		}
		return short(m)
	}
	run := func(teach any) (file string, err error) {
		file = filepath.Join(t.TempDir(), "agent.snn")
		host := node.Host{Transport: bus.New(), Console: node.NewConsole(io.Discard, io.Discard, false)}
		return file, host.Run(t.Context(), nodetest.Member(t, semanticmemory.Offline(teach), "-p", "memory:="+file))
	}
	for _, teach := range []any{short, full, namedShort(short), namedFull(full)} {
		file, err := run(teach)
		require.NoError(t, err)
		memory, err := memoryfile.Read(file)
		require.NoError(t, err)
		require.EqualValues(t, 1, memory.Steps(), "%T", teach)
	}
	for _, teach := range []any{nil, namedShort(nil), "teach", func() {}} {
		file, err := run(teach)
		require.ErrorContains(t, err, "teach must be a func")
		require.NoFileExists(t, file)
	}
}
