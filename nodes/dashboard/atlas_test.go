package dashboard

import (
	"encoding/json"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

func TestTheAtlasKeepsTheLatestOfEachCell(t *testing.T) {
	var a atlas
	want := func(cells string) {
		t.Helper()
		var got struct{ Cells json.RawMessage }
		text, err := json.Marshal(a.content())
		if err != nil || json.Unmarshal(text, &got) != nil || string(got.Cells) != cells {
			t.Errorf("got %s, %v; want the cells %s", text, err, cells)
		}
	}
	here, grid := []string{"cell_0_-1"}, msgs.Grid{Header: msgs.Header{FrameID: "map"}, CellSize: 0.5}
	a.setGrid(&grid)
	a.see([]string{"cell_0_-1", "cat"}, protocol.Tick{Run: 1, Step: 9})
	a.see([]string{"cell_1_1", "cell_1_2"}, protocol.Tick{Run: 1, Step: 10})
	a.add(&msgs.Experience{Run: 1, Step: 5, Before: here, Activity: "N", Failed: true, After: here})
	want(`[{"features":["cat","cell_0_-1"],"failed":["N"]}]`)

	a.add(&msgs.Experience{Run: 2, Step: 1, Before: here, Activity: "N", After: []string{"cell_0_0"}})
	armed, shifted := grid, grid
	armed.ID, shifted.X = 7, 0.2
	a.setGrid(&msgs.Grid{})
	a.setGrid(&armed)
	want(`[{"features":["cell_0_-1"],"failed":[]},{"features":["cell_0_0"],"failed":[]}]`)
	a.setGrid(&shifted)
	want(`[]`)
}

func TestTheAtlasIsBounded(t *testing.T) {
	var a atlas
	for i := range maxCells + 2 {
		a.see([]string{protocol.CellLabel(0, 0)}, protocol.Tick{})
		a.see([]string{protocol.CellLabel(i, 1)}, protocol.Tick{})
	}
	if len(a.cells) != maxCells || a.cells[[2]int{0, 0}] == nil || a.cells[[2]int{0, 1}] != nil {
		t.Errorf("it holds %d cells, or not those that were seen last", len(a.cells))
	}
}
