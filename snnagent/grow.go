package snnagent

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
)

// Grow gives the memory further activities, more neurons or room for more experiences. It keeps all that it knows, and predicts
// as before. Start from [Memory.Config]: to leave out an activity, to lower a size or to change anything else is an error.
// After an error the memory is as it was.
//
// The memory's activities keep their order, and the further ones follow them. One that has a shared feature comes under the laws
// of that feature. The [Paper] rule can gain only activities and FeatureNeurons.
//
// With the first activity that takes objects, the memory learns its [Memory.Experiences] again as one with objects, in which
// go(?) may take the place of go(hall) and go(yard). Its laws are then others. It refuses if they would be markedly worse.
func (m *Memory) Grow(config Config) (err error) {
	config, known := config.clone(), m.config.ActivityNames()
	gainsObjects := m.objects == nil && slices.ContainsFunc(config.ActivityNames(), func(name string) bool {
		return label.TakesObjects(name) && !slices.Contains(known, name)
	})
	config.Activities, err = m.config.extendActivities(config.Activities, gainsObjects)
	if err = errors.Join(err, m.config.checkGrowth(config)); err != nil {
		return err
	}
	if reflect.DeepEqual(config, m.config) {
		return nil
	}
	grown, err := newMemory(config, 0, gainsObjects || m.objects != nil)
	if err != nil {
		return err
	}
	grown.steps, grown.notes, grown.onSpikes = m.steps, m.notes, m.onSpikes
	switch {
	case gainsObjects:
		err = grown.learnAgain(m)
	case m.objects != nil:
		grown.objects.Inherit(m.objects)
	default:
		err = grown.inheritNetwork(m)
	}
	if err == nil {
		*m = *grown
	}
	return err
}

// checkGrowth names each setting that cannot change so, but for the activities.
func (c Config) checkGrowth(grown Config) error {
	var errs []error
	refuse := func(name, is, was, cause string) {
		errs = append(errs, setting.Errorf(name, "%s contradicts the memory, which has %s%s", is, was, cause))
	}
	if grown.Plasticity != c.Plasticity {
		refuse("plasticity", string(grown.Plasticity), string(c.Plasticity), "")
	}
	if !slices.EqualFunc(grown.Exclusive, c.Exclusive, slices.Equal) {
		refuse("exclusive", fmt.Sprintf("%q", grown.Exclusive), fmt.Sprintf("%q", c.Exclusive), "")
	}
	old := setting.Of(&c)
	for i, s := range setting.Of(&grown) {
		is, was := setting.Format(s.Value()), setting.Format(old[i].Value())
		switch hasSynapses := s.Name == "object_neurons" || s.Name == "action_neurons"; {
		case is == was:
		case !hasSynapses && s.Name != "feature_neurons" && s.Name != "evidence.experiences":
			refuse(s.Name, is, was, "")
		case s.Value() < old[i].Value():
			refuse(s.Name, is, was, " and cannot shrink")
		case hasSynapses && c.Plasticity == Paper:
			refuse(s.Name, is, was, ": the plasticity paper cannot gain such neurons, as their random synapses would change its predictions")
		}
	}
	return errors.Join(errs...)
}

// extendActivities puts those of c first, as their numbers are in what has been learned.
func (c Config) extendActivities(wanted []Activity, gainsObjects bool) (all []Activity, _ error) {
	motorNames, _ := c.motorLayer()
	for _, old := range c.Activities {
		i := slices.IndexFunc(wanted, func(a Activity) bool { return a.Name == old.Name })
		if i < 0 {
			isHeir := func(a Activity) bool {
				return label.TakesObjects(a.Name) && label.Signature(a.Name) == label.Signature(old.Name)
			}
			if gainsObjects && slices.ContainsFunc(wanted, isHeir) {
				continue
			}
			return nil, setting.Errorf("activities", "the list contradicts the memory, which cannot lose its activity %q; it has %s", old.Name, label.Join(c.ActivityNames()))
		}
		// It may gain only a shared feature that has no laws yet.
		kept := slices.DeleteFunc(slices.Clone(wanted[i].Shared), func(feature string) bool { return !slices.Contains(motorNames, feature) })
		if !slices.Equal(label.Set(kept), label.Set(old.Shared)) {
			return nil, setting.Errorf("activities", "that %s shares %q contradicts the memory, in which it shares %q", old.Name, wanted[i].Shared, old.Shared)
		}
		old.Shared = slices.Concat(old.Shared, slices.DeleteFunc(wanted[i].Shared, func(feature string) bool { return slices.Contains(kept, feature) }))
		all, wanted = append(all, old), slices.Delete(wanted, i, i+1)
	}
	return append(all, wanted...), nil
}

