package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// shaped takes flags as the command has them, such as "--steps state=a,b sets".
func shaped(t *testing.T, text, flags string) Source {
	t.Helper()
	s := source(text)
	var columns []string
	for flag := range strings.FieldsSeq(flags) {
		switch {
		case flag == "--steps":
			s.Steps = true
		case strings.Contains(flag, "="):
			columns = append(columns, flag)
		default:
			s.Lists = Lists(flag)
		}
	}
	var err error
	s.Columns, err = ParseColumns(columns)
	require.NoError(t, err)
	return s
}

// moves writes each experience, with | before the first of an episode, and then the warnings about rows.
func moves(t *testing.T, s Source) (read, warnings string, err error) {
	var all []string
	p, err := s.each(t.Context(), func(r row) error {
		if r.begins && len(all) > 0 {
			all = append(all, "|")
		}
		if r.Failed {
			r.After = []string{"Failure"}
		}
		all = append(all, fmt.Sprint(label.Bracket(r.Before), " ", r.Activity, " ", label.Bracket(r.After)))
		return nil
	})
	for _, found := range p.slips.found {
		warnings += fmt.Sprintf("%d: %s\n", found.firstLine, found.message)
	}
	return strings.Join(all, " "), warnings, err
}

type reading struct{ text, flags, want, warning string }

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		got, warnings, err := moves(t, shaped(t, c.text, c.flags))
		if got != c.want || err != nil || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s\n%s: read %s, then %v\nwant %s\nwarnings: %s", c.text, c.flags, got, err, c.want, warnings)
		}
	}
}

func TestTransitionsUnderTheirUsualNames(t *testing.T) {
	for _, header := range []string{
		"state,action,reward,next_state,done", "obs,act,r,next_obs,terminated", "observations,actions,rewards,next_observations,timeouts",
		"State,Action,Reward,Next State,Truncated", "state,action,reward,nextState,isDone", "s,a,r,s',done", "s_t,a_t,r_t,s_t+1,done",
		"prev_state,command,reward,state,terminal", "state_before,activity,reward,state_after,done", "obs,action,reward,new_obs,done",
		"from,action,reward,to,done", "current_state,action,reward,next,done",
	} {
		checkReadings(t, []reading{{header + "\n4,2,-1,5.0,False\n5,0.0,9,6,True\n4.0,2,-1,4,\n", "", "[4] 2 [5] [5] 0 [6] | [4] 2 [4]", ""}})
	}
}

func TestRowsOfTransitions(t *testing.T) {
	const header = "state,action,next_state\n"
	checkReadings(t, []reading{
		{",obs,action,next_obs,terminated,truncated\n0,A,go,B,0,1\n1,B,go,C,1.0,0\n2,C,go,D,0,0\n", "", "[A] go [B] | [B] go [C] | [C] go [D]", ""},
		{"episode_id,state,action,next_state\n1,A,go,B\n1.0,B,go,C\nNaN,C,go,D\n1700000000.25,A,go,B\n1700000000.5,A,go,B", "", "[A] go [B] [B] go [C] [C] go [D] | [A] go [B] | [A] go [B]", ""},
		{"state,action,next_state,next_action\n\"A, B\",go,[],stay", "", "[A, B] go []", ""},
		{"state,action,next_state,failed\nA,go,,yes", "", "[A] go [Failure]", ""},
		{header + "A,go,B\nB,go,None\nC,go,D\nD,,\n", "", "[A] go [B] | [C] go [D]", "3: a state, an action or a next state is missing"},
		{header + "A,None,B", "", "[A] None [B]", "looks like a missing value"},
		{header + "A,np.int64(2),B\nA,[2.],B\nA,\"[0, 1]\",B\nA,set(2),B", "", "[A] 2 [B] [A] 2 [B] [A] (0, 1) [B] [A] set(2) [B]", ""},
		{"state;action;next_state\n1,0;2,0;1,50", "", "[1] 2 [1.5]", ""},
		{"state;action;next_state\n1,0;go;1,50", "vectors", "[state_0=1, state_1=0] go [state_0=1, state_1=50]", ""},
		{"src,arm,hand,dst\nA,up,1,B", "state=src action=arm,hand next_state=dst", "[A] (up, 1) [B]", ""},
		{"state,obs,action,next_state,next_obs\nA,1,go,B,2", "state=obs", "[1] go [2]", ""},
		{"before,activity,after,state,next_state,action,done\nA,go,B,1,2,3,Friday", "", "[A] go [B]", ""},
		{"state_t,action_t,state_t+1\nA,go,B", "", "[A] go [B]", ""},
		{"| state | action | next_state |\n|:--|---|--:|\n| A | go | B |", "", "[A] go [B]", ""},
		{"state,action,next_state,done\nA,go,B,1\nB,go,C,1", "done=", "[A] go [B] [B] go [C]", ""},
	})
}

