package protocol_test

import (
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
)

func TestCellLabels(t *testing.T) {
	label := protocol.CellLabel(12, -1)
	east, north, ok := protocol.ParseCellLabel(label)
	if label != "cell_12_-1" || east != 12 || north != -1 || !ok {
		t.Errorf("%q is read as %d, %d, %v", label, east, north, ok)
	}
	for _, other := range []string{"cell_phone", "cell_1", "cell_1_2_3", "cell_1_2@N", "cell_01_2"} {
		if _, _, ok := protocol.ParseCellLabel(other); ok {
			t.Errorf("%q is taken for a cell", other)
		}
	}
}
