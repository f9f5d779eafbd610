package gridworld

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheSummaryCountsTheStepsWhoseChoiceWasNotHeard(t *testing.T) {
	withBase(t, "", func(t *testing.T, b base) {
		b.command(7, 1, "N")
		b.command(7, 2, "N")
		b.wantAt("#13", "#14")
		require.NoError(t, b.running.Stop())
		require.Contains(t, b.Results(), "Steps left out, as their choice was not heard: 2.")
	})
}

func TestTheSummarySaysWhatItScoresAgainstIfTheSensorsErr(t *testing.T) {
	for rosArgs, says := range map[string]bool{"": false, "-p false:=0.000001": true} {
		withBase(t, rosArgs, func(t *testing.T, b base) {
			b.command(7, 1, "N")
			b.wantAt("#13")
			require.NoError(t, b.running.Stop())
			require.Equal(t, says, strings.Contains(b.Results(), "scored against the truth"), b.Results())
		})
	}
}
