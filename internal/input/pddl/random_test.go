package pddl

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/lawfile"
)

// state has a bit for each of p(0), p(1), q(0) and q(1).
type state uint8

// atom is p or q of ?a or ?b.
type atom struct{ predicate, parameter int }

func (a atom) String() string { return fmt.Sprintf("(%c ?%c)", 'p'+a.predicate, 'a'+a.parameter) }

func (a atom) bit(objects [2]int) state { return 1 << (2*a.predicate + objects[a.parameter]) }

// test is a condition as PDDL writes it and as PDDL means it.
type test struct {
	text  string
	holds func(state, [2]int) bool
}

func randomTest(r *rand.Rand, depth int) test {
	a := atom{r.IntN(2), r.IntN(2)}
	if depth == 0 || r.IntN(3) == 0 {
		if r.IntN(8) == 0 {
			return test{"(= ?a ?b)", func(_ state, o [2]int) bool { return o[0] == o[1] }}
		}
		return test{a.String(), func(s state, o [2]int) bool { return s&a.bit(o) != 0 }}
	}
	x, y := randomTest(r, depth-1), randomTest(r, depth-1)
	return []test{
		{"(not " + x.text + ")", func(s state, o [2]int) bool { return !x.holds(s, o) }},
		{"(and " + x.text + y.text + ")", func(s state, o [2]int) bool { return x.holds(s, o) && y.holds(s, o) }},
		{"(or " + x.text + y.text + ")", func(s state, o [2]int) bool { return x.holds(s, o) || y.holds(s, o) }},
		{"(imply " + x.text + y.text + ")", func(s state, o [2]int) bool { return !x.holds(s, o) || y.holds(s, o) }},
	}[r.IntN(4)]
}

// randomStep is the start or the end of an action.
func randomStep(r *rand.Rand) (text string, apply func(state, [2]int) state) {
	var atoms [2]atom
	var whens [2]test
	removes := [2]bool{r.IntN(2) == 0, r.IntN(2) == 0}
	for i := range atoms {
		atoms[i], whens[i] = atom{r.IntN(2), r.IntN(2)}, test{"()", func(state, [2]int) bool { return true }}
		if r.IntN(3) == 0 {
			whens[i] = randomTest(r, 1)
		}
		text += fmt.Sprintf(map[bool]string{true: "(when %s (not %s))", false: "(when %s %s)"}[removes[i]], whens[i].text, atoms[i])
	}
	return "(and " + text + ")", func(s state, o [2]int) state {
		changes := map[bool]state{}
		for i, a := range atoms {
			if whens[i].holds(s, o) {
				changes[removes[i]] |= a.bit(o)
			}
		}
		return s&^changes[true] | changes[false]
	}
}

// follow returns what a law makes of a state, if it applies.
func follow(l lawfile.Law, s state, o [2]int) (_ state, applies bool) {
	bits := func(labels []string) (all state) {
		for _, text := range labels {
			if text == "?a=?b" {
				all |= 1 << 4
			} else {
				all |= atom{int(text[0] - 'p'), int(text[3] - 'a')}.bit(o)
			}
		}
		return all
	}
	facts := s
	if o[0] == o[1] {
		facts |= 1 << 4
	}
	return s&^bits(l.Removes) | bits(l.Outcome), bits(l.Premise)&^facts == 0 && bits(l.Unless)&facts == 0
}

func TestTheLawsOfARandomActionDoWhatItsStartAndItsEndDo(t *testing.T) {
	r, changes := rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		first, later := randomTest(r, 2), randomTest(r, 2)
		startText, start := randomStep(r)
		endText, end := randomStep(r)
		text := "(define (domain d) (:predicates (p ?x) (q ?x))" +
			durative("?a ?b", "(at start "+first.text+") (over all "+later.text+")", "(at start "+startText+") (at end "+endText+")") + ")"
		file, err := Read("d", []byte(text), lawfile.Known{})
		if err != nil {
			require.True(t, strings.Contains(err.Error(), "can never hold") || strings.Contains(err.Error(), "no action that changes"), err)
		}
		for i := range 16 * 4 {
			before, objects := state(i%16), [2]int{i >> 4 & 1, i >> 5}
			want := before
			if during := start(before, objects); first.holds(before, objects) && later.holds(during, objects) {
				want = end(during, objects)
			}
			var got []state
			for _, l := range file.Laws {
				if after, applies := follow(l, before, objects); applies {
					got = append(got, after)
				}
			}
			if want != before {
				changes++
			} else {
				got = append(got, before)
			}
			require.Equal(t, []state{want}, slices.Compact(got), "%s\n%s\nin %04b with %v", text, texts(file), before, objects)
		}
	}
	require.Greater(t, changes, 10000)
}
