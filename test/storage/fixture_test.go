package storage

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// fixtures is a copy of what a release wrote: see testdata/README.md.
func fixtures(t *testing.T, version string) folder {
	f := newFolder(t)
	require.NoError(t, os.CopyFS(f.dir, os.DirFS("testdata/"+version)))
	return f
}

func TestReleasedBagsOpen(t *testing.T) {
	for version, steps := range map[string]int{"version1": 200, "version2": 120} {
		f := fixtures(t, version)
		wantText(t, f.run("bag info bag"), "/experience", "snn_agent_msgs/msg/Situation")
		wantText(t, f.run("bag cat bag --topic experience"), fmt.Sprintf(`"step":%d,"before":[`, steps))
		require.Len(t, f.experiences("bag"), steps)
	}
}

// The paper's rule never changes, so the bag says what the file must mean.
func TestReleasedPaperMemoriesGoOnExactly(t *testing.T) {
	for _, version := range []string{"version1", "version2"} {
		f := fixtures(t, version)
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
}

func TestVersion2TableAndItsMemoryAgree(t *testing.T) {
	f := fixtures(t, "version2")
	wantText(t, f.run("memory learn new.snn --from table.csv"), "Learned 4 of the 4 rows", "2 episodes")
	for _, name := range []string{"table.snn", "new.snn"} {
		prediction, err := f.memory(name).Predict([]string{"Locked", "Hall"}, "turn")
		require.NoError(t, err)
		require.ElementsMatch(t, []string{"Shut", "Hall", "key,brass"}, prediction.Features, name)
	}
}

func TestVersion1EvidenceMemoryKnowsItsBag(t *testing.T) {
	f := fixtures(t, "version1")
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
