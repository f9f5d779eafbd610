package storage

import (
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// version1 is a copy of what the first release wrote: see testdata/README.md.
func version1(t *testing.T) folder {
	f := newFolder(t)
	require.NoError(t, os.CopyFS(f.dir, os.DirFS("testdata/version1")))
	return f
}

func TestVersion1BagOpens(t *testing.T) {
	f := version1(t)
	wantText(t, f.run("bag info bag"), "/experience", "snn_agent_msgs/msg/Situation")
	wantText(t, f.run("bag cat bag --topic experience"), `"step":200,"before":[`)
}

// The paper's rule never changes, so the bag says what the file must mean.
func TestVersion1PaperMemoryGoesOnExactly(t *testing.T) {
	f := version1(t)
	steps := f.experiences("bag")
	relearned, err := snnagent.NewMemory(f.memory("paper.snn").Config(), 7)
	require.NoError(t, err)
	for _, step := range slices.Concat(steps, steps) {
		require.NoError(t, relearned.Learn(step))
	}
	want, err := relearned.MarshalBinary()
	require.NoError(t, err)
	f.run("bag learn bag --memory paper.snn")
	f.wantContent("paper.snn", want)
}

func TestVersion1EvidenceMemoryKnowsItsBag(t *testing.T) {
	f := version1(t)
	memory := f.memory("evidence.snn")
	for _, step := range f.experiences("bag") {
		prediction, err := memory.Predict(step.Before, step.Activity)
		require.NoError(t, err)
		if prediction.Fails != step.Failed || !step.Failed && !slices.Equal(sorted(prediction.Features), sorted(step.After)) {
			t.Errorf("predicted %+v for %+v", prediction, step)
		}
	}
	f.run("bag learn bag --memory evidence.snn")
	if steps := f.memory("evidence.snn").Steps(); steps != 400 {
		t.Errorf("the memory has %d steps, want 400", steps)
	}
}

func sorted(labels []string) []string { return slices.Sorted(slices.Values(labels)) }
