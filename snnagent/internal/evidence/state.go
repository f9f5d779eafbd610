package evidence

import (
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/change"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
)

// saved is part of the memory file's format: its keys cannot change.
type saved struct {
	Steps       int64               `json:"steps"`
	Follows     bool                `json:"follows"`
	Sensor      sensor.State        `json:"sensor"`
	Rules       rulebase.State      `json:"rules"`
	Steadiness  []change.Steadiness `json:"steadiness"`
	Persistence persistence         `json:"persistence"`
	Calibration calibration.Table   `json:"calibration"`
	Scaling     calibration.Scaling `json:"scaling"`
	Schedule    schedule            `json:"schedule"`
	Experiences []byte              `json:"experiences"`
}

// State implements [network.Network].
func (l *Learner) State() any {
	return saved{l.now, l.follows, l.sensor.State(), l.laws.State(), l.changes.Steadiness, l.persistence, l.calibration, l.scaling, l.schedule, l.store.Bytes()}
}

// Restore implements [network.Network].
func (l *Learner) Restore(decode func(any) error) error {
	var s saved
	if err := decode(&s); err != nil {
		return err
	}
	return l.restore(&s)
}

func checkSteps(steps int64) error {
	const most = 1 << 48 // which keeps a stored time far from overflow
	if steps < 0 || steps > most {
		return fmt.Errorf("%d steps are out of range", steps)
	}
	return nil
}

func (l *Learner) restore(s *saved) error {
	if err := checkSteps(s.Steps); err != nil {
		return err
	}
	if !s.hasCountsOf(len(l.shape.Activities)) {
		return errors.New("its counts are out of range")
	}
	l.now, l.follows, l.changes.Steadiness, l.persistence, l.calibration, l.schedule = s.Steps, s.Follows, s.Steadiness, s.Persistence, s.Calibration, s.Schedule
	l.scaling = s.Scaling
	err := errors.Join(l.sensor.Restore(s.Sensor, l.now), l.laws.Restore(s.Rules, l.now, l.shape.MotorFeatures, l.shape.Features), l.store.Load(s.Experiences, l.now))
	l.copyGroups()
	l.noteTold()
	return err
}

func (s *saved) hasCountsOf(activities int) bool {
	within := func(most int, counts ...int) bool { return slices.Min(counts) >= 0 && slices.Max(counts) <= most }
	plan := s.Schedule
	ok := len(s.Persistence) == activities && len(s.Steadiness) == activities && len(plan.Stale) == activities &&
		within(2*mostCredit, plan.Credit+mostCredit) && within(1<<20, plan.Steps, plan.Wrong, plan.Surprises) && s.Calibration.Valid() && s.Scaling.Valid()
	for activity := 0; ok && activity < activities; activity++ {
		p, steady := s.Persistence[activity], s.Steadiness[activity]
		ok = within(rulebase.MaxCount, p.Moves, p.Met, p.Kept, steady.Repeated, steady.Streaks, steady.Flukes) && steady.Flukes <= min(steady.Repeated, steady.Streaks) && p.Kept <= p.Met
	}
	return ok
}
