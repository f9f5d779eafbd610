package serve

import "github.com/snn-agent/snn-ros/snnagent"

// remindAfter is the least number of experiences between two like warnings.
const remindAfter = 1000

// reminder tells of each of the memory's limits when it first bites, and now and then while it goes on.
type reminder struct {
	checkedAt uint64
	toldAt    map[string]uint64
}

func (r *reminder) due(memory *snnagent.Memory) (warnings []string) {
	if r.toldAt == nil {
		r.toldAt = map[string]uint64{}
	}
	now, overflow := memory.Steps(), memory.Overflow(r.checkedAt)
	if at, told := r.toldAt[overflow]; overflow != "" && (!told || now-at >= remindAfter) {
		r.toldAt[overflow], warnings = now, []string{overflow}
	}
	r.checkedAt = now
	return warnings
}
