package protocol

import (
	"fmt"
	"strings"
)

// cellFormat has no comma, space or #, so that a cell can be typed as a goal without quotes.
const cellFormat = "cell_%d_%d"

// CellLabel is the feature of standing in a cell of a robot's grid, counted east and north from the origin.
func CellLabel(east, north int) string { return fmt.Sprintf(cellFormat, east, north) }

// ParseCellLabel is the inverse of [CellLabel].
func ParseCellLabel(label string) (east, north int, ok bool) {
	if !strings.HasPrefix(label, "cell_") { // which spares most labels the slow scan
		return 0, 0, false
	}
	_, err := fmt.Sscanf(label, cellFormat, &east, &north)
	return east, north, err == nil && label == CellLabel(east, north)
}
