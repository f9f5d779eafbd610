package serve

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/snn-agent/snn-ros/snnagent"
)

type plainStore struct{ memory *snnagent.Memory }

func (s plainStore) Memory() *snnagent.Memory          { return s.memory }
func (s plainStore) Learn(e snnagent.Experience) error { return s.memory.Learn(e) }
func (s plainStore) Tell(law string) error             { return s.memory.Tell(law) }
func (s plainStore) Forget(activity string) error      { return s.memory.Forget(activity) }

// newAgent knows a house: from the hall, left leads through a hot kitchen to the
// garden, and right leads there through two other rooms.
func newAgent(tb testing.TB) *agent {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Exclusive = snnagent.Evidence, nil
	config.Activities = []snnagent.Activity{{Name: "left"}, {Name: "right"}}
	memory, err := snnagent.NewMemory(config, 1)
	if err != nil {
		tb.Fatal(err)
	}
	policy := snnagent.DefaultPolicy()
	policy.Seek, policy.Avoid = nil, nil
	decider, err := snnagent.NewDecider(policy, 1)
	if err != nil {
		tb.Fatal(err)
	}
	a := &agent{store: plainStore{memory}, decider: decider, policy: policy, log: slog.New(slog.DiscardHandler)}
	for range 5 {
		for _, move := range [][3]string{
			{`"hall"`, "left", `"kitchen","hot"`},
			{`"kitchen","hot"`, "left", `"garden"`},
			{`"kitchen","hot"`, "right", `"hall"`},
			{`"hall"`, "right", `"study"`},
			{`"study"`, "right", `"porch"`},
			{`"study"`, "left", `"hall"`},
			{`"porch"`, "right", `"garden"`},
			{`"porch"`, "left", `"study"`},
		} {
			want(tb, a, fmt.Sprintf(`{"op":"learn","before":[%s],"activity":%q,"after":[%s]}`, move[0], move[1], move[2]), `{}`)
		}
	}
	return a
}

