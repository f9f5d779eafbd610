package plan

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Experience is what is known of moves beside their laws.
type Experience interface {
	// Tried counts the tries of an activity in one whole situation, given its key, and the steps since the last.
	Tried(situation set.Key, activity int) (tries, idle int)
	// Coverage counts the situations that bear out that an activity does nothing, where no law speaks of it.
	Coverage(situation set.Set, activity int) int
}

// Laws is the [Space] of a model, and its [Heuristic].
type Laws struct {
	// Goal is what must hold in the end, unless it is empty. Avoid has the labels of which none may on the way.
	Goal  law.Premise
	Avoid set.Set
	// Forbids, if it is set, names the moves that no plan may make.
	Forbids func(situation set.Set, activity int) bool

	model      *law.Model
	experience Experience
	forecaster *law.Forecaster
	// entered is the state that the forecaster is in, and last the one that it was last asked about.
	entered, last int

	numbers    set.Index
	situations set.List
	states     []state
	move       Move
	work       int

	relaxation
}

type state struct {
	situation set.Key
	place     int
}

// NewLaws follows a model as it changes. With no experience, every move counts as tried.
func NewLaws(model *law.Model, experience Experience) *Laws {
	return &Laws{model: model, experience: experience, forecaster: law.NewForecaster(model), entered: none, last: none}
}

// Reset forgets all states. It must follow any change of the model.
func (l *Laws) Reset() {
	l.numbers.Reset()
	l.situations.Reset()
	l.states, l.entered, l.last, l.work = l.states[:0], none, none, 0
}

// Number returns that of a state, which it copies if it is new.
func (l *Laws) Number(s law.State) int { return l.number(s, s.Labels.Key()) }

func (l *Laws) number(s law.State, situation set.Key) int {
	number, fresh := l.numbers.Number(situation.With(set.Key(s.Place)))
	if fresh {
		l.situations.Add(s.Labels)
		l.states = append(l.states, state{situation, s.Place})
	}
	return number
}

// State is the inverse of [Laws.Number].
func (l *Laws) State(number int) law.State {
	return law.State{Labels: l.situations.At(number), Place: l.states[number].place}
}

// ID implements [Space]. It is the state's key.
func (l *Laws) ID(state int) uint64 {
	return uint64(l.states[state].situation.With(set.Key(l.states[state].place)))
}

// Judge implements [Space].
func (l *Laws) Judge(state int) (goal, harmful bool) {
	labels := l.situations.At(state)
	return l.Goal.Len() > 0 && l.Goal.Holds(labels), l.Avoid.Meets(labels)
}

// HasBeenLeft implements [Space].
func (l *Laws) HasBeenLeft(state int) bool {
	for activity := 0; l.experience != nil && activity < l.model.Activities(); activity++ {
		if tries, _ := l.experience.Tried(l.states[state].situation, activity); tries > 0 {
			return true
		}
	}
	return l.experience == nil
}

// Work implements [Space].
func (l *Laws) Work() int { return l.work }

// overhead is the work of a move or an arc, beside that for each label.
const overhead = 16

// Activities implements [Space].
func (l *Laws) Activities(state int) []int {
	l.enter(state)
	activities := l.forecaster.Applicable()
	if l.work += overhead * len(activities); l.Forbids == nil {
		return activities
	}
	return slices.DeleteFunc(activities, func(activity int) bool { return l.Forbids(l.situations.At(state), activity) })
}

func (l *Laws) enter(state int) {
	if l.entered != state {
		l.forecaster.Enter(l.State(state))
		l.entered = state
	}
}

// Move implements [Space].
func (l *Laws) Move(state, activity int) *Move {
	var f *law.Forecast
	from, m := l.State(state), &l.move
	// The laws of all activities are worth finding at once only if more than one is asked for.
	if state == l.entered || state == l.last {
		l.enter(state)
		f = l.forecaster.Next(activity)
	} else {
		f, l.entered = l.forecaster.Move(from, activity), none
	}
	l.last = state
	*m = Move{Outcomes: m.Outcomes[:0], Cases: f.Cases, Tries: 1}
	for i := range f.Outcomes {
		if o := &f.Outcomes[i]; o.Fails {
			m.Failure = o.Chance
		} else {
			m.Outcomes = append(m.Outcomes, Branch{l.number(o.State, o.Situation), o.Chance})
		}
	}
	l.work += overhead + len(m.Outcomes)*len(from.Labels)
	if l.experience != nil {
		m.Tries, m.Idle = l.experience.Tried(l.states[state].situation, activity)
		// A fallback says only that no success has been seen, and so no more than no law does.
		if e := f.Likeliest().Effect; m.Cases == 0 || e != nil && e.Role == law.Fallback {
			m.Cases = l.experience.Coverage(from.Labels, activity)
		}
	}
	return m
}
