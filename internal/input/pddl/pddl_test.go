package pddl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/lawfile"
	"github.com/snn-agent/snn-ros/internal/input/lawtext"
)

// head has two lines, so an action begins on the third.
const head = `(define (domain d) (:requirements :adl :fluents) (:types room dock - place robot box) (:constants home - dock) (:functions (charge))
(:predicates (at ?x - (either robot box) ?p - place) (lit ?p - place) (held ?b - box) (free) (busy) (wet))
`

func texts(f lawfile.File) string {
	var laws []string
	for _, l := range f.Laws {
		laws = append(laws, l.String())
	}
	return strings.Join(laws, "\n")
}

func plain(parameters, condition, effect string) string {
	return fmt.Sprintf("(:action a :parameters (%s) :precondition %s :effect %s)", parameters, condition, effect)
}

func durative(parameters, condition, effect string) string {
	return fmt.Sprintf("(:durative-action a :parameters (%s) :duration (= ?duration (charge)) :condition (and %s) :effect (and %s))", parameters, condition, effect)
}

var readings = []struct{ name, action, activity, laws string }{
	{
		"types, negation, equality and a constant",
		plain("?r - robot ?to -room", "(and (at ?r home) (not (lit ?to)) (not (= ?to home)))", "(and (not (at ?r home)) (at ?r ?to))"),
		"a(?is_robot,?is_room)", "[is_robot(?r), is_room(?to), at(?r,home), not lit(?to)] + a(?r,?to) -> [at(?r,?to), not at(?r,home)]",
	},
	{
		"no type", plain("?p ?q", "(not (= ?q ?p))", "(lit ?p)"), "a(?,?)", "[not ?p=?q] + a(?p,?q) -> [lit(?p)]",
	},
	{"only an effect", "(:action a :effect (wet))", "a", "[] + a -> [wet]"},
	{"any case", "(:ACTION a :Parameters (?P - ROOM) :Effect (AND(Lit ?p)))", "a(?is_room)", "[is_room(?P)] + a(?P) -> [lit(?P)]"},
	{
		"either", plain("?x - (either robot box)", "()", "(at ?x home)"),
		"a(?)", "[is_robot(?x)] + a(?x) -> [at(?x,home)]\n[is_box(?x)] + a(?x) -> [at(?x,home)]",
	},
	{"either of a type and its subtype", plain("?p - (either room place)", "()", "(lit ?p)"), "a(?is_place)", "[is_place(?p)] + a(?p) -> [lit(?p)]"},
	{"alternatives", plain("", "(or (wet) (imply (busy) (wet)))", "(free)"), "a", "[wet] + a -> [free]\n[not busy] + a -> [free]"},
	{
		"a conditional effect", plain("", "()", "(and (free) (when (and (wet) (busy)) (not (busy))))"),
		"a", "[wet, busy] + a -> [free, not busy]\n[not wet] + a -> [free]\n[not busy] + a -> [free]",
	},
	{"a switch", plain("", "()", "(and (when (wet) (not (wet))) (when (not (wet)) (wet)))"), "a", "[wet] + a -> [not wet]\n[not wet] + a -> [wet]"},
	{
		"some object", plain("?b - box", "(exists (?b - robot) (at ?b home))", "(held ?b)"),
		"a(?is_box)", "[is_box(?b), is_robot(?b2), at(?b2,home)] + a(?b) -> [held(?b)]",
	},
	{
		"no object", plain("", "(and (forall (?b - box) (not (held ?b))) (not (exists (?x) (at ?x home))))", "(free)"),
		"a", "[not held(?), not at(?,home)] + a -> [free]",
	},
	{"an addition outlasts a removal", plain("", "()", "(and (free) (not (free)))"), "a", "[] + a -> [free]"},
	{"a cost", plain("", "()", "(and (free) (increase (total-cost) (charge)))"), "a", "[] + a -> [free]"},
	{
		"what the end undoes",
		durative("", "(at start (free)) (at start (not (busy))) (over all (busy))", "(at start (and (not (free)) (busy))) (at end (free)) (at end (not (busy))) (at end (wet))"),
		"a", "[free, not busy] + a -> [wet]",
	},
	{"what the end undoes, unasked", durative("", "", "(at start (busy)) (at end (not (busy)))"), "a", "[] + a -> [not busy]"},
	{
		"a start that may spoil a later condition", durative("?p ?q - room", "(at end (lit ?p))", "(at start (not (lit ?q)))"),
		"a(?is_room,?is_room)", "[is_room(?p), is_room(?q), lit(?p), not ?p=?q] + a(?p,?q) -> [not lit(?q)]",
	},
	{
		"a start that cannot", durative("?p - room ?q - dock", "(at end (lit ?p))", "(at start (not (lit ?q)))"),
		"a(?is_room,?is_dock)", "[is_room(?p), is_dock(?q), lit(?p)] + a(?p,?q) -> [not lit(?q)]",
	},
	{
		"an end that may undo the start", durative("?p ?q", "", "(at start (lit ?p)) (at end (not (lit ?q)))"),
		"a(?,?)", "[not ?p=?q] + a(?p,?q) -> [lit(?p), not lit(?q)]\n[?p=?q] + a(?p,?q) -> [not lit(?q)]",
	},
	{
		"an end that may restore a condition", durative("?p ?q", "(at start (lit ?p))", "(at start (not (lit ?q))) (at end (lit ?p))"),
		"a(?,?)", "[lit(?p)] + a(?p,?q) -> [lit(?p), not lit(?q)]",
	},
}

