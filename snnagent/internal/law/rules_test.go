package law_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// letters reads labels: a small letter is one that holds or comes, and a capital one that is absent or goes.
func letters(text string) (small, capital set.Set) {
	for _, r := range text {
		if r >= 'a' {
			small = small.With(r - 'a')
		} else {
			capital = capital.With(r - 'A')
		}
	}
	return small, capital
}

func labels(text string) set.Set {
	small, _ := letters(text)
	return small
}

func spell(s set.Set) string {
	var text strings.Builder
	for _, label := range s {
		text.WriteRune('a' + label)
	}
	return text.String()
}

// does is an effect that came in so many of ten moves, each in a situation of its own.
func does(role law.Role, change string, held int) law.Effect {
	e := law.Effect{Role: role, Held: held, Tried: 10, Cases: held}
	e.Add, e.Remove = letters(change)
	return e
}

func inCases(cases int, e law.Effect) law.Effect {
	e.Cases = cases
	return e
}

func headed(head law.Head, premise string, effects ...law.Effect) law.Law {
	l := law.Law{Head: head, Effects: effects}
	l.Present, l.Absent = letters(premise)
	return l
}

func when(premise string, effects ...law.Effect) law.Law {
	return headed(law.Head{Kind: law.General}, premise, effects...)
}

func exactly(premise string, place int, effects ...law.Effect) law.Law {
	return headed(law.Head{Kind: law.Exact, Place: place}, premise, effects...)
}

func follows(premise, change string, cases int) law.Law {
	return headed(law.Head{Kind: law.Derived}, premise, inCases(cases, does(law.Whole, change, 10)))
}

// modelOf has the activities 0 and 1, which share the motor feature 3, and 2. Just one of a, b and c holds, and at most one of p and q.
func modelOf(laws ...law.Law) *law.Model {
	m := law.NewModel([][]int{{0, 3}, {1, 3}, {2}})
	m.AddGroup(law.Group{Labels: labels("abc"), Complete: true})
	m.AddGroup(law.Group{Labels: labels("pq")})
	for _, l := range laws {
		m.Add(l)
	}
	return m
}

// tell gives the outcomes in the order of the alphabet, with their chances in percent.
func tell(f *law.Forecast) string {
	var words []string
	for _, o := range f.Outcomes {
		name := spell(o.Labels)
		if o.Fails {
			name = "fails"
		}
		words = append(words, fmt.Sprintf("%s %.0f", name, 100*o.Chance))
	}
	slices.Sort(words)
	if f.Incomplete {
		words = append(words, "incomplete")
	}
	return strings.Join(words, ", ")
}

func TestTheRulesOfAMove(t *testing.T) {
	const failure, partial, whole, fallback = law.Failure, law.Partial, law.Whole, law.Fallback
	type laws = []law.Law
	step := when("a", does(whole, "bA", 10))
	for _, test := range []struct {
		name       string
		laws       laws
		from, want string
	}{
		{"with no law nothing changes", nil, "ax", "ax 100"},

		{"an exact law overrules", laws{step, when("", does(failure, "", 10)), exactly("ax", 0, does(whole, "cA", 10))}, "ax", "cx 100"},
		{"its effects are all the outcomes", laws{exactly("a", 0, does(whole, "cA", 3), does(failure, "", 1))}, "a", "c 75, fails 25"},
		{"nothing is derived from them", laws{exactly("a", 0, does(whole, "cA", 10)), follows("c", "z", 5)}, "a", "c 100"},
		{"it is not for a larger situation", laws{step, exactly("a", 0, does(whole, "cA", 10))}, "ax", "bx 100"},

		{"a premise needs all its labels", laws{when("ax", does(whole, "b", 10))}, "a", "a 100"},
		{"a premise needs its absences", laws{when("aX", does(whole, "b", 10))}, "ax", "ax 100"},
		{"a law of another activity does not fire", laws{headed(law.Head{Kind: law.General, Motor: 1}, "a", does(whole, "b", 10))}, "a", "a 100"},
		{"a law of a shared feature fires", laws{headed(law.Head{Kind: law.General, Motor: 3}, "a", does(whole, "b", 10))}, "a", "b 100"},
		{"a sure failure leaves nothing", laws{step, when("x", does(failure, "", 10))}, "ax", "fails 100"},
		{"a failure takes its chance first", laws{when("a", does(whole, "b", 5)), when("", does(failure, "", 2))}, "a", "a 40, b 40, fails 20"},
		{"the surest failure speaks", laws{step, when("", does(failure, "", 2)), when("a", does(failure, "", 6))}, "a", "b 40, fails 60"},

		{"partial effects come together", laws{when("a", does(partial, "x", 10)), when("", does(partial, "yZ", 9))}, "az", "axy 100"},
		{"they come with each outcome", laws{when("a", does(partial, "x", 10), does(whole, "b", 7))}, "a", "ax 30, bx 70"},
		{"one that mostly fails does not come", laws{when("a", does(partial, "x", 5))}, "a", "a 100"},
		{"the better proven has the last word", laws{when("", does(partial, "b", 10)), when("a", does(partial, "c", 9))}, "a", "b 100"},

		{"each whole effect is an outcome", laws{when("a", does(whole, "b", 6), does(whole, "c", 3))}, "a", "a 10, b 60, c 30"},
		{"of two that end alike the surest speaks", laws{when("a", does(whole, "b", 6)), when("", does(whole, "bA", 3))}, "a", "a 40, b 60"},
		{"too much chance is shared out", laws{when("a", does(whole, "b", 9)), when("", does(whole, "c", 6))}, "a", "b 60, c 40"},
		{"sure ones share by their cases", laws{when("a", inCases(3, does(whole, "b", 10))), when("", inCases(1, does(whole, "c", 10)))}, "a", "b 75, c 25"},
		{"a fallback has what they leave", laws{when("a", does(whole, "b", 6)), when("", does(fallback, "", 9))}, "a", "b 60, fails 40"},
		{"it has nothing beside a sure one", laws{step, when("", does(fallback, "", 10))}, "a", "b 100"},
		{"alone it has its own chance", laws{when("", does(fallback, "", 9))}, "a", "a 10, fails 90"},

		{"a label puts out its rivals", laws{when("", does(whole, "cq", 10))}, "apx", "cqx 100"},
		{"derived labels follow", laws{step, follows("b", "z", 5), follows("B", "Y", 5)}, "ay", "byz 100"},
		{"not where nothing changes", laws{follows("a", "z", 5)}, "a", "a 100"},
		{"the one with most cases prevails", laws{step, follows("b", "z", 2), follows("x", "Z", 3)}, "axz", "bx 100"},
		{"one with no conditions comes last", laws{step, follows("", "yZ", 9), follows("b", "zY", 1)}, "ay", "bz 100"},

		{"an outcome is whole", laws{when("a", does(partial, "xA", 10))}, "a", "a 100, incomplete"},
		{"the others keep their chance", laws{when("a", does(whole, "A", 3), does(whole, "b", 7))}, "a", "a 30, b 70, incomplete"},
		{"another effect may complete it", laws{when("a", does(partial, "A", 10), does(whole, "b", 10))}, "a", "b 100"},
		{"a derived law may complete it", laws{when("a", does(whole, "xA", 10)), follows("x", "c", 5)}, "a", "cx 100"},
		{"a group that is not complete may empty", laws{when("p", does(whole, "P", 10))}, "ap", "a 100"},
	} {
		t.Run(test.name, func(t *testing.T) {
			require.Equal(t, test.want, tell(law.NewForecaster(modelOf(test.laws...)).Move(law.State{Labels: labels(test.from)}, 0)))
		})
	}
}

