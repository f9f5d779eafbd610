package evidence

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/calibration"
	"github.com/snn-agent/snn-ros/snnagent/internal/change"
	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// format2 is the state of the second release's rule. Its laws, concepts and experiences mean what they do now.
type format2 struct {
	Steps  int64 `json:"steps"`
	Labels struct {
		Erratic, Cues, Lasting      set.Set
		Missed, Spurious, Frequency []float64
		Novel                       float64
		Derived, Groups, Renewed    json.RawMessage
	} `json:"labels"`
	Objects []object2 `json:"objects"`
	Actions []struct {
		rulebase.LawState
		Variant int `json:"variant"` // an O-neuron, or -1
	} `json:"actions"`
	Records     []record2           `json:"records"`
	Calibration calibration.Table   `json:"calibration"`
	Persistence persistence         `json:"persistence"`
	Steadiness  []change.Steadiness `json:"steadiness"`
	// The rest follows from the experiences, or was work under way.
	Marks, Coverage, Guesses, Trail, Schedule, Fit json.RawMessage
}

// object2 is a concept, or with no weight, one of several places that look alike.
type object2 struct {
	Neuron   int      `json:"neuron"`
	FiredAt  int64    `json:"fired_at"`
	Features set.Set  `json:"features"`
	Weight   float64  `json:"weight"`
	Ways     []uint32 `json:"ways"`
	Visits   int      `json:"visits"`
}

type record2 struct {
	At       int64  `json:"at"`
	Activity uint8  `json:"do"`
	Failed   bool   `json:"failed"`
	Way      uint32 `json:"way"`
	Trust    uint8  `json:"trust"`
	Outdated bool   `json:"outdated"`
	Backing  uint8  `json:"backing"`
	// Sets has the readings before and after, and then the clean situations if those differ.
	Sets []set.Set `json:"sets"`
}

// doubts2 gives the doubt for each degree of trust.
var doubts2 = [...]float32{1, 0.3, 0.05, 0}

// MigrateFormat2 is Restore for memory format 2.
func (l *Learner) MigrateFormat2(decode func(any) error) error {
	var old format2
	if err := decode(&old); err != nil {
		return err
	}
	s := saved{Steps: old.Steps, Steadiness: old.Steadiness, Persistence: old.Persistence, Calibration: old.Calibration, Scaling: l.scaling, Schedule: l.schedule}
	ways, err := old.ways(l.shape.Features, len(l.shape.Activities))
	if err == nil {
		s.Sensor, err = old.sensor()
	}
	if err != nil {
		return err
	}
	s.Rules = old.rules(ways)
	if err := l.restore(&s); err != nil {
		return err
	}
	for i, r := range old.Records {
		if l.store.Full() || r.At < 1 || r.At > l.now || i > 0 && r.At < old.Records[i-1].At {
			return fmt.Errorf("the experience of step %d is out of order, or one too many", r.At)
		}
		lesson := experience.Lesson{Before: r.Sets[len(r.Sets)-2], Way: ways[r.Way], Doubt: doubts2[r.Trust]}
		if !r.Failed {
			lesson.After = l.sensor.WithCues(r.Sets[len(r.Sets)-1].Copy(nil), lesson.Before)
		}
		reading := experience.Reading{Before: r.Sets[0], After: r.Sets[1], Activity: int(r.Activity), Failed: r.Failed, Follows: r.Way != 0, At: r.At}
		l.store.Restore(reading, lesson, r.Backing, r.Outdated)
		l.noteLabels(reading)
	}
	return nil
}

// noteLabels lets the sensor know since when the labels of a migrated experience have had their meaning.
func (l *Learner) noteLabels(r experience.Reading) {
	l.sensor.See(sensor.Step{Before: r.Before, After: r.After}, r.At)
}

// ways checks the records, and gives the present name of each way that they took.
func (old *format2) ways(labels, activities int) (map[uint32]set.Key, error) {
	ways := map[uint32]set.Key{}
	for _, r := range old.Records {
		if int(r.Activity) >= activities || int(r.Trust) >= len(doubts2) || r.Backing > 32 || len(r.Sets) != 2 && len(r.Sets) != 4 || !set.AllValid(labels, r.Sets...) {
			return nil, fmt.Errorf("the experience of step %d is out of range", r.At)
		}
		// The key of a set was that of its words of 64 bits.
		from, words, k := r.Sets[len(r.Sets)-2], map[set.Key]set.Key{}, set.Key(0)
		for _, label := range from {
			words[set.Key(label/64)] |= 1 << (label % 64)
		}
		for i, word := range words {
			k ^= word.With(i)
		}
		ways[uint32(k.With(set.Key(r.Activity)))|1] = law.Way(from.Key(), int(r.Activity))
	}
	return ways, nil
}

func (old *format2) sensor() (sensor.State, error) {
	l, state := &old.Labels, sensor.State{Novel: old.Labels.Novel}
	if len(l.Missed) != len(l.Frequency) || len(l.Spurious) != len(l.Frequency) {
		return state, errors.New("each feature needs its rates")
	}
	for i, frequency := range l.Frequency {
		label := set.Label(i)
		state.Labels = append(state.Labels, sensor.Label{
			Missed: l.Missed[i], Spurious: l.Spurious[i], Frequency: frequency, Erratic: l.Erratic.Has(label), Cue: l.Cues.Has(label), Lasts: l.Lasting.Has(label),
		})
	}
	for _, o := range old.Objects {
		repeated := slices.ContainsFunc(state.Concepts, func(c sensor.Neuron) bool { return c.Labels.Equal(o.Features) })
		if o.Weight != 0 && len(o.Features) > 0 && !repeated {
			state.Concepts = append(state.Concepts, sensor.Neuron{Neuron: o.Neuron, Concept: sensor.Concept{Labels: o.Features, Weight: min(o.Weight, sensor.MostWeight), MetAt: o.FiredAt}})
		}
	}
	return state, nil
}

func (old *format2) rules(ways map[uint32]set.Key) (state rulebase.State) {
	const inherited = 4 // the kind of a law from format 1
	places, counts := map[int]int{}, map[set.Key]int{}
	for _, o := range old.Objects {
		if situation := o.Features.Key(); o.Weight == 0 {
			counts[situation]++
			places[o.Neuron] = counts[situation]
			for _, way := range o.Ways {
				state.Entrances = append(state.Entrances, law.Entrance{Situation: situation, Way: ways[way], Place: places[o.Neuron], Visits: max(o.Visits/len(o.Ways), 1)})
			}
		}
	}
	slices.SortStableFunc(state.Entrances, func(a, b law.Entrance) int { return cmp.Compare(a.Situation, b.Situation) })
	for _, a := range old.Actions {
		switch a.Place = places[a.Variant]; a.Kind {
		case inherited:
			a.Kind, a.Given = law.General, true
		case law.Derived:
			a.Motor = 0
		}
		state.Laws = append(state.Laws, a.LawState)
	}
	return state
}
