package rulebase_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/rulebase"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

// Three activities share the motor feature 3.
const shared, motors, effects, labels = 3, 4, 2, 32

type base struct {
	*rulebase.Base
	words testwords.Vocabulary
}

func newBase(neurons int) *base {
	return &base{Base: rulebase.New([][]int{{0, shared}, {1, shared}, {2, shared}}, neurons, effects, labels)}
}

// law reads one such as "door > open -shut", which has held in so many situations.
func (b *base) law(motor int, text string, cases int) law.Law {
	premise, change, _ := strings.Cut(text, ">")
	l := law.Law{Head: law.Head{Kind: law.General, Motor: motor}, Effects: []law.Effect{{Role: law.Whole, Held: cases, Tried: cases, Cases: cases}}}
	l.Present, l.Absent = b.words.Signed(premise)
	l.Effects[0].Add, l.Effects[0].Remove = b.words.Signed(change)
	return l
}

// relearn replaces the laws of an activity.
func (b *base) relearn(activity int, laws ...string) {
	b.Vacate(func(l *law.Law) bool { return l.Motor == activity })
	for _, text := range laws {
		b.Adopt(b.law(activity, text, 2), rulebase.Neuron{FiredAt: 1}, 2)
	}
}

// neurons gives the neuron of each effect, by a text such as "0: door > open".
func (b *base) neurons() map[string]int {
	neurons := map[string]int{}
	for id, l := range b.All() {
		for _, e := range l.Effects {
			neurons[fmt.Sprintf("%d: %s > %s", l.Motor, b.words.Text(l.Present, l.Absent...), b.words.Text(e.Add, e.Remove...))] = id
		}
	}
	return neurons
}

func (b *base) laws() (laws []string) {
	for text := range b.neurons() {
		laws = append(laws, text)
	}
	return laws
}

// move counts a step of activity 0.
func (b *base) move(before, after string, now int64) {
	b.Count(law.NewForecaster(b.Model).Move(law.State{Labels: b.words.Set(before)}, 0), false, b.words.Set(after), true, now)
}

func TestALawThatIsLearnedAgainKeepsItsNeuron(t *testing.T) {
	b := newBase(4)
	b.relearn(0, "a > x", "b > x", "c > x")
	before := b.neurons()
	b.relearn(0, "d > x", "c > x", "a > y")
	assert.Equal(t, map[string]int{"0: a > y": before["0: a > x"], "0: c > x": before["0: c > x"], "0: d > x": 3}, b.neurons())
	assert.Zero(t, b.Overflowed)
}

func TestEffectsOfOnePremiseShareANeuronWhileItHasRoom(t *testing.T) {
	b := newBase(4)
	b.relearn(0, "die > one", "die > two", "die > three")
	assert.Equal(t, map[string]int{"0: die > one": 0, "0: die > two": 0, "0: die > three": 1}, b.neurons())
}

func TestAFullBaseGivesUpTheLawThatIsWorthLeast(t *testing.T) {
	const now = 100
	type entry struct {
		cases   int
		firedAt int64
		kind    law.Kind
	}
	for name, c := range map[string]struct {
		abc  [3]entry
		gone string
	}{
		"the least borne out":       {[3]entry{{9, 50, law.General}, {2, 50, law.General}, {5, 50, law.General}}, "b"},
		"the longest idle":          {[3]entry{{5, 10, law.General}, {5, 90, law.General}, {5, 50, law.General}}, "a"},
		"the newcomer":              {[3]entry{{9, 50, law.General}, {5, 50, law.General}, {2, 50, law.General}}, "c"},
		"not one of this very step": {[3]entry{{900, 99, law.General}, {500, 99, law.General}, {1, now, law.Exact}}, "b"},
		"not one that is derived":   {[3]entry{{9, 50, law.General}, {1, 50, law.Derived}, {5, 50, law.General}}, "c"},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBase(2)
			for i, e := range c.abc {
				l := b.law(0, "abc"[i:i+1]+" > x", e.cases)
				l.Kind = e.kind
				b.Adopt(l, rulebase.Neuron{FiredAt: e.firedAt}, now)
			}
			assert.Len(t, b.laws(), 2)
			assert.NotContains(t, b.laws(), "0: "+c.gone+" > x")
			assert.EqualValues(t, now, b.Overflowed)
		})
	}
}

func TestAGivenLawStaysUntilItIsContradicted(t *testing.T) {
	b := newBase(4)
	b.Adopt(b.law(0, "a > x", 1), rulebase.Neuron{FiredAt: 1, Given: true}, 1)
	b.relearn(0, "a b > y")
	b.move("a", "a x", 3)
	b.move("c", "c", 4)
	assert.ElementsMatch(t, []string{"0: a > x", "0: a b > y"}, b.laws())
	b.move("a b", "a b", 5)
	assert.Equal(t, []string{"0: a b > y"}, b.laws())
}

