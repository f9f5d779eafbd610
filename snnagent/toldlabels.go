package snnagent

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// A memory without objects has its told laws mended by the learner of laws with variables, for which each label is an atom with no
// arguments. They then stand in the network beside the learned ones. That learner has two activities for each of the
// memory's: the activity itself, and then its failing, whose effect is the atom failure.

// failure is no label that a law could name.
const failure = label.Negation + "Failure"

func newMender(config Config) *objects.Learner {
	names := make([]string, 2*len(config.Activities))
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	params := objectParams(config)
	params.OnlyTold = true
	mender, _ := objects.New(params, names) // no such name can be refused
	return mender
}

func (m *Memory) tellLabels(tellings []telling) error {
	var told []objects.Told
	var labels []string
	activities := make([][]int, len(tellings))
	for i, t := range tellings {
		named := slices.Concat(t.Premise, t.Unless, t.Outcome, t.Removes)
		if slices.ContainsFunc(append(named, t.Activity), label.TakesObjects) {
			return &LawError{i, errors.New("a law with variables needs a memory in which some activity takes objects, such as pick(?)")}
		}
		if labels = append(labels, named...); t.Derived {
			continue
		}
		motor := slices.Index(m.motorNames, t.Activity)
		if motor < 0 {
			return &LawError{i, fmt.Errorf("there is no activity %.40q%s", t.Activity, suggest.Hint(t.Activity, m.motorNames))}
		}
		if activities[i] = m.learner().Model().Covers(motor); t.Exact {
			continue
		}
		l, err := t.overAtoms()
		if err != nil {
			return &LawError{i, err}
		}
		for _, activity := range activities[i] {
			if activity *= 2; t.Fails {
				activity++
			}
			told = append(told, objects.Told{Activity: activity, Law: l})
		}
	}
	labels = label.Set(labels)
	if needed := len(m.vocabulary.appendUnknown(nil, labels, len(labels))) + len(m.vocabulary.words); needed > m.config.FeatureNeurons {
		return fmt.Errorf("the memory would hold %d labels: raise feature_neurons (now %d)", needed, m.config.FeatureNeurons)
	}
	if needed := len(tellings); needed > m.config.ActionNeurons {
		return fmt.Errorf("%d told laws are too many: raise action_neurons (now %d)", needed, m.config.ActionNeurons)
	}
	if err := m.startMending(told); err != nil {
		return err
	}
	m.admit(nil, slices.DeleteFunc(labels, func(name string) bool { _, known := m.vocabulary.neurons[name]; return known }))
	m.learner().Give(m.particularLaws(tellings, activities))
	m.giveTold()
	return nil
}

func (m *Memory) learner() *evidence.Learner { return m.network.(*evidence.Learner) }

func (t *telling) overAtoms() (relation.Law, error) {
	literals := func(present, absent []string) (list []relation.Literal) {
		for i, name := range slices.Concat(present, absent) {
			list = append(list, relation.Literal{Predicate: relation.Predicate{Name: name}, Negated: i >= len(present)})
		}
		return list
	}
	l := relation.Law{Premise: literals(t.Premise, t.Unless), Effect: literals(t.Outcome, t.Removes), Held: t.held, Tried: t.tried}
	if t.Fails {
		l.Effect = literals([]string{failure}, nil)
	}
	if len(l.Premise) > relation.MaxConditions {
		return l, fmt.Errorf("%d conditions are too many: the limit is %d", len(l.Premise), relation.MaxConditions)
	}
	return l, nil
}

// startMending also shows the mender the stored experiences of each activity that is new to it.
func (m *Memory) startMending(told []objects.Told) error {
	mender := m.told
	if mender == nil {
		mender = newMender(m.config)
	}
	wasTold := make([]bool, len(mender.Activities()))
	for i := range wasTold {
		wasTold[i] = mender.IsTold(i)
	}
	if err := mender.Tell(told); err != nil {
		return err
	}
	m.told = mender
	for e := range m.Experiences() {
		m.mend(e, func(activity int) bool { return !wasTold[activity] })
	}
	return nil
}

// mend shows the mender an experience that has been checked, for those of its activities that are told and wanted.
func (m *Memory) mend(e Experience, wanted func(activity int) bool) {
	activity := 2 * slices.Index(m.motorNames, e.Activity)
	if e.Failed {
		e.After = nil
	}
	if m.told.IsTold(activity) && wanted(activity) {
		_ = m.told.Learn(e.Before, strconv.Itoa(activity), e.Failed, e.After)
	}
	if activity++; m.told.IsTold(activity) && wanted(activity) {
		if e.After = nil; e.Failed {
			e.After = append(slices.Clip(e.Before), failure)
		}
		_ = m.told.Learn(e.Before, strconv.Itoa(activity), !e.Failed, e.After)
	}
}

