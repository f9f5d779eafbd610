package serve

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

// newStacker has stacked two blocks.
func newStacker(t *testing.T) *agent {
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Exclusive = snnagent.Evidence, nil
	config.Activities = []snnagent.Activity{{Name: "stack(?,?)"}, {Name: "wait"}}
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	decider, err := snnagent.NewDecider(snnagent.Policy{}, 1)
	require.NoError(t, err)
	a := &agent{store: plainStore{memory}, decider: decider, log: slog.New(slog.DiscardHandler)}
	want(t, a, `{"op":"learn","before":["holding(a)","clear(b)"],"activity":"stack(a,b)","after":["on(a,b)"]}`, `{}`)
	return a
}

// clutter is so many atoms about so many objects, as items of a JSON list.
func clutter(atoms, objects int) string {
	items := make([]string, atoms)
	for i := range items {
		items[i] = fmt.Sprintf(`"near(o%d,o%d)"`, i%objects, i/objects)
	}
	return strings.Join(items, ",")
}

func TestAGoalMayHaveVariablesAndNot(t *testing.T) {
	const situation = `{"op":"act","situation":["holding(cup)","clear(tray)","clear(mat)","is_soft(mat)"],"goal":`
	a := newStacker(t)
	want(t, a, situation+`["on(?x,tray)"]}`, `{"activity":"stack(cup,tray)","mode":"planning"}`)
	want(t, a, situation+`["not clear(mat)"]}`, `{"activity":"stack(cup,mat)","mode":"planning"}`)
	want(t, a, situation+`["not on(cup)","holding(cap)"]}`,
		`"warnings":["the memory does not know \"on(?)\"; did you mean \"on(?,?)\"?","the situation has no object \"cap\"; did you mean \"cup\"?"]`)
}

func TestThousandsOfAtomsFitARequestAndItsAnswer(t *testing.T) {
	a, rest := newStacker(t), clutter(6000, 600)
	want(t, a, `{"op":"learn","before":["holding(c)","clear(d)",`+rest+`],"activity":"stack(c,d)","after":["on(c,d)",`+rest+`]}`, `{}`)
	var p prediction
	answer := talk(t, a, strings.NewReader(`{"op":"predict","situation":["holding(e)","clear(f)",`+rest+`],"activity":"stack(e,f)"}`))
	require.NoError(t, json.Unmarshal([]byte(answer), &p))
	require.Len(t, p.Features, 6001)
	require.Contains(t, p.Features, "on(e,f)")
}

func TestAWrongRequestAboutObjectsIsNamedAndChangesNothing(t *testing.T) {
	a := newStacker(t)
	want(t, a, `{"op":"act","situation":["holding(a)","clear(b)"],"goal":["on(a,b)"]}`, `"stack(a,b)"`)
	before := state(t, a)
	learn := func(before, activity, after string) string {
		return fmt.Sprintf(`{"op":"learn","before":[%s],"activity":%q,"after":[%s]}`, before, activity, after)
	}
	for _, c := range [][2]string{
		{learn(`"clear(a)"`, "stak(a,b)", `"clear(a)"`), "no activity"},
		{learn(`"clear(a)"`, "stack(a)", `"clear(a)"`), "argument"},
		{learn(`"clear(a)"`, "wait(a)", `"clear(a)"`), "argument"},
		{learn(`"clear(a)"`, "stack(a,b", `"clear(a)"`), "with no )"},
		{learn(`"clear(a)"`, "stack(?,?)", `"clear(a)"`), "variable"},
		{learn(`"clear(a)"`, "wait", `"clear a)"`), "with no ("},
		{learn(`"clear(?x)"`, "wait", `"clear(a)"`), "variable"},
		{learn(`"p(a,b,c,d,e,f,g,h,i)"`, "wait", `"clear(a)"`), "the limit is 8"},
		{learn(`"clear(a)"`, "wait", clutter(20001, 200)), "the limit is 20000"},
		{learn(clutter(2001, 2001), "wait", `"clear(a)"`), "2000 objects"},
		{`{"op":"predict","situation":["clear(a)"],"activity":"stack(a,b,c)"}`, "argument"},
		{`{"op":"act","situation":["clear(a"]}`, "with no )"},
		{`{"op":"act","situation":["clear(a)"],"goal":["on(a,b"]}`, "with no )"},
		{`{"op":"act","situation":["clear(a)"],"avoid":["on(a,b"]}`, "with no )"},
		{`{"op":"complete","situation":["clear(a)"]}`, "objects"},
	} {
		want(t, a, c[0], `{"error":"`)
		want(t, a, c[0], c[1])
		if state(t, a) != before {
			t.Fatalf("%.200s changed the agent", c[0])
		}
	}
}

func TestAWayThatKeepsFailingIsNotCalledUnknown(t *testing.T) {
	a := newStacker(t)
	want(t, a, `{"op":"set","explore":false}`, `{}`)
	const act = `{"op":"act","situation":["holding(a)","clear(b)"],"goal":["on(a,b)"]}`
	want(t, a, act, `"mode":"planning"`)
	for range 20 {
		talk(t, a, strings.NewReader(act))
	}
	want(t, a, act, `"why":"the known way to the goal [on(a,b)], which begins with stack(a,b), has not worked of late"`)
}
