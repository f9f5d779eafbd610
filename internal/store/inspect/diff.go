package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/snnagent"
)

// Diff is where experience departs from what a memory was told.
type Diff struct {
	// Told counts the laws that come of told ones, and Steps all the experiences that the memory has had.
	Told       int                  `json:"told"`
	Steps      uint64               `json:"steps"`
	Departures []snnagent.Departure `json:"departures"`
}

// Compare asks a memory.
func Compare(memory *snnagent.Memory) Diff {
	told := slices.DeleteFunc(memory.Laws(), func(law snnagent.Law) bool { return !law.Told })
	return Diff{len(told), memory.Steps(), memory.Diff()}
}

// String has each told law once, above its departures.
func (d Diff) String() string {
	switch {
	case len(d.Departures) == 0 && d.Told == 0:
		return "The memory has no law that it was told.\n"
	case len(d.Departures) == 0:
		return fmt.Sprintf("No experience departs from what the memory was told. Steps learned: %d\n", d.Steps)
	}
	var paragraphs []string
	places := map[string]int{}
	for _, departure := range d.Departures {
		if _, seen := places[departure.Told]; !seen {
			places[departure.Told], paragraphs = len(paragraphs), append(paragraphs, "Told: "+departure.Told+"\n")
		}
		paragraphs[places[departure.Told]] += "  " + departure.String() + "\n"
	}
	return strings.Join(paragraphs, "\n")
}