func TestAnActionBecomesLaws(t *testing.T) {
	for _, c := range readings {
		f, err := Read("d.pddl", []byte(head+c.action+")"), lawfile.Known{})
		require.NoError(t, err, c.name)
		assert.Equal(t, c.laws, texts(f), c.name)
		assert.Equal(t, []string{c.activity}, f.Activities, c.name)
		assert.Equal(t, "d.pddl:3", f.Laws[0].At.String())
	}
}

func TestWhatIsLeftOutOrTakenForGrantedIsNoted(t *testing.T) {
	text := head + durative("?p - place", "", "(at end (lit ?p)) (at end (increase (total-cost) 1))") + "(:action idle)) (define (problem p))"
	f, err := Read("d.pddl", []byte(text), lawfile.Known{})
	require.NoError(t, err)
	assert.Equal(t, []string{"a(?is_place)", "idle"}, f.Activities)
	for _, note := range []string{"duration is ignored", "costs are ignored", "is_dock or is_room also needs the label is_place", "idle changes nothing", "problem"} {
		assert.Contains(t, strings.Join(f.Notes, "\n"), note)
	}
}

func TestTheMemoryKeepsItsSpellingAndItsArguments(t *testing.T) {
	text := []byte(head + plain("?to - room ?r - robot", "(free)", "(at ?r ?to)") + ")")
	f, err := Read("d.pddl", text, lawfile.Known{Activities: []string{"A(?is_Room)"}, Vocabulary: []string{"At(?,?)", "FREE"}})
	require.NoError(t, err)
	assert.Equal(t, "[is_Room(?to), is_robot(?r), FREE] + A(?to) -> [At(?r,?to)]", texts(f))
	assert.Empty(t, f.Activities)

	for activity, cause := range map[string]string{"a(?is_robot)": "?to is of another type", "a(?,?,?)": "another number of arguments"} {
		_, err = Read("d.pddl", text, lawfile.Known{Activities: []string{activity}})
		assert.ErrorContains(t, err, cause)
	}
}

