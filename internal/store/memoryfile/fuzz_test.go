package memoryfile

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// FuzzMemory also tries its input as a body with the right checksum, or it
// would never get past that.
func FuzzMemory(f *testing.F) {
	const lengthAt, bodyAt = 12, 20
	var good []byte
	for _, plasticity := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		var err error
		good, err = trainedBy(f, plasticity, 20).MarshalBinary()
		require.NoError(f, err)
		f.Add(good[bodyAt : len(good)-sha256.Size])
	}
	f.Add(good[:bodyAt+sha256.Size])
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = snnagent.UnmarshalMemory(data)
		framed := append(binary.LittleEndian.AppendUint64(slices.Clone(good[:lengthAt]), uint64(len(data))), data...)
		sum := sha256.Sum256(framed)
		memory, err := snnagent.UnmarshalMemory(append(framed, sum[:]...))
		if err != nil {
			return
		}
		// Whatever is accepted must work, and survive another save.
		step := snnagent.Experience{Before: []string{"OK"}, Activity: memory.Config().Activities[0].Name, After: []string{"new"}}
		require.NoError(t, memory.Learn(step))
		_, err = memory.Explain(step.Before, step.Activity)
		require.NoError(t, err)
		memory.Laws()
		memory.Concepts()
		saved, err := memory.MarshalBinary()
		require.NoError(t, err)
		loaded, err := snnagent.UnmarshalMemory(saved)
		require.NoError(t, err)
		if again, _ := loaded.MarshalBinary(); !bytes.Equal(saved, again) {
			t.Fatal("the memory changed in loading")
		}
	})
}
