package dashboard_test

import (
	"math"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/score"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/dashboard"
)

// alone runs a dashboard with no other node.
func alone(t *testing.T) *watched {
	w := newGraph(t)
	w.startDashboard(nodetest.Member(t, dashboard.Node, "-p", "address:=127.0.0.1:0"))
	return w
}

func TestLaunchSlowsTheRunUnlessARateIsGiven(t *testing.T) {
	for want, arguments := range map[float64][]string{5: nil, 40: {"rate:=40"}, 0: {"rate:=0", "steps:=10"}} {
		s := watch(t, "orchard", arguments...).await("the simulator", func(s state) bool { return len(s.Trail) > 0 })
		if s.Status.Rate != want {
			t.Errorf("with %q the rate is %v, want %v", arguments, s.Status.Rate, want)
		}
	}
}

func TestStoryPausesAtItsEndAndCanGoOn(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=50")
	w.awaitPauseAt(50)
	w.post("step", "{}")
	w.awaitPauseAt(51)
	w.post("rate", "200")
	w.post("pause", "false")
	w.await("more steps", func(s state) bool { return !s.Status.Paused && s.Status.Step > 55 && s.Status.Rate == 200 })
}

func TestChartsAgreeWithTheSimulatorsSummary(t *testing.T) {
	for _, rule := range []string{"paper", "evidence"} {
		w := watch(t, "sim", "rate:=0", "steps:=600", "plasticity:="+rule)
		w.awaitPauseAt(600)
		require.NoError(t, w.agent.Stop())
		type figures struct {
			Exact, Sought float64
			HitRate       float64 `json:"hit_rate"`
		}
		want := result[struct{ Phases []figures }](w, "/gridworld").Phases[0]

		var exact, hits, present, exploited, sought int
		for _, p := range get[state](w, "state").History {
			exact, hits, present, exploited, sought = exact+p.Exact, hits+p.Hits, present+p.Present, exploited+p.Exploited, sought+p.Sought
		}
		got := figures{score.Percent(exact, 600), score.Percent(sought, exploited), score.Percent(hits, present)}
		if diff := cmp.Diff(want, got); diff != "" || got.Sought == 0 {
			t.Errorf("%s: %+v\n%s", rule, got, diff)
		}
	}
}

type world struct {
	World struct {
		Moves, Directions []string
		Changes           []msgs.Change
	}
	Map protocol.Map
}

func (w world) at(x, y int) *protocol.CellKind {
	return w.Map.Kinds[w.Map.Cells[(y-w.Map.Bottom)*w.Map.Width+x-w.Map.Left]]
}

func TestWorldFollowsAChange(t *testing.T) {
	w := watch(t, "orchard", "rate:=0", "steps:=30")
	before := w.awaitPauseAt(30)
	closed := get[world](w, "world")
	w.post("change", `"gate opens"`)
	w.await("another world", func(s state) bool { return s.WorldVersion != before.WorldVersion })
	open := get[world](w, "world")

	changes := []msgs.Change{{Name: "gate opens", Applied: true, Step: 30}, {Name: "wind turns", Step: 4000}, {Name: "gate closes"}}
	for what, pair := range map[string][2]any{
		"closed gate": {closed.at(6, 0), &protocol.CellKind{
			Walls: []string{"east", "south"}, Labels: []string{"Path"}, Features: []string{"Path", "BlockedRight", "BlockedDown"}, Exits: []string{"north", "west"},
		}},
		"open gate":   {open.at(6, 0).Walls, []string{"south"}},
		"tree":        {open.at(1, 2).Obstacle, true},
		"moves":       {open.World.Moves, []string{"Up", "Right", "Down", "Left"}},
		"directions":  {open.World.Directions, []string{"north", "east", "south", "west"}},
		"changes":     {open.World.Changes, changes},
		"wants":       {append(before.Wants.Seek, before.Wants.Avoid...), []string{"Fruit", "Mud"}},
		"trail's end": {before.Trail[len(before.Trail)-1], [2]int{before.Status.X, before.Status.Y}},
	} {
		if diff := cmp.Diff(pair[1], pair[0]); diff != "" {
			t.Errorf("%s:\n%s", what, diff)
		}
	}
}

func TestLateDashboardFindsAPausedAgent(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=100")
	early := w.awaitPauseAt(100)
	require.NoError(t, w.dashboard.Stop())
	w.startDashboard(nodetest.Member(t, dashboard.Node, "-p", "address:=127.0.0.1:0"))
	late := w.awaitPauseAt(100)
	if late.WorldVersion == 0 || late.WorldVersion == early.WorldVersion {
		t.Errorf("a page would keep the old world: its version was %d and is %d", early.WorldVersion, late.WorldVersion)
	}
	late.Version, late.Life, late.WorldVersion = early.Version, early.Life, early.WorldVersion
	if diff := cmp.Diff(early, late); diff != "" {
		t.Error(diff)
	}
}

