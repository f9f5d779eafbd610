package storage

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/snnagent"
)

func TestResumedMemoryEndsAsOneThatNeverStopped(t *testing.T) {
	for _, plasticity := range []snnagent.Plasticity{snnagent.Paper, snnagent.Evidence} {
		t.Run(string(plasticity), func(t *testing.T) { testResumedMemory(t, plasticity) })
	}
}

func testResumedMemory(t *testing.T, plasticity snnagent.Plasticity) {
	f, config := newFolder(t), snnagent.DefaultConfig()
	config.Plasticity = plasticity
	unbroken, err := snnagent.NewMemory(config, 4)
	require.NoError(t, err)
	for i, seed := range []int{4, 5, 6} {
		f.run(fmt.Sprintf("launch steps:=300 seed:=%d record:=bag%d memory:=resumed.snn plasticity:=%s", seed, i, plasticity))
		f.run(fmt.Sprintf("bag learn bag%d --seed %d --memory learned.snn -p plasticity:=%s", i, seed, plasticity))
		unbroken.BeginEpisode() // as each run does
		for _, step := range f.experiences(fmt.Sprint("bag", i)) {
			require.NoError(t, unbroken.Learn(step))
		}
	}
	want, err := unbroken.MarshalBinary()
	require.NoError(t, err)
	if unbroken.Steps() != 900 {
		t.Fatalf("the bags hold %d steps", unbroken.Steps())
	}
	f.wantContent("resumed.snn", want)
	f.wantContent("learned.snn", want)
}

// savedSteps reads agent.snn, and is 0 for as long as there is no such file.
func (f folder) savedSteps() uint64 {
	f.t.Helper()
	memory, err := memoryfile.Read(f.path("agent.snn"))
	if errors.Is(err, fs.ErrNotExist) {
		return 0
	}
	require.NoError(f.t, err)
	return memory.Steps()
}

func TestRunningAgentSavesAndKeepsItsFileToItself(t *testing.T) {
	f := newFolder(t)
	f.run("launch steps:=5 record:=other")
	f.write("p.yaml", []byte("semantic_memory: {ros__parameters: {save_interval: 0.01}}"))
	agent := f.command("launch steps:=0 rate:=200 params_file:=p.yaml memory:=agent.snn record:=bag")
	require.NoError(t, agent.Start())
	for deadline := time.Now().Add(time.Minute); f.savedSteps() == 0; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the agent saved no step")
		}
	}
	f.expect(1, "launch memory:=agent.snn", "another agent is using it")
	f.expect(1, "bag learn other --memory agent.snn", "another agent is using it")
	f.expect(1, "memory forget agent.snn N", "another agent is using it")
	f.run("memory info agent.snn")
	f.write("reader.yaml", []byte("semantic_memory: {ros__parameters: {learning: false}}"))
	f.run("launch steps:=5 params_file:=reader.yaml memory:=agent.snn")
	f.run("serve --memory agent.snn -p learning:=false")

	require.NoError(t, agent.Process.Signal(os.Interrupt))
	require.NoError(t, agent.Wait())
	f.read("bag/metadata.yaml")
	f.run("bag learn bag --memory learned.snn")
	f.wantContent("learned.snn", f.read("agent.snn"))
}

func TestBadMemoryIsRefusedAndUntouched(t *testing.T) {
	f := newFolder(t)
	f.run("launch steps:=5 record:=bag memory:=good.snn")
	good := f.read("good.snn")
	f.expect(1, "launch orchard memory:=good.snn", `"activities"`, `"exclusive"`, `"object_neurons": 150 contradicts`)
	f.wantContent("good.snn", good)

	damaged := slices.Clone(good)
	damaged[len(damaged)/2] ^= 1
	for cause, content := range map[string][]byte{"checksum": damaged, "not a snnagent memory": []byte("notes")} {
		f.write("bad.snn", content)
		for _, line := range []string{"launch memory:=bad.snn record:=unused", "bag learn bag --memory bad.snn", "memory laws bad.snn"} {
			f.expect(1, line, "bad.snn", cause)
			f.wantContent("bad.snn", content)
		}
	}
}

func TestMemoryCommandsSayWhatTheLibraryDoes(t *testing.T) {
	f := newFolder(t)
	f.run("launch steps:=400 record:=bag")
	f.run("bag learn bag --memory agent.snn -p object_neurons:=150")
	memory := f.memory("agent.snn")
	prediction, err := memory.Predict([]string{"OK"}, "N")
	require.NoError(t, err)
	laws, err := memory.Explain([]string{"OK"}, "N")
	require.NoError(t, err)

	wantJSON(t, f.run("memory laws agent.snn --json"), memory.Laws())
	wantJSON(t, f.run("memory concepts agent.snn --json"), memory.Concepts())
	wantJSON(t, f.run("memory info agent.snn --json"), inspect.Describe(memory))
	wantJSON(t, f.run("memory predict agent.snn OK -a N --json"), []inspect.Forecast{{Prediction: prediction, Laws: laws}})

	wantText(t, f.run("memory laws agent.snn"), memory.Laws()[0].String())
	wantText(t, f.run("memory concepts agent.snn"), memory.Concepts()[0].String())
	wantText(t, f.run("memory info agent.snn"), "400\n", "Cold", "NE (Diag)", "object_neurons=150\n")
	wantText(t, f.expect(0, "memory predict agent.snn OK Coldd", `did you mean "Cold"`), "N -> ", "NW -> ", laws[0].String())
	f.expect(1, "memory predict agent.snn OK -a Jump", `no activity "Jump"`)
}

func wantJSON[T any](t *testing.T, text string, want T) {
	t.Helper()
	var got T
	require.NoError(t, json.Unmarshal([]byte(text), &got))
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(inspect.Forecast{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
