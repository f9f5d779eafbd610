package snnagent

import (
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
)

// Forget drops all that is known of one activity, as after a repair: its experiences, its counts and its laws, learned or told.
// A law that it shares stays with the other activities. The memory still has the activity, and takes it for one that it has never tried.
//
// One that takes objects is named as it was declared, such as pick(?is_thing), or else pick. After an error the memory is as it was.
func (m *Memory) Forget(activity string) error {
	index, err := m.declaredActivity(activity)
	if err != nil {
		return err
	}
	if m.objects != nil {
		m.objects.Forget(index)
		return nil
	}
	learner, ok := m.network.(*evidence.Learner)
	if !ok {
		return fmt.Errorf("the plasticity %s cannot forget one activity, as all share its neurons", m.config.Plasticity)
	}
	if learner.ForgetActivity(index); m.told != nil {
		m.told.Forget(2 * index)
		m.told.Forget(2*index + 1)
		m.giveTold()
	}
	return nil
}

func (m *Memory) declaredActivity(name string) (int, error) {
	declared := m.config.ActivityNames()
	if index := slices.Index(declared, name); index >= 0 {
		return index, nil
	}
	var meant []string
	for i := 0; m.objects != nil && i < len(declared); i++ {
		if m.objects.Activities()[i].Name == name || label.TakesObjects(name) && label.Signature(name) == label.Signature(declared[i]) {
			meant = append(meant, declared[i])
		}
	}
	switch len(meant) {
	case 0:
		return 0, fmt.Errorf("there is no activity %.40q%s", name, suggest.Hint(name, declared))
	case 1:
		return slices.Index(declared, meant[0]), nil
	}
	return 0, fmt.Errorf("%q could mean %s", name, strings.Join(meant, " or "))
}
