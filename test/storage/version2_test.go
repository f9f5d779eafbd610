package storage

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// account is what release aecb988 said of a memory: see testdata/make_version2.go.
// The rule may change, so no test holds a memory to its bytes or to exact chances.
type account struct {
	Steps      uint64
	Config     snnagent.Config
	Vocabulary []string
	Notes      map[string]string
	Concepts   []snnagent.Concept
	Laws       []snnagent.Law
	Answers    []answer
	Next       []struct {
		snnagent.Experience
		Begins bool
	}
	Foreseen int
}

// forEachVersion2Memory checks each memory as it opens, and again once it has been saved and opened.
func forEachVersion2Memory(t *testing.T, check func(*testing.T, *snnagent.Memory, account)) {
	paths, err := filepath.Glob("testdata/version2/evidence/*.snn.gz")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		name := strings.TrimSuffix(path, ".snn.gz")
		var then account
		require.NoError(t, json.Unmarshal(uncompressed(t, name+".json.gz"), &then))
		t.Run(filepath.Base(name)+"/opened", func(t *testing.T) { check(t, opened(t, path), then) })
		t.Run(filepath.Base(name)+"/saved", func(t *testing.T) { check(t, savedAndOpened(t, opened(t, path)), then) })
	}
}

func TestVersion2EvidenceMemoriesOpenWhole(t *testing.T) {
	forEachVersion2Memory(t, func(t *testing.T, memory *snnagent.Memory, then account) {
		require.Equal(t, then.Steps, memory.Steps())
		require.ElementsMatch(t, then.Vocabulary, memory.Vocabulary())
		for name, text := range then.Notes {
			require.Equal(t, text, memory.Note(name))
		}
		given := func(c snnagent.Config) []any {
			return []any{c.Plasticity, c.Activities, c.Exclusive, c.FeatureNeurons, c.ObjectNeurons, c.ActionNeurons, c.Evidence.Experiences}
		}
		require.Equal(t, given(then.Config), given(memory.Config()))
		wantAll(t, then.Concepts, memory.Concepts(), func(c snnagent.Concept) string { return strings.Join(sorted(c.Features), ", ") })
		wantAll(t, then.Laws, memory.Laws(), func(l snnagent.Law) string {
			l.Premise, l.Unless, l.Outcome, l.Removes = sorted(l.Premise), sorted(l.Unless), sorted(l.Outcome), sorted(l.Removes)
			return l.String()
		})
	})
}

func wantAll[T any](t *testing.T, then, now []T, text func(T) string) {
	t.Helper()
	require.NotEmpty(t, then)
	have := map[string]bool{}
	for _, item := range now {
		have[text(item)] = true
	}
	for _, item := range then {
		if !have[text(item)] {
			t.Errorf("%s is lost", text(item))
		}
	}
}

func TestVersion2EvidenceMemoriesPredictWhatTheyWereSureOf(t *testing.T) {
	forEachVersion2Memory(t, func(t *testing.T, memory *snnagent.Memory, then account) {
		wantSureClaims(t, memory, then.Answers)
	})
}

func TestVersion2EvidenceMemoriesGoOnLearning(t *testing.T) {
	forEachVersion2Memory(t, func(t *testing.T, memory *snnagent.Memory, then account) {
		foreseen := 0
		for _, step := range then.Next {
			if step.Begins {
				memory.BeginEpisode()
			}
			p, err := memory.Predict(step.Before, step.Activity)
			require.NoError(t, err)
			if p.Fails == step.Failed && (p.Fails || slices.Equal(steady(p.Features), steady(step.After))) {
				foreseen++
			}
			require.NoError(t, memory.Learn(step.Experience))
		}
		// Where outcomes are a matter of chance, another rule may bet on others.
		require.GreaterOrEqual(t, foreseen, then.Foreseen-len(then.Next)/20, "steps foreseen, of %d", len(then.Next))
		require.Equal(t, then.Steps+uint64(len(then.Next)), memory.Steps())

		news := snnagent.Experience{Before: []string{"Cellar"}, Activity: then.Next[0].Activity, After: []string{"Attic"}}
		for range 50 {
			memory.BeginEpisode()
			require.NoError(t, memory.Learn(news))
		}
		p, err := memory.Predict(news.Before, news.Activity)
		require.NoError(t, err)
		require.Contains(t, p.Features, "Attic")
	})
}

// steady leaves out the labels that come and go by themselves in the fixtures' worlds.
func steady(labels []string) []string {
	return slices.DeleteFunc(sorted(labels), func(label string) bool {
		return strings.HasPrefix(label, "blink-") || slices.Contains([]string{"Green", "Loud", "Rain"}, label)
	})
}