func talk(tb testing.TB, a *agent, in io.Reader) string {
	tb.Helper()
	var out strings.Builder
	if err := answerLines(in, &out, func(line []byte) (any, error) { return a.answer(line), nil }); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func want(tb testing.TB, a *agent, request, part string) {
	tb.Helper()
	if got := talk(tb, a, strings.NewReader(request+"\n")); !strings.Contains(got, part) {
		tb.Errorf("%.200s\n got %.200s\nwant %s", request, got, part)
	}
}

// state is all that later answers depend on.
func state(tb testing.TB, a *agent) string {
	data, err := a.store.Memory().MarshalBinary()
	if err != nil {
		tb.Fatal(err)
	}
	return fmt.Sprint(string(data), a.step, a.goal, a.avoid, a.policy, a.decider.Plan())
}

func TestItPredictsWhatItWasTaught(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"predict","situation":["hall"],"activity":"right"}`, `{"fails":false,"features":["study"],"confidences":[`)
	want(t, a, `{"op":"laws"}`, `+ right -> [study`)
	want(t, a, `{"op":"learn","before":["garden"],"activity":"left","failed":true}`, `{}`)
	want(t, a, `{"op":"predict","situation":["garden"],"activity":"left"}`, `{"fails":true,`)
}

func TestAvoidHoldsForOneRequest(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"act","situation":["hall"],"goal":["garden"],"avoid":["hot"]}`, `{"activity":"right","mode":"planning"}`)
	want(t, a, `{"op":"episode"}`, `{}`)
	want(t, a, `{"op":"act","situation":["hall"],"goal":["garden"]}`, `{"activity":"left","mode":"planning"}`)
}

func TestAGoalThatHasHeldIsPursuedAgain(t *testing.T) {
	a := newAgent(t)
	for range 10 {
		want(t, a, `{"op":"act","situation":["garden"],"goal":["garden"]}`, `{"activity":"`)
		want(t, a, `{"op":"act","situation":["porch"],"goal":["garden"]}`, `{"activity":"right","mode":"planning"}`)
	}
}

func TestTheRecentPastLastsUntilTheNextEpisode(t *testing.T) {
	a := newAgent(t)
	const act = `{"op":"act","situation":["hall"],"goal":["garden"]}`
	// The agent stays in the hall whatever it does, so it must give up the short path.
	if answers := talk(t, a, strings.NewReader(strings.Repeat(act+"\n", 20))); !strings.Contains(answers, "right") {
		t.Errorf("it never gave up:\n%s", answers)
	}
	for range 10 {
		want(t, a, `{"op":"episode"}`, `{}`)
		want(t, a, act, `{"activity":"left","mode":"planning"}`)
	}
}

func TestActingTeachesNothing(t *testing.T) {
	a := newAgent(t)
	steps := a.store.Memory().Steps()
	for _, room := range []string{"hall", "cellar", "study"} {
		want(t, a, `{"op":"act","situation":["`+room+`"]}`, `{"activity":"`)
	}
	if got := a.store.Memory().Steps(); got != steps {
		t.Errorf("the memory went from %d steps to %d", steps, got)
	}
}

func TestAnUnknownGoalIsWarnedOfOnce(t *testing.T) {
	a := newAgent(t)
	const act = `{"op":"act","situation":["hall"],"goal":["gardn"]}`
	want(t, a, act, `did you mean \"garden\"?"]`)
	if again := talk(t, a, strings.NewReader(act)); strings.Contains(again, "warnings") {
		t.Errorf("it warned again: %s", again)
	}
}

var wrongRequests = map[string]string{
	``:                           "a request is a JSON object",
	`null`:                       "a request is a JSON object",
	`["laws"]`:                   "a request is a JSON object",
	`{"op":"laws"`:               "not JSON",
	`{"op":"laws"}{"op":"laws"}`: "not JSON",
	"{\"op\":\"\xff\"}":          "not UTF-8",
	`{}`:                         `\"op\" is missing`,
	`{"op":7}`:                   `\"op\" must be a string, not 7`,
	`{"op":"lean"}`:              `did you mean \"learn\"`,
	`{"op":"laws","goal":[]}`:    `laws takes no key \"goal\"`,
	`{"op":"complete"}`:          `\"situation\" is missing`,

	`{"op":"learn","before":["new"],"activity":"left"}`:                            `\"after\" is missing`,
	`{"op":"learn","before":null,"activity":"left","after":[]}`:                    `\"before\" is missing`,
	`{"op":"learn","before":["new"],"activity":"lfet","after":[]}`:                 `did you mean \"left\"`,
	`{"op":"learn","before":["new"],"activity":"left","after":[null]}`:             "a label is empty",
	`{"op":"learn","before":"new","activity":"left","after":[]}`:                   "must be a list of strings",
	`{"op":"learn","before":["new"],"activity":"left","after":[],"failed":"no"}`:   "must be true or false",
	`{"op":"learn","before":["new"],"activity":"left","after":[""],"failed":true}`: "a label is empty",
	`{"op":"act","situation":["hall"],"avoid":["hot"],"avoid":[]}`:                 `\"avoid\" is there twice`,
	`{"op":"predict","situation":["a\nb"],"activity":"left"}`:                      "control character",
	`{"op":"act","situation":["hall"],"avod":["hot"]}`:                             `did you mean \"avoid\"`,
	`{"op":"act","situation":[""],"goal":["porch"]}`:                               "a label is empty",
	`{"op":"act","situation":["hall"],"goal":["porch"],"avoid":[""]}`:              "avoid: a label is empty",
	`{"op":"act","situation":["hall"],"goal":[""],"avoid":["hot"]}`:                "goal: a label is empty",

	`{"op":"plan","situation":["hall"],"goal":[]}`:       "a plan needs one",
	`{"op":"set","explore":false,"never":["left"]}`:      "square brackets",
	`{"op":"set","explore":false,"never":["[] + lfet"]}`: `did you mean \"left\"`,
	`{"op":"set","explore":false,"goal_moves":-1}`:       "goal_moves: -1",
	`{"op":"tell","law":"[hall] + lfet -> [attic]"}`:     `did you mean \"left\"`,
	`{"op":"tell","law":"[hall] + left"}`:                "a law ends with",
	`{"op":"forget","activity":"lfet"}`:                  `did you mean \"left\"`,
	`{"op":"set","goal_moves":1.5}`:                      "must be a whole number",
}

func TestAWrongRequestIsNamedAndChangesNothing(t *testing.T) {
	a := newAgent(t)
	want(t, a, `{"op":"act","situation":["hall"],"goal":["garden"]}`, `"left"`)
	before := state(t, a)
	for request, cause := range wrongRequests {
		want(t, a, request, `{"error":"`)
		want(t, a, request, cause)
		if state(t, a) != before {
			t.Fatalf("%s changed the agent", request)
		}
	}
}

func TestLinesMayComeAsAnyEditorSavesThem(t *testing.T) {
	lines := "\uFEFF{\"op\":\"episode\"}\r\n  { \"op\" : \"episode\" }\t\n{\"op\":\"episode\"}"
	if got := talk(t, newAgent(t), iotest.OneByteReader(strings.NewReader(lines))); got != "{}\n{}\n{}\n" {
		t.Errorf("got %q", got)
	}
}

func TestALineOverTheLimitIsRefusedAndTheNextIsServed(t *testing.T) {
	const request = `{"op":"episode"}` + "\n"
	longest := strings.Repeat(" ", maxLine-len(request)) + request
	got := talk(t, newAgent(t), strings.NewReader(longest+" "+longest+request))
	if want := "{}\n{\"error\":\"the line is longer than 16 MiB\"}\n{}\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzRequests(f *testing.F) {
	for request := range wrongRequests {
		f.Add([]byte(request))
	}
	f.Add([]byte(`{"op":"learn","before":["a"],"activity":"left","after":["b"]}
{"op":"act","situation":["a"],"goal":["b"],"avoid":["c"]}
{"op":"predict","situation":["a"],"activity":"left"}
{"op":"complete","situation":["hot"]}`))
	f.Fuzz(func(t *testing.T, input []byte) {
		a := newAgent(t)
		for line := range bytes.Lines(input) {
			before := state(t, a)
			text := talk(t, a, bytes.NewReader(line))
			var answer refusal
			if err := json.Unmarshal([]byte(text), &answer); err != nil || strings.Count(text, "\n") != 1 {
				t.Fatalf("%q got %q, which is not one line of JSON", line, text)
			}
			if answer.Error != "" && state(t, a) != before {
				t.Fatalf("%q was refused, but changed the agent", line)
			}
		}
	})
}

// shortSighted is a decider whose searches all meet their limit.
type shortSighted struct{ decider }

func (shortSighted) Plan() snnagent.Plan { return snnagent.Plan{Status: snnagent.PlanCutShort} }

func TestASearchThatIsCutShortIsWarnedOf(t *testing.T) {
	const request = `{"op":"act","situation":["hall"],"goal":["garden"]}`
	var log strings.Builder
	a := newAgent(t)
	a.log = slog.New(slog.NewTextHandler(&log, nil))
	want(t, a, request, `{"activity":"left","mode":"planning"}`)
	a.decider = shortSighted{a.decider}
	want(t, a, request, `"warnings":["exploring, as the search for the goal [garden] was cut short; a greater search_limit`)
	if strings.Count(log.String(), "search_limit") != 1 {
		t.Errorf("the log is %q", log.String())
	}
}
