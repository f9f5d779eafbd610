package relation

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
)

func read(t *testing.T, labels string, objects ...string) Situation {
	s, err := Read(strings.Fields(labels), objects...)
	require.NoError(t, err)
	return s
}

func compile(t *testing.T, declared, text string) (Activity, Law, error) {
	a, err := ParseActivity(declared)
	require.NoError(t, err)
	words, err := lawtext.Parse(text)
	require.NoError(t, err)
	_, l, err := Compile(words, []Activity{a})
	return a, l, err
}

func TestMatchingFindsJustTheBindingsThatTryingAllDoes(t *testing.T) {
	const objects, variables = 6, 3
	rng, matches := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		holds, labels := map[string]bool{}, ""
		atom := func(argument func() string) label.Atom {
			a := label.Atom{Name: string(rune('p' + rng.IntN(2)))}
			for range rng.IntN(4) {
				a.Arguments = append(a.Arguments, argument())
			}
			return a
		}
		for range 120 {
			text := atom(func() string { return fmt.Sprint(rng.IntN(objects)) }).String()
			holds[text], labels = true, labels+" "+text
		}
		f := Frame{Situation: read(t, labels, "0", "1", "2", "3", "4", "5")}
		var literals []Literal
		for range 1 + rng.IntN(4) {
			a := atom(func() string { return "" })
			l := Literal{Predicate: Predicate{a.Name, len(a.Arguments)}, Negated: rng.IntN(4) == 0}
			for i := range l.Arity {
				l.Terms[i] = Term(rng.IntN(variables))
			}
			literals = append(literals, l)
		}
		var want, got []Binding
		for n := range objects * objects * objects {
			b, all := Bind(Object(n%objects), Object(n/objects%objects), Object(n/objects/objects)), true
			for _, l := range literals {
				all = all && holds[f.Spell(f.Ground(&l, &b))] != l.Negated
			}
			if all {
				want = append(want, b)
			}
		}
		f.Match(literals, variables, Bind(), func(b Binding) bool {
			got = append(got, b)
			return true
		})
		require.Len(t, got, len(want))
		require.Subset(t, got, want[:min(len(want), 4)])
		matches += len(got)
	}
	assert.Positive(t, matches)
}

func TestAGoalHoldsIfSomeObjectMakesAllItsItemsHold(t *testing.T) {
	s := read(t, "is_apple(gala) is_apple(fuji) lies(gala,bin) lies(cup,desk) open(bin) Docked")
	for goal, want := range map[string]bool{
		"Docked, lies(gala, bin)": true, "lies(gala,desk)": false, "lies(pear,desk)": false,
		"not open(fridge)": true, "not open(bin)": false,
		"lies(?x,desk)": true, "lies(?x,desk), is_apple(?x)": false, "lies(?x,?p), open(?p), is_apple(?x)": true,
		"not lies(?x,?), is_apple(?x)": true, "not holding(?x)": true, "not lies(?x,desk)": false,
		"is_apple(?x), is_apple(?y), not ?x=?y": true, "open(?x), open(?y), not ?x=?y": false,
	} {
		g, err := ParseGoal(label.Split(goal))
		require.NoError(t, err)
		assert.Equal(t, want, g.Holds(s), goal)
	}
}

func TestAnEffectRemovesFirstAndThenAdds(t *testing.T) {
	_, l, err := compile(t, "go(?)", "[at(?p)] + go(?x) -> [at(?x), seen(?x), not at(?p)]")
	require.NoError(t, err)
	s := read(t, "at(hall)")
	outcomes := Forecast([]Law{l}, s, s.FindAll([]string{"hall"}))
	require.Len(t, outcomes, 1)
	assert.Equal(t, []string{"at(hall)", "seen(hall)"}, s.Labels(s.Apply(outcomes[0].Change)))
}

func TestBindingsThatEndDifferentlyShareTheChance(t *testing.T) {
	_, l, err := compile(t, "grab", "[near(?x), near(?y)] + grab -> [holding(?x)]")
	require.NoError(t, err)
	outcomes := Forecast([]Law{l}, read(t, "near(a) near(b)"), nil)
	require.Len(t, outcomes, 2)
	assert.Equal(t, []float64{0.5, 0.5}, []float64{outcomes[0].Chance, outcomes[1].Chance})
}

func TestALawIsWrittenAsItWasRead(t *testing.T) {
	for _, text := range []string{
		"[at(?y), lies(?x,?y), not holding(?), not shut(?y)] + use(?x) -> [holding(?x), not lies(?x,?y)]",
		"[state(door3,shut)] + use(door3) -> [state(door3,open), not state(door3,shut)]",
		"[shut(?x), not ?x=door3] + use(?x) -> [not shut(?x)]",
	} {
		a, l, err := compile(t, "use(?)", text)
		require.NoError(t, err)
		assert.True(t, l.Valid(a.Arity), text)
		assert.Equal(t, text, l.Words(a.Predicate).String())
	}
}

func TestALawThatMakesNoSenseIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"[] + use(?x) -> [on(?x,?y)]":        "have only variables",
		"[] + use(?x,?y) -> [on(?x,?y)]":     "wrong number of arguments",
		"[] + usr(?x) -> [on(?x)]":           `did you mean "use"`,
		"[not ?x=?y] + use(?x) -> [on(?x)]":  "of which nothing else is asked",
		"[wet(?x] + use(?x) -> [on(?x)]":     "with no )",
		"[wet(?x)] + use(?x) -> Failure":     "Failure",
		"exactly [wet] + use(?x) -> [dried]": "exactly",
	} {
		_, _, err := compile(t, "use(?)", text)
		assert.ErrorContains(t, err, cause, text)
	}
}

func TestAThingIsNearItsTableAndATableFarFromItsManyThings(t *testing.T) {
	labels := "lies(cup,table) in(table,kitchen) door(kitchen,hall) door(hall,study) is_thing(aaa)"
	for i := range 40 {
		labels += fmt.Sprintf(" lies(crumb%d,table)", i)
	}
	s := read(t, labels)
	order := s.Nearest(s.FindAll([]string{"cup"}))
	assert.Equal(t, s.FindAll([]string{"cup", "table", "kitchen", "hall", "study"}), order[:5])
	assert.Equal(t, s.Find("aaa"), order[len(order)-1])
}
