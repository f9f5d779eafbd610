package storage

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// sure is the confidence that the first release gave after four trials that all agreed.
const sure = 0.8

func TestVersion1EvidenceMemoriesPredictWhatTheyWereSureOf(t *testing.T) {
	paths, err := filepath.Glob("testdata/version1/evidence/*.snn.gz")
	require.NoError(t, err)
	if len(paths) == 0 {
		t.Fatal("there are no fixtures")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(path, ".snn.gz")
		t.Run(filepath.Base(name), func(t *testing.T) {
			var answers []answer
			require.NoError(t, json.Unmarshal(uncompressed(t, name+".json.gz"), &answers))
			wantSureClaims(t, savedAndOpened(t, opened(t, path)), answers)
		})
	}
}

// answer is what a release predicted in one situation.
type answer struct {
	Situation   []string
	Predictions []snnagent.Prediction
}

func opened(t *testing.T, path string) *snnagent.Memory {
	memory, err := snnagent.UnmarshalMemory(uncompressed(t, path))
	require.NoError(t, err)
	return memory
}

func savedAndOpened(t *testing.T, memory *snnagent.Memory) *snnagent.Memory {
	saved, err := memory.MarshalBinary()
	require.NoError(t, err)
	memory, err = snnagent.UnmarshalMemory(saved)
	require.NoError(t, err)
	return memory
}

func wantSureClaims(t *testing.T, memory *snnagent.Memory, answers []answer) {
	claims := 0
	for _, answer := range answers {
		for _, then := range answer.Predictions {
			now, err := memory.Predict(answer.Situation, then.Activity)
			require.NoError(t, err)
			for _, claim := range claimsOf(then, sure) {
				claims++
				if !slices.Contains(claimsOf(now, 0), claim) {
					t.Errorf("%q + %s: %s is lost from %+v, for %+v", answer.Situation, then.Activity, claim, then, now)
				}
			}
		}
	}
	t.Logf("%d sure claims", claims)
	if claims == 0 {
		t.Error("the release was sure of nothing")
	}
}

// claimsOf returns the features, or Failure, that are predicted with at least some confidence.
func claimsOf(p snnagent.Prediction, least float64) []string {
	if p.Fails && p.FailureConfidence >= least {
		return []string{"Failure"}
	}
	return slices.DeleteFunc(slices.Clone(p.Features), func(feature string) bool { return p.Confidence(feature) < least })
}

func uncompressed(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	reader, err := gzip.NewReader(bytes.NewReader(data))
	require.NoError(t, err)
	data, err = io.ReadAll(reader)
	require.NoError(t, err)
	return data
}

func TestAMigratedMemoryLearnsThePresentRulesLawsOnceItMeetsSomethingNew(t *testing.T) {
	memory := opened(t, "testdata/version1/evidence/room.snn.gz")
	decider, err := snnagent.NewDecider(snnagent.DefaultPolicy(), 2)
	require.NoError(t, err)
	agent := snnagent.NewAgent(memory, decider, gridworld.Paper().New(2))
	const doorOpens = 2048
	for range 2 * doorOpens {
		step, err := agent.Step()
		require.NoError(t, err)
		p := step.Prediction
		if step.Number < doorOpens && (p.Fails != step.Failed || !p.Fails && !slices.Equal(sorted(p.Features), sorted(step.After))) {
			t.Fatalf("predicted %+v for %+v", p, step.Experience)
		}
	}
	isChange := func(law snnagent.Law) bool { return law.String() == "[OK] + Orth -> [KO, not OK]" }
	if !slices.ContainsFunc(memory.Laws(), isChange) {
		t.Errorf("the laws are %v", memory.Laws())
	}
}
