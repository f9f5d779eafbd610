package memoryfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Grow is [snnagent.Memory.Grow] for a memory that has been loaded. It says what that has gained, or else returns "".
func Grow(memory *snnagent.Memory, config snnagent.Config) (gains string, _ error) {
	old := memory.Config()
	if err := memory.Grow(config); err != nil {
		return "", err
	}
	var parts []string
	if further := label.Without(config.ActivityNames(), old.ActivityNames()); len(further) > 0 {
		parts = append(parts, "activities "+label.Join(further))
	}
	for _, was := range old.Activities {
		if i := indexOf(config.Activities, was.Name); i >= 0 && len(config.Activities[i].Shared) > len(was.Shared) {
			parts = append(parts, was.Name+" shares "+label.Join(config.Activities[i].Shared))
		}
	}
	sizes := setting.Of(&old)
	for i, s := range setting.Of(&config) {
		if was := sizes[i].Value(); s.Value() != was {
			parts = append(parts, fmt.Sprintf("%s from %s to %s", s.Name, setting.Format(was), setting.Format(s.Value())))
		}
	}
	if label.WithObjects(config.ActivityNames()) && !label.WithObjects(old.ActivityNames()) {
		parts = append(parts, "laws with variables, learned from its experiences")
	}
	return strings.Join(parts, "; "), nil
}

// WithActivities adds those that a configuration lacks. It does not lack go(?is_place) if it has go(?).
// In one without objects, go(?) takes the place of go(hall) and go(yard).
func WithActivities(config snnagent.Config, further ...snnagent.Activity) snnagent.Config {
	hadObjects := label.WithObjects(config.ActivityNames())
	config.Activities = slices.Clone(config.Activities)
	for _, a := range further {
		isLike := func(other snnagent.Activity, takesObjects bool) bool {
			return label.TakesObjects(a.Name) && label.TakesObjects(other.Name) == takesObjects && label.Signature(other.Name) == label.Signature(a.Name)
		}
		if indexOf(config.Activities, a.Name) >= 0 || slices.ContainsFunc(config.Activities, func(other snnagent.Activity) bool { return isLike(other, true) }) {
			continue
		}
		config.Activities = append(slices.DeleteFunc(config.Activities, func(other snnagent.Activity) bool { return !hadObjects && isLike(other, false) }), a)
	}
	return config
}

func indexOf(activities []snnagent.Activity, name string) int {
	return slices.IndexFunc(activities, func(a snnagent.Activity) bool { return a.Name == name })
}