func TestAMoveIsCountedForTheLawsThatFired(t *testing.T) {
	b := newBase(4)
	b.relearn(0, "a > x", "b > y")
	b.move("a", "a x", 3)
	b.move("a", "a", 4)
	fired, idle := b.At(0).Effects[0], b.At(1).Effects[0]
	assert.Equal(t, []int{3, 4, 3, 2}, []int{fired.Held, fired.Tried, fired.Cases, idle.Tried})
	assert.Equal(t, []rulebase.Neuron{{FiredAt: 4}, {FiredAt: 1}}, b.Neurons[:2])
}

func TestLargeCountsAreHalvedAndKeepTheirChance(t *testing.T) {
	b := newBase(1)
	l := b.law(0, "a > x", 3*rulebase.MaxCount)
	l.Effects[0].Tried = 4 * rulebase.MaxCount
	b.Adopt(l, rulebase.Neuron{FiredAt: 1}, 1)
	b.move("a", "a x", 2)
	e := b.At(0).Effects[0]
	assert.LessOrEqual(t, max(e.Tried, e.Cases), rulebase.MaxCount)
	assert.InDelta(t, 0.75, e.Chance(), 0.001)
}

func TestALawOfMostActivitiesIsSharedUntilOneContradictsIt(t *testing.T) {
	const slides, nobody = "ice > slide", -1
	b := newBase(8)
	for i, step := range []struct {
		activity      int
		laws          []string
		contradicting int
		want          []string
	}{
		{0, []string{slides}, nobody, []string{"0: " + slides}},
		{1, []string{slides}, 2, []string{"0: " + slides, "1: " + slides}},
		{1, []string{slides}, nobody, []string{"3: " + slides}},
		{2, []string{slides}, nobody, []string{"3: " + slides}},
		{2, nil, nobody, []string{"3: " + slides}},
		{0, nil, 0, []string{"1: " + slides, "2: " + slides}},
	} {
		b.relearn(step.activity, step.laws...)
		b.Share(step.activity, func(_ *law.Law, activity int) bool { return activity == step.contradicting }, 2)
		require.ElementsMatch(t, step.want, b.laws(), "step %d", i)
	}
}

// saved has passed through JSON, and so shares nothing with a base.
func saved(t *testing.T) (b *base, state rulebase.State) {
	b = newBase(4)
	b.relearn(1, "gone > x", "door -key > knock", "door -key > wait -door")
	b.Adopt(b.law(shared, "ice > slide", 3), rulebase.Neuron{FiredAt: 2, Given: true}, 2)
	b.Drop(0)
	b.SetEntrances([]law.Entrance{{Situation: 7, Way: 9, Place: 2, Visits: 5}})
	b.Overflowed = 2
	data, err := json.Marshal(b.State())
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &state))
	return b, state
}

func TestABaseIsRestoredAsItWas(t *testing.T) {
	b, state := saved(t)
	restored := newBase(4)
	restored.words = b.words
	require.NoError(t, restored.Restore(state, 2, motors, labels))
	assert.Equal(t, b.neurons(), restored.neurons())
	assert.Equal(t, fmt.Sprint(b.State()), fmt.Sprint(restored.State()))
	assert.Equal(t, 2, restored.PlaceAt(7, 9))
}

func TestRestoreRefusesNonsense(t *testing.T) {
	for name, spoil := range map[string]func(*rulebase.State){
		"no such neuron":        func(s *rulebase.State) { s.Laws[0].Number = 4 },
		"a neuron twice":        func(s *rulebase.State) { s.Laws[0].Number = s.Laws[1].Number },
		"from the future":       func(s *rulebase.State) { s.Laws[0].FiredAt = 3 },
		"no such kind":          func(s *rulebase.State) { s.Laws[0].Kind = 0 },
		"no such motor feature": func(s *rulebase.State) { s.Laws[0].Motor = motors },
		"no such label":         func(s *rulebase.State) { s.Laws[0].Absent[0] = labels },
		"no effect":             func(s *rulebase.State) { s.Laws[0].Effects = nil },
		"no such role":          func(s *rulebase.State) { s.Laws[0].Effects[0].Role = 9 },
		"never tried":           func(s *rulebase.State) { s.Laws[0].Effects[0].Tried = 0 },
		"more hits than tries":  func(s *rulebase.State) { s.Laws[0].Effects[0].Held++ },
		"no such place":         func(s *rulebase.State) { s.Entrances[0].Place = 0 },
	} {
		_, state := saved(t)
		spoil(&state)
		assert.Error(t, newBase(4).Restore(state, 2, motors, labels), name)
	}
}
