//go:build ros2

package ros2

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestTheHousesChoresAreDoneAlikeOnBothTransports(t *testing.T) {
	t.Parallel()
	domain, binary := rostest.NewDomain(t), rostest.Binary(t)
	results := func(transport string) []string {
		return slices.Sorted(strings.Lines(domain.Start(binary, "launch", "house", "--json", "--transport", transport).Wait()))
	}
	got := results("ros2")
	require.Equal(t, 3, strings.Count(got[0], `"done":true`), got)
	require.Equal(t, results("embedded"), got)
}
