package evidence

// coverage counts, by activity and label, the situations with that label in which the activity was tried.
// It says how well "nothing happens" has been tested where no law applies, so that the agent explores
// with new labels before it tries each new mix of old ones. It is part of the memory file's format.
type coverage [][]uint8

// fullCoverage is the most that is counted. It is low, as an effect may need several labels at once.
const fullCoverage = 3

func newCoverage(activities, labels int) coverage {
	c := make(coverage, activities)
	for activity := range c {
		c[activity] = make([]uint8, labels)
	}
	return c
}

// record counts a move that had not been tried in its situation.
func (c coverage) record(activity int, situation set) {
	for label := range situation.members {
		c[activity][label] = min(c[activity][label]+1, fullCoverage)
	}
}

// least returns the count of a situation's least tried label.
func (c coverage) least(activity int, situation set) int {
	if situation.empty() {
		return 0
	}
	least := uint8(fullCoverage)
	for label := range situation.members {
		least = min(least, c[activity][label])
	}
	return int(least)
}

func (c coverage) forget(label int) {
	for _, counts := range c {
		counts[label] = 0
	}
}
