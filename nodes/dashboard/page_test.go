//go:build browser

package dashboard_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/dashboard"
)

// trained opens the page on an agent that has paused at the end of a short story.
func trained(t *testing.T, steps int, arguments ...string) (*watched, *tab) {
	t.Helper()
	w := watch(t, "sim", append(arguments, "rate:=0", fmt.Sprint("steps:=", steps))...)
	w.awaitPauseAt(steps)
	p := open(t, w.url)
	p.await(`visible("#ending") && visible("#law-list .law")`)
	return w, p
}

func (w *watched) restartDashboard(rosArgs ...string) {
	w.t.Helper()
	require.NoError(w.t, w.dashboard.Stop())
	w.startDashboard(nodetest.Member(w.t, dashboard.Node, append(rosArgs, "-p", "address:="+w.host())...))
}

func TestPageMovesPausesAndSteps(t *testing.T) {
	w := watch(t, "sim")
	p := open(t, w.url)
	const place = `one("#agent").style.transform`
	p.await(`%s !== ""`, place)
	p.await(`%s !== %q && all("#trail path").length > 1`, place, p.read(place))

	p.click("#pause")
	p.await(`text("#pause") === "Resume"`)
	step := get[state](w, "state").Status.Step
	w.awaitPauseAt(step)
	time.Sleep(600 * time.Millisecond) // three steps' time
	s := get[state](w, "state")
	if shown := p.read(`text("#step-count")`); s.Status.Step != step || shown != fmt.Sprint(step) {
		t.Errorf("paused at step %d, it is at %d and shows %s", step, s.Status.Step, shown)
	}
	p.await(`one("#map").ariaLabel.includes("(%d, %d)")`, s.Status.X, s.Status.Y)

	p.click("#step")
	p.await(`text("#step-count") === "%d"`, step+1)
	p.press("#step", "s")
	p.await(`text("#step-count") === "%d"`, step+2)
	p.press("#rate", kb.ArrowRight)
	w.await("a faster pace", func(s state) bool { return s.Status.Rate == 10 })
	p.press("#rate", "p")
	p.await(`text("#pause") === "Pause" && text("#rate-text") === "10 steps/s" && Number(text("#step-count")) > %d`, step+2)
}

func TestPageOpensTheDoor(t *testing.T) {
	_, p := trained(t, 200)
	// The middle of the east side of the box (2, 0), at 60 units a box.
	const closed = `one("#walls").isPointInStroke(new DOMPoint(150, 0))`
	p.await(`%s && !one(".chart .change")`, closed)
	p.click(`#changes button[value="door opens"]`)
	p.await(`!%s && text("#accuracy .change text") === "door opens" && text("#changes button").includes("✓ 200")`, closed)
}

func TestPageShowsLawsAndNeurons(t *testing.T) {
	for _, rule := range []string{"paper", "evidence"} {
		t.Run(rule, func(t *testing.T) {
			w, p := trained(t, 900, "plasticity:="+rule)
			p.await(`all(".prediction").length === 8 && all(".prediction[aria-current=true]").length === 1 && all(".series").length === 12`)
			s := get[state](w, "state")
			p.await(`one("#last-move .verdict").classList.contains(%q)`, s.Moves[len(s.Moves)-1].Verdict)

			var answer msgs.ExplainResponse
			w.Call(protocol.Explain, &msgs.ExplainRequest{Features: s.Situation.Features, Activity: "NE"}, &answer)
			p.click(`.prediction[value="NE"]`)
			p.await(`visible("#why") && all("#why .law").length === %d && one("#why .law").title.startsWith(%q)`, len(answer.Laws), answer.Laws[0].Text)
			p.press("#close-why", kb.Escape)
			p.await(`!visible("#why") && document.activeElement.value === "NE"`)
			p.press(`.prediction[value="S"]`, kb.Enter)
			p.await(`visible("#why") && text("#why-title").endsWith(" S")`)

			p.press("#search", "southwall failure")
			p.await(`all("#law-list .law").length > 0 && all("#law-list .law").every((law) => /SouthWall.*Failure/.test(law.textContent))`)

			age := get[msgs.ListAgesResponse](w, "ages").Actions[1]
			p.press("#actions", kb.ArrowRight)
			p.await(`/^A1 (has just fired|fired %d steps? ago)/.test(text("#neuron"))`, age-1)
			p.await(`text("#step-count") === "900"`) // what was typed was no shortcut
			p.press("#actions", "/")
			p.await(`document.activeElement.id === "search"`)
		})
	}
}

func TestPageShowsWhatALawRemovesAndHowOftenItHeld(t *testing.T) {
	w, p := trained(t, 900, "plasticity:=evidence")
	var all msgs.ExplainResponse
	w.Call(protocol.Explain, &msgs.ExplainRequest{}, &all)
	i := slices.IndexFunc(all.Laws, func(law msgs.DetailedLaw) bool { return len(law.Removes) > 0 && !law.Exact && !law.Derived })
	if i < 0 {
		t.Fatal("no law removes a feature")
	}
	law := all.Laws[i]
	p.await(`text("#law-measure") === "held" && all("#law-list .law").some((law) => law.title.startsWith(%q) && law.textContent.endsWith("not %s%d of %d"))`,
		law.Text, law.Removes[len(law.Removes)-1], law.Held, law.Tried)
	p.mayFailRequests = true

	w.restartDashboard("-r", "memory_info:=hidden") // as with a memory node of the first release
	p = open(t, w.url)
	p.await(`text("#law-measure") === "strength" && visible("#law-list .law")`)
	p.click(`.prediction[value="NE"]`)
	p.await(`text("#why-prediction").includes("it expects") && visible("#why .law")`)
}