func TestStepsThatNobodyWatchedAreCaughtUpWith(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=10")
	w.awaitPauseAt(10)
	require.NoError(t, w.dashboard.Stop())
	w.Call(protocol.StepOnce, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
	w.startDashboard(nodetest.Member(t, dashboard.Node, "-p", "address:=127.0.0.1:0"))
	w.awaitPauseAt(11)
}

func TestMemoryIsReadOut(t *testing.T) {
	type laws struct{ Laws []msgs.Law }
	for _, rule := range []string{"paper", "evidence"} {
		w := watch(t, "sim", "rate:=0", "steps:=300", "plasticity:="+rule)
		w.awaitPauseAt(300)
		ages := get[msgs.ListAgesResponse](w, "ages")
		if len(ages.Objects) != 100 || len(ages.Actions) != 400 || !slices.Contains(ages.Objects, 1) || !slices.Contains(ages.Actions, 1) {
			t.Errorf("%s: some of 100 and of 400 neurons must just have fired: %v", rule, ages)
		}
		all, behind := get[laws](w, "laws").Laws, get[laws](w, "explain?activity=N&feature=OK&feature=%2312").Laws
		if len(behind) == 0 || len(behind) >= len(all) {
			t.Fatalf("%s: %d of %d laws are behind a prediction", rule, len(behind), len(all))
		}
		for _, law := range all {
			if ages.Actions[law.Neurons[0]] == 0 {
				t.Errorf("%s: an unused neuron holds %s", rule, law.Text)
			}
		}
	}
}

func TestGoalIsSetAndCleared(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=1")
	w.awaitPauseAt(1)
	w.post("goal", `["Sound"]`)
	w.await("the goal", func(s state) bool { return slices.Equal(s.Plan.Goal, []string{"Sound"}) })
	w.post("goal", `[]`)
	w.await("no goal", func(s state) bool { return len(s.Plan.Goal) == 0 })
}

func TestGoalIsReadAndItsSlipsAreMended(t *testing.T) {
	type goal struct {
		Items, Doubts []string
		Nearest       string
	}
	for launch, cases := range map[string]map[string]goal{
		"sim": {
			"[Cold, not KO]": {[]string{"Cold", "not KO"}, []string{}, ""},
			"not cold, OK":   {[]string{"not cold", "OK"}, []string{`The agent has never perceived "cold".`}, "not Cold, OK"},
			`top\, shelf`:    {[]string{"top, shelf"}, []string{`The agent has never perceived "top, shelf".`}, ""},
		},
		"house": {
			"lies(?x,desk)":   {[]string{"lies(?x,desk)"}, []string{}, ""},
			"lise(cup, dsek)": {[]string{"lise(cup, dsek)"}, []string{`The agent has never perceived "lise(?,?)".`, `There is no object "dsek".`}, "lies(cup,desk)"},
			"lies(cup)":       {[]string{"lies(cup)"}, []string{`The agent has never perceived "lies(?)".`}, ""},
		},
	} {
		w := watch(t, launch, "rate:=0", "steps:="+map[string]string{"sim": "300", "house": "10"}[launch])
		w.await("the end", func(s state) bool { return s.Status.Paused && s.Situation.Step > 0 })
		for text, want := range cases {
			if diff := cmp.Diff(want, get[goal](w, "read-goal?text="+url.QueryEscape(text))); diff != "" {
				t.Errorf("%s:\n%s", text, diff)
			}
		}
	}
}

func TestBadCommandsAreRefusedWithTheirCause(t *testing.T) {
	w := watch(t, "sim")
	for _, c := range []struct {
		path, body string
		status     int
		cause      string
	}{
		{"change", `"door open"`, http.StatusUnprocessableEntity, `did you mean "door opens"`},
		{"rate", "-1", http.StatusUnprocessableEntity, "-1"},
		{"goal", `[""]`, http.StatusUnprocessableEntity, "empty"},
		{"rate", "null", http.StatusBadRequest, "null"},
		{"pause", "", http.StatusBadRequest, "EOF"},
		{"pause", `"yes"`, http.StatusBadRequest, "bool"},
		{"change", `"` + strings.Repeat("x", 70_000) + `"`, http.StatusBadRequest, "too large"},
	} {
		if status, answer := w.request(http.MethodPost, c.path, c.body); status != c.status || !strings.Contains(answer, c.cause) {
			t.Errorf("%s %.20s: %d %s", c.path, c.body, status, answer)
		}
	}
	require.NoError(t, w.agent.Stop())
	if status, answer := w.request(http.MethodPost, "step", "{}"); status != http.StatusServiceUnavailable || !strings.Contains(answer, protocol.StepOnce) {
		t.Errorf("with the simulator gone: %d %s", status, answer)
	}
}

func TestLinksCannotWorkControls(t *testing.T) {
	w := alone(t)
	for _, path := range []string{"pause", "step", "rate", "change", "goal"} {
		if status, _ := w.request(http.MethodGet, path, "{}"); status != http.StatusMethodNotAllowed {
			t.Errorf("GET %s: status %d", path, status)
		}
	}
}

func TestOddMessagesDoNoHarm(t *testing.T) {
	w := alone(t)
	labels := []string{"<b>x</b>", "\"\n\x01", "热"}
	odd := msgs.Prediction{MotorFeatures: []string{"N"}, Features: []string{"\xff"}, Confidences: []float64{math.NaN()}}
	w.Publish(protocol.Experience, &msgs.Experience{Run: 1, Step: 1})
	for range 2 {
		w.Publish(protocol.Experience, &msgs.Experience{Run: 1, Step: 2, Prediction: odd, After: labels})
	}
	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Step: 2, Features: labels, Predictions: []msgs.Prediction{odd, {}}})

	s := w.await("the situation", func(s state) bool { return s.Situation.Step == 2 })
	if !slices.Equal(s.Situation.Features, labels) || len(s.Moves) != 1 || s.Moves[0].Verdict != "wrong" || s.WorldVersion != 0 {
		t.Errorf("the state is %+v", s)
	}
	w.AwaitLog("names no activity")
}

