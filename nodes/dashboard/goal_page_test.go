//go:build browser

package dashboard_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
)

// farCorner is one of room 1 that one move does not reach.
func farCorner(w *watched) (name, cell string) {
	if s := get[state](w, "state").Status; s.X+s.Y < 0 {
		return "#24", "2,2"
	}
	return "#0", "-2,-2"
}

func TestPageSetsAGoalAndShowsThePlan(t *testing.T) {
	w, p := trained(t, 2000, "plasticity:=evidence")
	goal, cell := farCorner(w)
	p.setGoal(goal)
	p.await(`text("#plan").includes(%q) && one("#goals").getTotalLength() > 0`, goal)
	p.click("#step")
	p.await(`String(way().at(-1)) === %q && text("#mode") === "planning" && all("#plan li").length === way().length - 1`, cell)
	w.post("rate", "20")
	p.click("#pause")
	p.await(`/^✓ Reached %s, \d+ steps ago$/.test(text("#plan")) && way().length === 0`, goal)
}

func TestPagePreviewsAPlanAndMovesNothing(t *testing.T) {
	w, p := trained(t, 2000, "plasticity:=evidence")
	goal, cell := farCorner(w)
	p.press("#goal", goal)
	p.click("#preview")
	p.await(`/^Preview from step 2,000: \d moves, \d+%% likely/.test(text("#goal-note")) && String(way().at(-1)) === %q`, cell)
	require.Empty(t, get[state](w, "state").Plan.Goal)
	p.click("#goal-note button")
	p.await(`text("#plan").startsWith("To %s") && !visible("#goal-note")`, goal)

	p.press("#goal", ", #12")
	p.click("#preview")
	p.await(`text("#goal-note").includes("no way is known to the goal") && !text("#goal-note").includes("Run it")`)
}

func TestPageTakesAGoalAsItIsTypedOrPrinted(t *testing.T) {
	w, p := trained(t, 300)
	for typed, want := range map[string][]string{`top\, shelf,OK`: {"OK", "top, shelf"}, "[Cold, OK]": {"Cold", "OK"}} {
		p.setGoal(typed)
		p.await(`text("#plan").startsWith("To %s, %s,")`, want[0], want[1])
		require.Equal(t, want, get[state](w, "state").Plan.Goal)
	}
}

func TestPageOffersTheNearestLabel(t *testing.T) {
	w, p := trained(t, 300)
	p.setGoal("OK, Clod")
	p.await(`text("#goal-note").includes('never perceived "Clod"') && text("#goal-note button") === "OK, Cold"`)
	require.Empty(t, get[state](w, "state").Plan.Goal)
	p.click("#goal-note button")
	p.await(`text("#plan").startsWith("To Cold, OK") && one("#goal").value === "OK, Cold" && !visible("#goal-note")`)

	p.setGoal("Clod")
	p.click("#goal-note button:last-child")
	p.await(`text("#plan").startsWith("To Clod") && text("#plan").includes('never perceived "Clod"')`)
}

func TestPageSaysThatTheAgentWaitsAndWhy(t *testing.T) {
	w := watch(t, "sim", "plasticity:=evidence")
	p := open(t, w.url)
	p.await(`visible("#goal")`)
	require.NoError(t, nodetest.Set(w.Graph, "decision", "explore", false))
	p.await(`text("#mode") === "waiting" && text("#plan") === "Waiting, as there is no goal, and explore is false." && !text("#compass").includes("next")`)
	require.NoError(t, nodetest.Set(w.Graph, "decision", "never", []string{"[] + N"}))
	p.setGoal("Nowhere")
	p.await(`text("#plan") === 'Waiting, as no way is known to the goal [Nowhere] that the guards allow. The agent has never perceived "Nowhere".' && !visible("#troubles")`)

	require.NoError(t, nodetest.Set(w.Graph, "decision", "explore", true))
	p.await(`text("#plan").startsWith("No way to Nowhere is known, so the agent explores.")`)
	require.NoError(t, nodetest.Set(w.Graph, "decision", "wait_at_goal", true))
	p.setGoal("not Nowhere")
	p.await(`text("#plan") === "✓ Reached not Nowhere. Waiting for the next goal, as wait_at_goal is true."`)
}

func TestPageTakesALabelOnTheMapForNoSlip(t *testing.T) {
	_, p := trained(t, 20, "world:="+write(t, "shut.yaml", `
name: shut
start: {x: 0, y: 0}
rooms: [{name: hall, x: 0..1, y: 0}, {name: vault, x: 2..3, y: 0}]
features: [{label: "bay {n}", y: 0}, {label: Treasure, x: 3, y: 0}]`))
	p.setGoal("Tresure")
	p.await(`text("#goal-note button") === "Treasure"`)
	p.setGoal("bay 3")
	p.await(`text("#plan") === 'To bay 3, after the move ' + one(".prediction[aria-current=true]").value +
		', which is already chosen. Resume to run it. The agent has never perceived "bay 3".'`)
}

func TestPageShowsNoOldAnswerForANewOne(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=300")
	w.awaitPauseAt(300)
	url, frozen := w.behindProxy()
	p := open(t, url)
	p.await(`visible("#goal")`)
	p.press("#goal", "OK")
	p.click("#preview")
	p.await(`text("#goal-note").startsWith("Preview from step 300")`)
	w.post("step", "{}")
	p.await(`text("#goal-note").includes("(1 step ago)")`)

	func() {
		frozen.Lock()
		defer frozen.Unlock()
		p.press("#preview", kb.Enter)
		p.await(`text("#goal-note") === "Waiting for the agent's answer…"`)
	}()
	p.await(`text("#goal-note").startsWith("Preview from step 301") && !text("#goal-note").includes("ago")`)
	p.press("#goal-note button:last-child", kb.Escape)
	p.await(`!visible("#goal-note") && document.activeElement.id === "goal-form"`)
}