func TestPageSetsAGoalAndShowsThePlan(t *testing.T) {
	w, p := trained(t, 2000, "plasticity:=evidence")
	goal := "#0" // the far corner, which one move does not reach
	if s := get[state](w, "state").Status; s.X+s.Y < 0 {
		goal = "#24"
	}
	p.press("#goal", goal+kb.Enter)
	p.await(`text("#plan").includes(%q) && one("#goals path").getTotalLength() > 0`, goal)
	p.click("#step")
	p.await(`one("#way").points.length > 1 && text("#mode") === "planning"`)
	p.await(`((end, box) => end.x === box.x + box.width / 2 && end.y === box.y + box.height / 2)([...one("#way").points].at(-1), one("#goals path").getBBox())`)
	w.post("rate", "20")
	p.click("#pause")
	p.await(`text("#plan") === "✓ Reached %s" && one("#way").points.length === 0`, goal)

	// A click is lost if its box is drawn anew meanwhile, as it is when the door opens.
	w.post("pause", "true")
	p.await(`text("#pause") === "Resume"`)
	p.click("#labels g:first-child rect")
	p.await(`one("#goal").value === "OK, #0, Cold" && text("#plan").includes("OK")`)
}

func TestPageKeepsLabelsAsText(t *testing.T) {
	_, p := trained(t, 200, "world:=testdata/markup.yaml", "plasticity:=evidence")
	p.click(`.prediction[value="N"]`)
	p.press("#goal", "<b>x</b>"+kb.Enter)
	for _, part := range []string{"#labels", "#here", "#last-move", "#why", "#plan"} {
		p.await(`text(%q).includes("<b>x</b>")`, part)
	}
	// The laws name only the labels that a move changes.
	p.await(`["#labels", "#law-list"].every((part) => text(part).includes("<img src=x") && text(part).includes("</script>&amp;"))`)
	p.await(`text("#world-title").includes("<u>markup</u>") && text("#changes").includes("<em>change</em>") && text("#accuracy").includes("<em>")`)
	p.await(`!one("main :is(u, em, img, script)") && all("b").every((b) => b.textContent !== "x")`)
}

func TestPageRecoversFromALostConnection(t *testing.T) {
	w, p := trained(t, 100)
	p.mayFailRequests = true
	require.NoError(t, w.dashboard.Stop())
	p.await(`visible("#connection")`)
	p.click("#step")
	p.await(`text("#refusal").includes("does not answer")`)

	w.Call(protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: "door opens"}, &msgs.ApplyChangeResponse{})
	w.restartDashboard()
	p.await(`!visible("#connection") && text("#changes").includes("✓ 100")`)
	p.click("#step")
	p.await(`text("#step-count") === "101" && !visible("#refusal")`)
}

func TestPageWorksWithNoMap(t *testing.T) {
	w := watch(t, "orchard", "rate:=0", "steps:=300")
	w.awaitPauseAt(300)
	w.restartDashboard(asOnARobot...)
	p := open(t, w.url)
	p.await(`text("#step-count") === "300" && !visible("#map") && !visible("#pace") && visible("#goal")`)
	p.await(`text("#log-rows td") === "300" && all(".prediction").length === 4 && visible("#law-list .law") && text("#outcomes").includes("Fruit")`)
}

func TestPageWaitsForAnAgent(t *testing.T) {
	w := alone(t)
	p := open(t, w.url)
	p.await(`text("#story") === "waiting for the agent"`)
	// A trouble that is not reported again ends within seconds.
	w.Start(node.Definition{Name: "troubled", Setup: func(n *node.Node) error {
		out := node.Advertise[*rosmsgs.DiagnosticArray](n, protocol.Diagnostics, node.QoS{Depth: 2})
		n.EveryWall(100*time.Millisecond, func() {
			out.Publish(diagnostic("/motor", "motor: wheels", "<b>disarmed</b>"))
			out.Publish(diagnostic("/decision", "decision: loop", "waiting"))
		})
		return nil
	}})
	w.await("both troubles", func(s state) bool { return len(s.Troubles) == 2 })
	p.await(`text("#troubles") === "⚠ motor: wheels <b>disarmed</b>"`)

	p.mayFailRequests = true // no memory answers
	var predictions []msgs.Prediction
	for _, activity := range []string{"grasp", "release", ""} {
		predictions = append(predictions, msgs.Prediction{MotorFeatures: strings.Fields(activity), Features: []string{"with no confidence"}})
	}
	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Step: 7, Predictions: predictions})
	p.await(`text("#step-count") === "7" && new Set(all(".prediction").map((button) => [button.offsetLeft, button.offsetTop].join())).size === 3`)
}

func TestPageFitsAPhone(t *testing.T) {
	_, p := trained(t, 100)
	p.do(chromedp.EmulateViewport(360, 740))
	p.await(`innerWidth === 360 && document.documentElement.scrollWidth <= 360`)
	p.await(`all("#map, canvas, .chart").every((drawing) => drawing.clientWidth > 280 && drawing.clientHeight > 10)`)
}

func TestPageUsesItsToken(t *testing.T) {
	w := watch(t, "sim", "rate:=0", "steps:=10")
	w.awaitPauseAt(10)
	require.NoError(t, w.dashboard.Stop())
	w.startDashboard(nodetest.Member(t, dashboard.WithToken))
	bare, fragment, _ := strings.Cut(w.url, "#")
	p := open(t, bare)
	p.mayFailRequests = true
	p.await(`text("#connection").includes("token") && text("#step-count") === "–"`)

	p.read(fmt.Sprintf("location.hash = %q", fragment))
	p.await(`text("#step-count") === "10" && location.hash === ""`)
	p.do(chromedp.Reload())
	p.click("#step")
	p.await(`text("#step-count") === "11"`)
}