// diagnostic is OK if it has no message.
func diagnostic(nodeName, name, message string) *rosmsgs.DiagnosticArray {
	status := rosmsgs.DiagnosticStatus{HardwareID: nodeName, Name: name, Message: message}
	if message != "" {
		status.Level = rosmsgs.DiagnosticStatusWarn
	}
	return &rosmsgs.DiagnosticArray{Status: []rosmsgs.DiagnosticStatus{status}}
}

func (w *watched) report(nodeName, name, message string) {
	w.Publish(protocol.Diagnostics, diagnostic(nodeName, name, message))
}

func TestOwnNodesTroublesComeAndGo(t *testing.T) {
	w := alone(t)
	w.report("/other/motor", "other/motor: wheels", "disarmed")
	w.report("lidar", "lidar", "dusty")
	w.report("/motor", "motor: wheels", "disarmed")
	if s := w.await("a trouble", func(s state) bool { return len(s.Troubles) > 0 }); len(s.Troubles) != 1 || s.Troubles[0].Name != "motor: wheels" {
		t.Errorf("the troubles are %v", s.Troubles)
	}
	w.report("/motor", "motor: wheels", "")
	w.report("/perception", "perception: camera", "silent")
	if s := w.await("another", func(s state) bool { return len(s.Troubles) > 0 && s.Troubles[len(s.Troubles)-1].Message == "silent" }); len(s.Troubles) != 1 {
		t.Errorf("the troubles are %v", s.Troubles)
	}
}

func TestOnlyARestartOfWhatThePageShowsBeginsANewLife(t *testing.T) {
	w := alone(t)
	first := get[state](w, "state").Life
	lifeAfter := func(nodeName, started string) int64 {
		message := nodeName + started // which shows that the report has come
		report := diagnostic("/"+nodeName, nodeName+": loop", message)
		report.Status[0].Values = []rosmsgs.KeyValue{{Key: protocol.Started, Value: started}}
		w.Publish(protocol.Diagnostics, report)
		return w.await("the report", func(s state) bool {
			return slices.ContainsFunc(s.Troubles, func(each struct{ Name, Message string }) bool { return each.Message == message })
		}).Life - first
	}
	require.Equal(t, []int64{0, 0, 0, 1}, []int64{
		lifeAfter("semantic_memory", "1"), lifeAfter("perception", "1"), lifeAfter("perception", "2"), lifeAfter("semantic_memory", "2"),
	})
}

func TestStepEndsTheWaiting(t *testing.T) {
	w := alone(t)
	w.report("/motor", "motor: loop", "waiting")
	w.await("the waiting", func(s state) bool { return len(s.Troubles) > 0 })
	w.Publish(protocol.Experience, &msgs.Experience{Run: 1, Step: 1, Prediction: msgs.Prediction{MotorFeatures: []string{"N"}}})
	if s := w.await("the step", func(s state) bool { return len(s.Moves) > 0 }); len(s.Troubles) > 0 {
		t.Errorf("the troubles are %v", s.Troubles)
	}
}

func TestBadAddressIsRefused(t *testing.T) {
	for address, cause := range map[string]string{
		"localhost":       "not a host and a port",
		"localhost:70000": "not a host and a port",
		"http://[::1]:80": "not a host and a port",
		alone(t).host():   "already in use",
	} {
		if err := nodetest.New(t).Refusal(dashboard.Node, "-p", "address:="+address); !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", address, err)
		}
	}
}

func TestSecondDashboardTakesAnotherPort(t *testing.T) {
	first, second := newGraph(t), newGraph(t)
	for _, w := range []*watched{first, second} {
		w.startDashboard(nodetest.Member(t, dashboard.Node))
		get[state](w, "state")
	}
	if first.url == second.url || !strings.HasPrefix(second.url, "http://127.0.0.1:") {
		t.Errorf("they are at %s and %s", first.url, second.url)
	}
}
