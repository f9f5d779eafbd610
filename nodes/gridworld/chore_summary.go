package gridworld

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// choreSummary is the node's result in a house.
type choreSummary struct {
	World  string        `json:"world"`
	Steps  uint64        `json:"steps"`
	Chores []choreRecord `json:"chores"`
}

type choreRecord struct {
	Goal  []string `json:"goal"`
	After string   `json:"after,omitempty"`
	Begun bool     `json:"begun"`
	Done  bool     `json:"done"`
	// Moves includes those that Failed.
	Moves  int `json:"moves"`
	Failed int `json:"failed"`
	// Fewest is what the true laws need from where the chore began, if a search has found that.
	Fewest *int `json:"fewest,omitempty"`
}

func (s choreSummary) String() string {
	if len(s.Chores) == 0 {
		return fmt.Sprintf("%d steps in the world %q, with no chores.", s.Steps, s.World)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d steps in the world %q: the moves that each chore took, and the fewest that could do it.\n", s.Steps, s.World)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "chore\tmoves\tfailed\tfewest\t  goal")
	for i, c := range s.Chores {
		fewest := "-"
		if c.Fewest != nil {
			fewest = strconv.Itoa(*c.Fewest)
		}
		fmt.Fprintf(table, "%d\t%d\t%d\t%s\t  %s%s\n", i+1, c.Moves, c.Failed, fewest, label.Bracket(c.Goal), c.remarks())
	}
	table.Flush()
	return text.String()
}

func (c choreRecord) remarks() (text string) {
	if c.After != "" {
		text = ", after " + c.After
	}
	switch {
	case !c.Begun:
		return text + ": NOT BEGUN"
	case !c.Done:
		return text + ": NOT DONE"
	}
	return text
}
