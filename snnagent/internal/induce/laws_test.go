package induce_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/induce"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

// sure is the weight of an experience that no sensor can have misread.
const sure, proof = 1000, 4

var roles = map[law.Role]string{law.Failure: "failure", law.Fallback: "fallback", law.Partial: "partly ", law.Whole: ""}

type lessons struct {
	words  testwords.Vocabulary
	groups law.Groups
	cases  []experience.Case
	noise  float64
}

// add takes a case such as "door key > open -door", or "coin > heads | heads | fails" for three tries.
func (l *lessons) add(weight float64, text string) {
	before, outcomes, _ := strings.Cut(text, ">")
	c := experience.Case{Situation: l.words.Set(before)}
	for change := range strings.SplitSeq(outcomes, "|") {
		o := experience.Outcome{Key: experience.Failure}
		if c.Tries++; strings.TrimSpace(change) == "fails" {
			c.Failures++
		} else {
			comes, goes := l.words.Signed(change)
			o.After = c.Situation.Minus(goes, nil).With(comes...)
			o.Key = o.After.Key()
		}
		i := slices.IndexFunc(c.Outcomes, func(other experience.Outcome) bool { return other.Key == o.Key })
		if i < 0 {
			i, c.Outcomes = len(c.Outcomes), append(c.Outcomes, o)
		}
		c.Outcomes[i].Count++
		c.Outcomes[i].Weight += weight
	}
	l.cases = append(l.cases, c)
}

func (l *lessons) addAll(cases ...[]string) *lessons {
	for _, text := range slices.Concat(cases...) {
		l.add(sure, text)
	}
	return l
}

// texts reads like "door key > open -door", with the counts of an effect that has not always come.
func texts(words *testwords.Vocabulary, findings []induce.Finding) (laws []string) {
	for _, f := range findings {
		text := words.Text(f.Present, f.Absent...) + " > " + roles[f.Role] + words.Text(f.Add, f.Remove...)
		if f.Held < f.Tried {
			text += fmt.Sprintf(" %d/%d", f.Held, f.Tried)
		}
		laws = append(laws, strings.TrimSpace(text))
	}
	return laws
}

func (l *lessons) laws() []string {
	return texts(&l.words, induce.NewInducer().Laws(l.cases, induce.Context{Groups: &l.groups, Noise: l.noise, Proof: proof}))
}

// inRooms repeats some cases in so many rooms. A # stands for the number of the room.
func inRooms(count int, cases ...string) (all []string) {
	for room := range count {
		for _, text := range cases {
			all = append(all, strings.ReplaceAll("room# "+text, "#", fmt.Sprint(room)))
		}
	}
	return all
}

func TestTheLawsOfSomeCases(t *testing.T) {
	for name, c := range map[string]struct{ cases, want []string }{
		"nothing happens": {inRooms(3, ">"), nil},
		"a conjunction":   {inRooms(3, ">", "a >", "b >", "a b > lit"), []string{"a b > lit"}},
		"a negation":      {inRooms(3, ">", "a > lit", "b >", "a b >"), []string{"a -b > lit"}},
		"a disjunction":   {inRooms(3, ">", "a > lit", "b > lit", "a b > lit"), []string{"a > lit", "b > lit"}},
		"an exclusive or": {inRooms(12, ">", "a > lit", "b > lit", "a b >"), []string{"a -b > lit", "b -a > lit"}},
		"an exclusive or, where each case has a name that tells more": {
			inRooms(25, "n# >", "na# a > lit", "nb# b > lit", "nab# a b >"), []string{"a -b > lit", "b -a > lit"},
		},
		"what goes is a condition": {inRooms(3, "shut > open -shut"), []string{"shut > open -shut"}},
		"a proven failure":         {inRooms(8, "> moved", "wall > fails"), []string{"wall > failure", "> moved"}},
		"a failure seen once":      {append(inRooms(3, "> moved"), "room0 wall > fails"), []string{"wall > fallback", "-wall > moved"}},
		"a rare effect borrows the preconditions": {
			append(inRooms(6, ">", "power > hum"), "attic power > spark"),
			[]string{"power -attic > hum", "attic power > spark"},
		},
		"chance": {inRooms(5, "> heads | tails | heads | heads"), []string{"> heads 15/20", "> tails 5/20"}},
		"chance under a condition": {
			inRooms(8, "> | | |", "ice > slid | | slid |"),
			[]string{"ice > slid 16/32"},
		},
		"luck is no condition": {append(inRooms(5, "> won | won |"), "attic > won | won | won"), []string{"> won 13/18"}},
	} {
		t.Run(name, func(t *testing.T) { assert.ElementsMatch(t, c.want, new(lessons).addAll(c.cases).laws()) })
	}
}

