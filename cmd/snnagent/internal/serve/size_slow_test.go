//go:build slow

package serve

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheDefaultsHoldAFloorOf400CellsWhereMovesSlip(t *testing.T) {
	exact := learnFloor(t, 0.2)
	t.Logf("%.1f%% exact", exact)
	assert.Greater(t, exact, 97.0)
}
