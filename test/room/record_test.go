package room

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/bag"
)

func TestARobotsRunIsRecordedWithItsGrid(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "bag")
	simulate(t, robot{}, func(r *run) {
		r.startAgent("record:=" + folder)
		r.arm()
		r.awaitStep()
		r.awaitStep()
		require.NoError(t, r.nodes.Stop())
	})

	recording, err := bag.Open(folder, func(err error) { t.Error(err) })
	require.NoError(t, err)
	info, err := recording.Info(t.Context())
	require.NoError(t, err)
	messages := map[string]uint64{}
	for _, topic := range info.Topics {
		messages[topic.Name] = topic.Messages
	}
	for _, topic := range []string{"/experience", "/grid", "/diagnostics"} {
		assert.Positive(t, messages[topic], topic)
	}
}