func TestAColumnForEachVariable(t *testing.T) {
	const want = "[lamp=off, n=1] flip [lamp=on, n=2]"
	for _, header := range []string{
		"lamp,n,action,next_lamp,next_n", "lamp,n,action,lamp_next,n_next", "prev_lamp,prev_n,action,lamp,n",
		"lamp_before,n_before,action,lamp_after,n_after", "lamp,n,action,lamp',n'", "lamp,n,action,nextLamp,new_n",
	} {
		checkReadings(t, []reading{{"Unnamed: 0,time,next_time," + header + "\n0,0.1,0.2,off,1,flip,on,2.0", "", want, ""}})
	}
	checkReadings(t, []reading{
		{`{"lamp":"off","n":1,"action":"flip","next_lamp":"on","next_n":2.0}`, "", want, ""},
		{"r,a,action,next_r,next_a\n007,TRUE,go,-0.0,falsch", "", "[r=007, a=true] go [r=0, a=false]", ""},
		{"state,pos,action,next_state,next_pos\nidle,[1 2],go,busy,[1 3]", "", "[state=idle, pos_0=1, pos_1=2] go [state=busy, pos_0=1, pos_1=3]", ""},
		{"obs_0,obs_1,action,obs_next_0,obs_next_1\n0,1,go,1,1", "", "[obs_0=0, obs_1=1] go [obs_0=1, obs_1=1]", ""},
		{"bag,action,next_bag\n[],take,\"['key', 'cup']\"", "", "[] take [bag=key, bag=cup]", ""},
		{"x,wind,action,next_x\n1,west,go,2\n2,west,go,", "state=x,wind", "[x=1, wind=west] go [x=2, wind=west]", "3: a state, an action or a next state is missing"},
		{"x,held,action,next_x,next_held\n1,,take,1,cup", "", "[x=1] take [x=1, held=cup]", "2: held has no value"},
		{`{"x":1,"held":NaN,"action":"NaN_x","next_x":1}` + "\n" + `{"x":1,"action":"go","next_x":1,"next_held":"cup"}`, "", "[x=1] NaN_x [x=1] [x=1] go [held=cup, x=1]", "1: held has no value"},
		{"x,action,next_x\n0.10000000149,go,0.123456789", "", "[x=0.1] go [x=0.123457]", "0.123457 looks like a measurement"},
		{"x,action,next_x\n1,go,#REF!", "", "[x=1] go [x=#REF!]", "looks like a missing value"},
	})
}

func TestARowForEachTimeStep(t *testing.T) {
	const want = "[x=1] a [x=2] [x=2] b [x=3] | [x=7] c [x=8]"
	checkReadings(t, []reading{
		{",episode,time,x,action,reward\n0,A,0.1,1,a,0\n1,A,0.2,2,b,0\n2,A,0.3,3,,1\n3,B,0.4,7,c,0\n4,B,0.5,8,d,0", "--steps", want, ""},
		{"x,action,done\n1,a,0\n2,b,0\n3,z,1\n7,c,0\n8,NaN,0", "--steps", want, ""},
		{"run,x,action\n1,1,a\n1,2,b\n1,3,z\n2,7,c\n2,8,z", "--steps", want, ""},
		{"x,action,next.done\n1,a,0\n2,b,0\n3,z,1\n7,c,0\n8,z,1", "--steps", want, ""},
		{"step,x,action\n0,1,a\n1,2,b\n2,3,z\n0,7,c\n1,8,z", "--steps", want, ""},
		{"x,action\n1,a\n2,b\n3,NA\n7,c\n8,", "--steps", want, "5: a state, an action or a next state is missing"},
		{"ep,x,last_action\n1,1,\n1,2,a\n1,3,b\n2,7,\n2,8,c", "--steps", want, ""},
		{"ep,x,y,action\n1,1,0,\n1,2,0,a\n1,3,0,b\n2,7,0,\n2,8,0,c", "--steps previous_action=action state=x", want, ""},
		{"x,action\n0,\n1,a\n2,", "--steps action=action", "[x=1] a [x=2]", "3: a state"},
		{`{"obs":4,"action":1,"value":0.3,"failed":true}` + "\n" + `{"obs":4,"action":0}` + "\n" + `{"obs":5}`, "--steps", "[4] 1 [Failure] [4] 0 [5]", ""},
	})
}

