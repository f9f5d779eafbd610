package semanticmemory

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/msgs"
)

const toldLaw = "[porch] + N -> [hall, not porch]"

func (b bench) tell(laws ...string) (response msgs.TellResponse) {
	b.Call(protocol.Tell, &msgs.TellRequest{Laws: laws}, &response)
	return response
}

func (b bench) forget(activity string) (response msgs.ForgetResponse) {
	b.Call(protocol.Forget, &msgs.ForgetRequest{Activity: activity}, &response)
	return response
}

func TestWhatIsToldOrForgottenIsPredictedAtOnceAndSaved(t *testing.T) {
	file := filepath.Join(t.TempDir(), "agent.snn")
	withBench(t, func(t *testing.T, b bench) {
		savedLaws := func() int {
			time.Sleep(time.Minute)
			saved, err := memoryfile.Read(file)
			require.NoError(t, err)
			return len(saved.Laws())
		}
		assert.Contains(t, b.tell(toldLaw, "[porch] + Nort -> [hall]").Message, "law 2: ")
		assert.Contains(t, b.tell().Message, "no laws")
		assert.Zero(t, savedLaws())

		b.situations.Drain()
		require.True(t, b.tell(toldLaw).Success)
		assert.Equal(t, []string{"hall"}, b.situations.Next().Predictions[0].Features)
		assert.Equal(t, 1, savedLaws())

		assert.Contains(t, b.forget("Nort").Message, "Nort")
		require.True(t, b.forget("N").Success)
		assert.Zero(t, savedLaws())
	}, "-p", "plasticity:=evidence", "-p", "paper_sizes:=true", "-p", "memory:="+file)
}

func TestAMemoryThatDoesNotLearnIsNotToldEither(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		assert.Contains(t, b.tell(toldLaw).Message, "learning is false")
		assert.Contains(t, b.forget("N").Message, "learning is false")
	}, "-p", "plasticity:=evidence", "-p", "learning:=false")
}

func TestDiffTellsWhatALawLacked(t *testing.T) {
	withBench(t, func(t *testing.T, b bench) {
		require.True(t, b.tell(toldLaw).Success)
		for run := uint32(10); run < 22; run += 2 {
			b.step(run, 0, "", "porch", "key")
			b.step(run, 1, "N", "hall", "key")
			b.step(run+1, 0, "", "porch")
			b.perform(run+1, 1, "N", msgs.MotorActivityFailed)
			b.see(run+1, 1, "porch")
		}
		var diff msgs.DiffResponse
		b.Call(protocol.Diff, &msgs.DiffRequest{}, &diff)
		require.Len(t, diff.Departures, 1)
		assert.Contains(t, diff.Departures[0].Text, "also needs `key`")
	}, "-p", "plasticity:=evidence")
}