func (m *Memory) inheritNetwork(old *Memory) error {
	for _, w := range old.vocabulary.words {
		neuron, _ := m.vocabulary.add(w.Label, w.UsedAt)
		m.network.SetGroups(neuron, m.config.groupsOf(w.Label))
	}
	if m.config.FeatureNeurons == old.config.FeatureNeurons {
		m.lostLabel = old.lostLabel
	}
	if old.told != nil {
		m.told = newMender(m.config)
		m.told.Inherit(old.told)
	}
	motors := make([]int, len(old.motorNames))
	for i, name := range old.motorNames {
		motors[i] = slices.Index(m.motorNames, name)
	}
	return m.network.Inherit(old.network, motors)
}

// learnAgain gives a new memory with objects what one without was told, and its experiences.
func (m *Memory) learnAgain(old *Memory) error {
	if err := m.tellAgain(old); err != nil {
		return setting.Errorf("activities", "the memory cannot take objects, because it was told %v", err)
	}
	experiences, byActivity := slices.Collect(old.Experiences()), map[string][]Experience{}
	m.objects.Steps = max(int64(old.steps)-int64(len(experiences)), 0)
	for _, e := range experiences {
		if err := m.Learn(e); err != nil {
			return setting.Errorf("activities", "the memory cannot take objects, because of an experience of %s: %v", e.Activity, err)
		}
		signature := label.Signature(e.Activity)
		byActivity[signature] = append(byActivity[signature], e)
	}
	// keeps refuses unless some share of the right predictions is left.
	keeps := func(share float64, which string, some []Experience) error {
		if was, is := old.foresees(some), m.foresees(some); float64(is) < share*float64(was) {
			return setting.Errorf("activities", "the memory cannot take objects and keep what it knows: it would predict %d of its %d %s, and now predicts %d", is, len(some), which, was)
		}
		return nil
	}
	// Two learners never agree wholly where outcomes vary. But an activity that is seldom used must not be lost in that margin.
	err := keeps(0.95, "experiences", experiences)
	for _, signature := range slices.Sorted(maps.Keys(byActivity)) {
		err = cmp.Or(err, keeps(0.5, "experiences of "+signature, byActivity[signature]))
	}
	return err
}

func (m *Memory) tellAgain(old *Memory) error {
	if old.learner().HasParticularLaws() {
		return errors.New(`laws that begin with "exactly" or are derived`)
	}
	var words, laws []string
	for activity := 0; old.told != nil && activity < len(old.told.Activities()); activity++ {
		for _, l := range old.told.Skills[activity].Told {
			text := old.toldWords(activity, &l).String()
			words, laws = append(words, text), append(laws, fmt.Sprintf("%d of %d %s", l.Held, l.Tried, text))
		}
	}
	err := m.Tell(laws...) // all at once, so that none is taken to correct another
	if slip := (*LawError)(nil); errors.As(err, &slip) {
		return fmt.Errorf("%s: %w", words[slip.Index], err)
	}
	return err
}

// foresees counts the experiences whose end it predicts exactly. To fail is the same as to change nothing.
func (m *Memory) foresees(experiences []Experience) (count int) {
	for _, e := range experiences {
		p, err := m.Predict(e.Before, e.Activity)
		if p.Fails {
			p.Features = e.Before
		}
		if e.Failed {
			e.After = e.Before
		}
		if err == nil && slices.Equal(label.Set(p.Features), e.After) {
			count++
		}
	}
	return count
}
