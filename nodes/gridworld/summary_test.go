package gridworld

import (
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