func TestWhatCannotBeReadIsNamedWithItsLine(t *testing.T) {
	for action, cause := range map[string]string{
		plain("", "\n(> (charge) 1)", "(wet)"):                            "4: numeric fluents are not supported: (> ...)",
		plain("", "(= (charge) 1)", "(wet)"):                              "3: numeric fluents",
		durative("", "", "\n\n(at end (decrease (charge) 1))"):            "5: numeric fluents",
		plain("", "(forall (?p) (lit ?p))", "(wet)"):                      "3: conditions on all objects",
		plain("", "(forall (?p - room) (not (lit ?p)))", "(wet)"):         "3: conditions on all objects",
		plain("", "(forall (?p) (not (at ?p ?p)))", "(wet)"):              "3: conditions on all objects",
		plain("", "()", "(forall (?p) (lit ?p))"):                         "3: effects on all objects",
		plain("", "()", "(probabilistic 0.5 (wet))"):                      "3: effects by chance",
		"(:derived (wet) (busy))":                                         "3: derived predicates",
		"(:acton a)":                                                      `3: (:acton ...) is no section of a domain; did you mean ":action"?`,
		"(:action a :preconditions (wet))":                                `did you mean ":precondition"?`,
		"(:action a :effect (wet) :effect (busy))":                        ":effect twice",
		"(:action a :effect (wet) (busy))":                                "(busy) is no part of",
		"(:action a :effect (wet))\n(:action A)":                          "4: the action A is declared twice",
		"(:action a :effect (wet)\n(:action b :effect (wet))":             "3: a ) is missing in (:action ...)",
		"(:action a :effect (wet)))\n(:action b :effect (wet)":            "4: (:action ...) comes after the end",
		"(:types place - room)":                                           "3: place and room are subtypes of each other",
		"(:action a)":                                                     "no action that changes anything",
		plain("?p - rom", "()", "(wet)"):                                  `the type rom is not declared; did you mean "room"?`,
		plain("p", "()", "(wet)"):                                         "expected a variable",
		plain("?p ?P", "()", "(wet)"):                                     "declared twice",
		plain("?a ?b ?c ?d ?e ?f ?g ?h ?i", "()", "(wet)"):                "the limit is 8",
		plain("?p", "()", "(lit ?q)"):                                     "the variable ?q is not declared",
		plain("?p", "()", "(lit p)"):                                      "the constant p is not declared",
		plain("?p", "()", "(litt ?p)"):                                    `did you mean "lit"?`,
		plain("?p", "()", "(at ?p)"):                                      "takes 2 arguments, and has 1",
		plain("", "((wet) (busy))", "(wet)"):                              "expected a predicate",
		plain("", "wet", "(wet)"):                                         "expected a predicate",
		plain("", "(not (wet) (busy))", "(wet)"):                          "takes 1 argument, and has 2",
		plain("", "(at start (wet))", "(wet)"):                            "only a :durative-action",
		durative("", "(over all (wet))", "(at start (not (wet)))"):        "can never hold",
		plain("?a ?b ?c ?d ?e ?f ?g - (either robot box)", "()", "(wet)"): "over 64 laws",
	} {
		_, err := Read("d.pddl", []byte(head+action+")"), lawfile.Known{})
		assert.ErrorContains(t, err, cause, action)
	}
	for text, cause := range map[string]string{
		"(define (problem p))": "d.pddl:1: this is a problem", "[] + a -> [b]": "a domain begins with", "": "no action", strings.Repeat("(", 1000): "brackets are open",
		"(define (domain snnagent-special))": "without --start",
	} {
		_, err := Read("d.pddl", []byte(text), lawfile.Known{})
		assert.ErrorContains(t, err, cause, text)
	}
}

// A domain that is accepted gives laws that read back as they were meant.
func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(head + c.action + ")")
	}
	f.Add("(define (domain snnagent) (:predicates (p ?x) ; \"P(?)\"\n(no-p) ; \"not P(?)\"\n)\n; \"[] + A -> [b]\"\n(:action a :parameters (?x) :precondition (no-p) :effect (p ?x)))")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("d.pddl", []byte(text), lawfile.Known{})
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "d.pddl"), err)
			return
		}
		for _, l := range file.Laws {
			if back, err := lawtext.Parse(l.String()); err == nil && !strings.Contains(strings.ToLower(text), "snnagent") {
				require.Equal(t, l.Law, back)
			}
		}
	})
}
