package semanticmemory

import (
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
)

// savedPorch returns the file of a memory that has learned one step.
func savedPorch(t *testing.T) (file string) {
	file = filepath.Join(t.TempDir(), "agent.snn")
	withBench(t, func(_ *testing.T, b bench) { b.step(7, 1, "N", "hall") }, "-p", "plasticity:=evidence", "-p", "memory:="+file)
	return file
}

func TestASavedMemoryGainsTheMotorNodesNewSkill(t *testing.T) {
	file := savedPorch(t)
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "ring(bell)", "porch", "rung(bell)")
		b.wantLearned("porch ring(bell) porch rung(bell)")
		assert.Contains(t, b.Logs(), "the memory has grown")
	}, "-p", "memory:="+file, "-p", "motor:skills.ring(?).topic:=bell")
	memory, err := memoryfile.Read(file)
	require.NoError(t, err)
	assert.Len(t, memory.Laws(), 2)
	assert.EqualValues(t, 2, memory.Steps())
}

func TestWithLearningOffTheFileIsNeitherLockedNorWritten(t *testing.T) {
	file := savedPorch(t)
	before, _ := os.Stat(file)
	withBench(t, func(t *testing.T, b bench) {
		var reset, saved rosmsgs.TriggerResponse
		b.Call(protocol.ResetMemory, &rosmsgs.TriggerRequest{}, &reset)
		b.Call(protocol.SaveMemory, &rosmsgs.TriggerRequest{}, &saved)
		assert.Equal(t, rosmsgs.TriggerResponse{Message: "learning is off, so the file is only read"}, saved)
		writer, _, err := memoryfile.Open(file)
		require.NoError(t, err)
		require.NoError(t, writer.Close())
	}, "-p", "memory:="+file, "-p", "learning:=false", "-p", "action_neurons:=9000")
	after, _ := os.Stat(file)
	assert.True(t, os.SameFile(before, after))

	missing := filepath.Join(t.TempDir(), "missing")
	withBench(t, func(t *testing.T, b bench) {
		assert.Contains(t, b.Logs(), "there is no such memory")
	}, "-p", "memory:="+missing+"/agent.snn", "-p", "learning:=false")
	assert.NoDirExists(t, missing)
}

func TestAReaderThatBeginsToLearnTakesTheFileUnlessAnotherHasWrittenIt(t *testing.T) {
	for _, written := range []bool{false, true} {
		file := savedPorch(t)
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			reader := g.Start(Node, "-p", "memory:="+file, "-p", "learning:=false")
			if written {
				writer, memory, err := memoryfile.Open(file)
				require.NoError(t, err)
				require.NoError(t, memory.Forget("N"))
				require.NoError(t, writer.Save(memory))
				require.NoError(t, writer.Close())
			}
			require.NoError(t, nodetest.Set(g, "semantic_memory", "learning", true))
			synctest.Wait()
			if written {
				assert.ErrorContains(t, reader.Stop(), "another agent has written it since it was loaded")
			} else {
				_, _, err := memoryfile.Open(file)
				assert.ErrorIs(t, err, memoryfile.ErrInUse)
			}
		})
	}
}
