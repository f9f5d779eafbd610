package setting

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// CheckCosts returns an [*Error] for a cost that is for none of the activities.
func CheckCosts(costs map[string]float64, activities []string) error {
	for _, name := range slices.Sorted(maps.Keys(costs)) {
		if !slices.Contains(activities, name) {
			return Errorf("costs", "there is no activity %.40q%s", name, suggest.Hint(name, activities))
		}
	}
	return nil
}
