package storage

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestTheMemoriesOfEachReleaseGrowAndPredictAsBefore(t *testing.T) {
	packed, _ := filepath.Glob("testdata/version?/evidence/*.snn.gz")
	plain, _ := filepath.Glob("testdata/version?/*.snn")
	require.Contains(t, plain, "testdata/version1/paper.snn")
	for _, path := range slices.Concat(packed, plain) {
		t.Run(strings.TrimPrefix(path, "testdata/"), func(t *testing.T) {
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			if slices.Contains(packed, path) {
				data = uncompressed(t, path)
			}
			memory, err := snnagent.UnmarshalMemory(data)
			require.NoError(t, err)
			old, config := savedAndOpened(t, memory), memory.Config()
			config.Activities = append(config.Activities, snnagent.Activity{Name: "ring", Shared: []string{"Loud"}})
			if config.FeatureNeurons += 8; config.Plasticity == snnagent.Evidence {
				config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = config.ObjectNeurons+8, config.ActionNeurons+8, config.Evidence.Experiences+8
			}
			require.NoError(t, memory.Grow(config))
			memory = savedAndOpened(t, memory)

			require.Equal(t, fmt.Sprint(old.Laws()), fmt.Sprint(memory.Laws()))
			concepts := old.Concepts()
			require.NotEmpty(t, concepts)
			for _, concept := range concepts[:min(len(concepts), 50)] {
				before, err := old.PredictAll(concept.Features, nil)
				require.NoError(t, err)
				after, err := memory.PredictAll(concept.Features, nil)
				require.NoError(t, err)
				require.Equal(t, before, after[:len(before)])
			}
			require.NoError(t, memory.Learn(snnagent.Experience{Before: []string{"Quiet"}, Activity: "ring", After: []string{"Ringing"}}))
		})
	}
}
