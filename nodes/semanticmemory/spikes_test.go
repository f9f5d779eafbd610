package semanticmemory

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

func TestAfterAResetTheSpikesAreThoseOfTheNewMemory(t *testing.T) {
	table := filepath.Join(t.TempDir(), "spikes.csv")
	withBench(t, func(t *testing.T, b bench) {
		b.step(7, 1, "N", "hall")
		b.step(7, 2, "N", "yard")
		b.Call(protocol.ResetMemory, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
		b.step(7, 3, "N", "shed")
		text, err := os.ReadFile(table)
		require.NoError(t, err)
		require.Contains(t, string(text), "shed")
		require.NotContains(t, string(text), "hall")
	}, "-p", "spikes:="+table)
}