func TestAKeyOfJSONLinesMayFirstComeLate(t *testing.T) {
	text := strings.Repeat(`{"before":"A","activity":"go","after":"A"}`+"\n", sampleRows) + `{"before":"A","activity":"go","failed":true,"mood":1}`
	report, err := source(text).Teach(t.Context(), newMemory(t, "go"), true)
	require.NoError(t, err)
	assert.Equal(t, []string{"mood"}, report.UnusedColumns)
	got, _, _ := moves(t, source(text))
	assert.True(t, strings.HasSuffix(got, "[A] go [Failure]"))
}

func TestAnUnclearShapeNamesTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []reading{
		{text: "ep,x,action\n1,1,a", want: "t.csv:1: the table has no column for the next state, such as after, next_state or next_door; it has \"ep, x, action\". If each row is a time step, give --steps"},
		{text: `{"obs":1,"action":1}`, want: "give --steps"},
		{text: "src,cmd,dst\nA,go,B", want: "--column state=NAME --column action=NAME"},
		{text: "state action next_state\nA go B", want: "commas, semicolons, tabs or |"},
		{text: "state,action,next_state,done\nA,go,B,Friday", want: `done: "Friday" is neither true nor false; give --column done= if`},
		{text: `{"state":{"0":1,"1":2},"action":{"0":0,"1":0},"next_state":{"0":2,"1":3}}`, want: `lines=True`},
		{text: `{"observations":[0,4,5],"actions":[1,2],"terminations":[false,true]}`, flags: "--steps", want: "as if a row had a whole episode"},
		{text: "x,move,next_x\n1,go,2", want: "--column action=NAME"},
		{text: "state,obs,action,next_state,next_obs\n", want: `"state" and "obs" mean the same; choose with --column state=NAME`},
		{text: "x,action\n1,\n2,a", flags: "--steps", want: "t.csv:2: the first step has no action. If each row has the action that led to it, give --column previous_action=action"},
		{text: "ep,t,x,action\n1,1,1,a\n1,0,2,a", flags: "--steps", want: "t.csv:3: t: 0 comes after 1 in one episode; sort the rows"},
		{text: "ep,x,action\n1,1,a\n2,1,a\n1,2,a", flags: "--steps", want: "the rows of an episode must follow each other"},
		{text: "door,action,next_door\n", flags: "state=dor", want: `--column state: there is no column "dor"; did you mean "door"?`},
		{text: "x,action,next_x\n", flags: "next_state=next_x", want: "--column next_state needs --column state"},
		{text: "x,action,next_x,t\n", flags: "step=t", want: "only with --steps"},
		{text: "x,action,n\n", flags: "--steps weight=n", want: "with --steps, no column is"},
		{text: "state,action,next_state\n[0 0 0 ... 0 1 0],go,1", want: "was cut short with ... when it was printed"},
		{text: "state,action,next_state\n" + strings.Repeat("[", 100) + strings.Repeat("]", 100) + ",go,1", want: "is not a list or a dictionary"},
	} {
		_, _, err := moves(t, shaped(t, c.text, c.flags))
		assert.ErrorContains(t, err, c.want)
	}
	_, err := ParseColumns([]string{"stat=x"})
	assert.ErrorContains(t, err, `did you mean "state"?`)
}

func TestTheReportSaysHowTheTableWasRead(t *testing.T) {
	report, err := source("x,wind,action,next_x,next_z,reward,done\n1,west,go,2,0,0,1\n").Teach(t.Context(), newMemory(t, "go"), true)
	require.NoError(t, err)
	assert.Contains(t, report.String(), `Columns: state "x"; action "action"; next_state "next_x"; done "done".
A column with no next_ twin is part of the state only if you name it, as in --column 'state=x,wind'.
Line 2 reads as [x=1] + go -> [x=2].
Columns that are not used: "wind", "next_z", "reward".`)
	assert.EqualError(t, errors.Join(report.Warnings...), `t.csv: the column "next_z" is not used; it has no twin, such as "z"`)

	report, err = shaped(t, "state,x,action\nidle,1,go\nbusy,2,", "--steps").Teach(t.Context(), newMemory(t, "go"), true)
	require.NoError(t, err)
	assert.Contains(t, report.String(), "only if you name it, as in --column 'state=state,x'")
}