func partial(laws []string) []string {
	return slices.DeleteFunc(laws, func(text string) bool { return !strings.Contains(text, "partly") })
}

func TestAPartOfManyEffectsHasItsOwnLaw(t *testing.T) {
	const step = "white > black -white next# -room#"
	for name, c := range map[string]struct{ cases, want []string }{
		"proven":               {inRooms(8, step), []string{"white > partly black -white"}},
		"seen once":            {inRooms(1, step), nil},
		"always in one effect": {inRooms(8, "white > black -white"), nil},
		"with one exception":   {append(inRooms(8, step), "rug white > attic -rug"), []string{"white -rug > partly black -white"}},
	} {
		t.Run(name, func(t *testing.T) { assert.ElementsMatch(t, c.want, partial(new(lessons).addAll(c.cases).laws())) })
	}
}

func TestNoLawTakesAwayALabelThatAlwaysGivesWayToAnother(t *testing.T) {
	picks := inRooms(8, "empty > holding# -empty")
	assert.Empty(t, partial(new(lessons).addAll(picks).laws()))

	// Once it has gone with nothing in its place, only a group can tell.
	for complete, want := range map[bool][]string{false: {"empty > partly -empty"}, true: nil} {
		l := new(lessons).addAll(append(picks, "attic empty > -empty"))
		hand := l.words.Set("empty holding0 holding1 holding2 holding3 holding4 holding5 holding6 holding7")
		l.groups.AddGroup(law.Group{Labels: hand, Complete: complete})
		assert.ElementsMatch(t, want, partial(l.laws()), "one of the group always holds: %v", complete)
	}
}

func TestARareEffectIsPutDownToMisreadingOnlyIfItIsDoubtful(t *testing.T) {
	for weight, want := range map[float64][]string{2: nil, sure: {"attic > ghost"}} {
		l := (&lessons{noise: 0.01}).addAll(inRooms(20, ">"))
		l.add(weight, "attic > ghost")
		assert.ElementsMatch(t, want, l.laws(), "with a weight of %v", weight)
		assert.Len(t, l.cases[20].Outcomes, len(want))
	}
}

func TestAnInducerKeepsNothingOfEarlierCases(t *testing.T) {
	inducer := induce.NewInducer()
	for _, cases := range [][]string{inRooms(40, "white > black -white next#", "wall > fails"), inRooms(3, "a > lit | fails", "b >"), nil} {
		l := new(lessons).addAll(cases)
		assert.Equal(t, l.laws(), texts(&l.words, inducer.Laws(l.cases, induce.Context{Groups: &l.groups, Proof: proof})))
	}
}

func TestAnExactLawKeepsTheLatestAndTheMostFrequentOutcomes(t *testing.T) {
	l := new(lessons).addAll([]string{"die > new -die | rare | a | a | b | b | c | c | d | d | fails | fails"})
	exact := new(induce.Memoriser).Exact(l.cases[0])
	var findings []induce.Finding
	for _, e := range exact.Effects {
		findings = append(findings, induce.Finding{Premise: exact.Premise, Effect: e})
	}
	want := []string{"die > new -die 1/12", "die > a die 2/12", "die > b die 2/12", "die > c die 2/12", "die > d die 2/12", "die > failure 2/12"}
	assert.ElementsMatch(t, want, texts(&l.words, findings))
}

func TestAForecastExplainsACaseThatItMakesLikely(t *testing.T) {
	for text, want := range map[string]bool{
		"> heads":                 true,
		"> heads | tails | heads": true,
		"> edge":                  false,
		"> heads | heads | edge":  false,
		"> heads" + strings.Repeat("| tails", 20): false,
	} {
		l := new(lessons).addAll([]string{text})
		f := law.Forecast{Outcomes: []law.Outcome{{Situation: l.words.Set("heads").Key(), Chance: 0.7}, {Situation: l.words.Set("tails").Key(), Chance: 0.3}}}
		assert.Equal(t, want, (&induce.Context{Proof: proof}).Explains(&f, l.cases[0], 1), text)
	}
}

func TestADoubtfulChangeIsNoExceptionWhereNothingEverHappens(t *testing.T) {
	here := new(lessons).addAll([]string{"> edge"}).cases[0]
	here.Outcomes[0].Weight = 6
	still := law.Forecast{Outcomes: []law.Outcome{{Chance: 1}}}
	assert.True(t, (&induce.Context{Proof: proof}).Explains(&still, here, 200))
	assert.False(t, (&induce.Context{Proof: proof}).Explains(&still, here, 3))
}