func TestEachPlaceHasItsOwnExactLaw(t *testing.T) {
	m := modelOf(exactly("a", 1, does(law.Whole, "bA", 10)), exactly("a", 0, does(law.Whole, "cA", 10)), exactly("a", 2, does(law.Failure, "", 10)))
	m.SetEntrances([]law.Entrance{{Situation: labels("b").Key(), Way: law.Way(labels("a").Key(), 0), Place: 7, Visits: 1}})
	for place, want := range []string{"c 100 at 0", "b 100 at 7", "fails 100 at 2", "c 100 at 0"} {
		f := law.NewForecaster(m).Move(law.State{Labels: labels("a"), Place: place}, 0)
		require.Equal(t, want, fmt.Sprint(tell(f), " at ", f.Likeliest().Place))
	}
}

func TestAForecastNamesItsLawsAndTheirLeastProof(t *testing.T) {
	m := modelOf(when("a", does(law.Whole, "b", 7)), when("c", does(law.Whole, "a", 1)), when("", does(law.Partial, "x", 9)), exactly("ay", 0, does(law.Whole, "Y", 2)))
	for from, want := range map[string][]any{"a": {[]int{0, 2}, false, 10, 7}, "ay": {[]int{3}, true, 10, 2}} {
		f := law.NewForecaster(m).Move(law.State{Labels: labels(from)}, 0)
		require.Equal(t, want, []any{f.Fired, f.Exact, f.Tried, f.Cases})
	}
}

func anyLetters(rng *rand.Rand, most int) (text string) {
	for _, i := range rng.Perm(6)[:rng.IntN(most+1)] {
		text += string([]string{"apqxyz", "APQXYZ"}[rng.IntN(2)][i])
	}
	return text
}

func anyLaw(rng *rand.Rand) law.Law {
	l := headed(law.Head{Kind: law.Kind(1 + rng.IntN(5)%3), Motor: rng.IntN(4)}, anyLetters(rng, 2))
	for range 1 + rng.IntN(3) {
		l.Effects = append(l.Effects, does(law.Role(rng.IntN(4)), anyLetters(rng, 2), min(1+rng.IntN(14), 10)))
	}
	return l
}

func TestAnyLawsGiveDistinctOutcomesWhoseChancesAddUp(t *testing.T) {
	for seed := range uint64(500) {
		rng, m := rand.New(rand.NewPCG(seed, 0)), modelOf()
		for range rng.IntN(16) {
			m.Add(anyLaw(rng))
		}
		from, one, all := law.State{Labels: labels("a" + anyLetters(rng, 4))}, law.NewForecaster(m), law.NewForecaster(m)
		all.Enter(from)
		for activity := range m.Activities() {
			f, total := one.Move(from, activity), 0.0
			for i, o := range f.Outcomes {
				total += o.Chance
				require.Positive(t, o.Chance, seed)
				require.Same(t, &f.Outcomes[i], f.Find(o.Fails, o.Labels.Key()), seed)
			}
			require.InDelta(t, 1, total, 1e-6, seed)
			require.Equal(t, tell(f), tell(all.Next(activity)), seed)
			require.Equal(t, len(f.Fired) > 0, slices.Contains(all.Applicable(), activity), seed)
		}
	}
}
