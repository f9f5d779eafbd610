package snnagent

import (
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// hazard is a situation that the memory takes for harmless, but in which an avoided label was read at the last visit.
// That may have been a fault of the sensors, or a spill. The agent errs on the side of caution.
type hazard struct {
	id uint64
	// The label has been read at so many visits in a row, of which the last was at this step.
	visits int
	step   uint64
}

// isOver is true after [pastSteps], and four times as long for each further visit.
func (h hazard) isOver(step uint64) bool { return step-h.step > pastSteps<<min(2*(h.visits-1), 32) }

// risk is the chance that a situation is taken to be harmful. After one warning that is worth a detour of 22 moves. It bars no way.
func (p *past) risk(id uint64) float64 {
	for _, h := range p.hazards {
		if h.id == id {
			return float64(h.visits*h.visits) / float64(h.visits*h.visits+4)
		}
	}
	return 0
}

// noteHazards goes by the reading itself, whatever the memory has made of it.
func (p *past) noteHazards(step uint64, belief []Imagined, reading, avoid []string) {
	here, warned := belief[0].Features, label.HasAny(reading, avoid)
	p.hazards = slices.DeleteFunc(p.hazards, func(h hazard) bool { return h.isOver(step) || !warned && h.id == belief[0].ID })
	if !warned {
		return
	}
	// The place is that of any situation which was believed or expected, and differs only by what is avoided.
	note := func(situations []Imagined) {
		for _, s := range situations {
			isOther := func(name string) bool { return !slices.Contains(s.Features, name) && !slices.Contains(avoid, name) }
			if !label.HasAny(s.Features, avoid) && label.HasAll(here, s.Features) && !slices.ContainsFunc(here, isOther) {
				p.warn(s.ID, step)
			}
		}
	}
	note(belief)
	if e := p.before(step); e != nil {
		note(e.situations)
	}
}

func (p *past) warn(id, step uint64) {
	i := slices.IndexFunc(p.hazards, func(h hazard) bool { return h.id == id })
	if i < 0 {
		if len(p.hazards) == pastSteps {
			p.hazards = slices.Delete(p.hazards, 0, 1)
		}
		p.hazards = append(p.hazards, hazard{id, 1, step})
	} else if h := &p.hazards[i]; h.step != step {
		h.visits, h.step = h.visits+1, step
	}
}