func (m *Memory) toldWords(activity int, l *relation.Law) lawtext.Law {
	w := l.Words(relation.Predicate{Name: m.motorNames[activity/2]})
	if w.Fails = activity%2 == 1; w.Fails {
		w.Outcome = nil
	}
	return w
}

// mendedLaws yields them in the order in which the network numbers them, each with the mender's activity.
func (m *Memory) mendedLaws(yield func(int, *relation.Law) bool) {
	for activity := range m.told.Activities() {
		for i := range m.told.Laws(activity) {
			if !yield(activity, &m.told.Laws(activity)[i]) {
				return
			}
		}
	}
}

// spareTold counts the labels of told laws as just used, so that others are recycled first.
func (m *Memory) spareTold() {
	for _, l := range m.mendedLaws {
		for _, literal := range slices.Concat(l.Premise, l.Effect) {
			if neuron, known := m.vocabulary.neurons[literal.Name]; known {
				m.vocabulary.words[neuron].UsedAt = m.steps
			}
		}
	}
}

// giveTold leaves out a law with a label that the memory has had to forget.
func (m *Memory) giveTold() {
	var laws []law.Law
	for activity, mended := range m.mendedLaws {
		w := m.toldWords(activity, mended)
		held, tried := mended.Counts()
		l, whole := m.overNeurons(telling{w, held, tried}, activity/2)
		// Laws with the same premise are alternatives. Any others come together.
		if !w.Fails && !slices.ContainsFunc(m.told.Laws(activity), func(other relation.Law) bool {
			return slices.Equal(other.Premise, mended.Premise) && !slices.Equal(other.Effect, mended.Effect)
		}) {
			l.Effects[0].Role = law.Told
		}
		if !whole {
			l.Effects = nil
		}
		laws = append(laws, l)
	}
	m.learner().SetTold(laws)
}

// overNeurons also tells whether each label has one.
func (m *Memory) overNeurons(t telling, activity int) (_ law.Law, whole bool) {
	whole = true
	encode := func(labels []string) (neurons set.Set) {
		for _, name := range labels {
			neuron, known := m.vocabulary.neurons[name]
			neurons, whole = append(neurons, set.Label(neuron)), whole && known
		}
		return neurons.Sorted()
	}
	l := law.Law{Head: law.Head{Kind: law.General, Motor: activity}, Premise: law.Premise{Present: encode(t.Premise), Absent: encode(t.Unless)}}
	e := law.Effect{Role: law.Whole, Change: law.Change{Add: encode(t.Outcome), Remove: encode(t.Removes)}, Held: t.held, Tried: t.tried, Cases: t.held}
	switch {
	case t.Derived:
		l.Kind = law.Derived
	case t.Exact:
		l.Kind, e.Remove = law.Exact, l.Present.Minus(e.Add, nil)
	}
	if t.Fails {
		e.Role, e.Change = law.Failure, law.Change{}
	}
	l.Effects = []law.Effect{e}
	return l, whole
}

// particularLaws are the exact and the derived ones, given the activities of each. Look-alike places are not told apart, as their words do not say how.
func (m *Memory) particularLaws(tellings []telling, activities [][]int) (laws []law.Law) {
	for i, t := range tellings {
		if t.Derived {
			t.Removes, activities[i] = slices.Concat(t.Removes, rivals(t, tellings)), []int{0}
		}
		for _, activity := range activities[i] {
			if l, _ := m.overNeurons(t, activity); t.Derived || t.Exact {
				laws = append(laws, l)
			}
		}
	}
	return laws
}

// rivals returns what a derived law removes without saying so: the other derived values of its variable. Those are
// the labels that begin alike up to a =, or that have none, apart from any that a derived law removes by name.
func rivals(t telling, all []telling) (others []string) {
	variable := func(name string) string {
		if slices.ContainsFunc(all, func(other telling) bool { return other.Derived && slices.Contains(other.Removes, name) }) {
			return name
		}
		return name[:strings.Index(name, "=")+1]
	}
	for _, other := range all {
		for _, name := range other.Outcome {
			if other.Derived && len(t.Outcome) > 0 && !slices.Contains(t.Outcome, name) && variable(name) == variable(t.Outcome[0]) {
				others = append(others, name)
			}
		}
	}
	return others
}

// markTold gives a law of the network what the mender knows of it, given its number there.
func (m *Memory) markTold(l *Law, number int) {
	for activity, mended := range m.mendedLaws {
		if number--; number == 0 {
			l.Told, l.Mended, l.Held, l.Tried = true, m.told.IsMended(activity, mended), mended.Held, mended.Tried
		}
	}
}
