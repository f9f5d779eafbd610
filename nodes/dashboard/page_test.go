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
	p.await(`visible("#ending") && visible("#law-list .law") && one("#map").style.getPropertyValue("--pixel") !== ""`)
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

	p.click("#step")
	p.await(`text("#step-count") === "201"`)
	p.click(`#changes button[value="door opens"]`)
	p.click(`#changes button[value="Sound moves"]`)
	p.await(`all("#accuracy .change title").map((mark) => mark.textContent).join("; ") === "door opens, after step 200; Sound moves, after step 201"`)
}

func TestPageShowsLawsAndNeurons(t *testing.T) {
	for rule, verb := range map[string]string{"paper": "fired", "evidence": "was used"} {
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
			p.await(`visible("#why") && text("#why-title").endsWith(" S") && text("#why-prediction").startsWith("at step 900")`)

			p.press("#search", "southwall failure")
			p.await(`all("#law-list .law").length > 0 && all("#law-list .law").every((law) => /SouthWall.*Failure/.test(law.textContent))`)

			age := get[msgs.ListAgesResponse](w, "ages").Actions[1]
			p.press("#actions", kb.ArrowRight)
			p.await(`/^A1 %s (just now|%d steps? ago)/.test(text("#neuron"))`, verb, age-1)
			p.await(`text("#neurons").includes("do not spike") === %t`, rule == "evidence")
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

func TestPageFindsWhatItShowsOfALaw(t *testing.T) {
	_, p := trained(t, 300, "plasticity:=evidence", "slip:=0.3")
	for _, words := range []string{"→", "anywhere", "->"} {
		p.read(`one("#search").value = ""`)
		p.press("#search", words)
		p.await(`/^[1-9]\d* of/.test(text("#law-count")) && all("#law-list .law").every((law) => (law.textContent + law.title).includes(%q))`, words)
	}
}

func TestPageSaysWhatItsChartIsScoredAgainst(t *testing.T) {
	w, p := trained(t, 100, "miss:=0.2", "plasticity:=evidence")
	exact := 0
	for _, move := range get[state](w, "state").History[5:] { // the line ends with the last 16 steps, and the 4 after them
		exact += move.Exact
	}
	p.await(`text("#learning").includes("lately, against what the sensors read") && one("#accuracy").ariaLabel.endsWith("exact %d%%")`, exact*5)
}

func TestPageSaysOnceThatTheMemoryIsFull(t *testing.T) {
	_, p := trained(t, 200, "params_file:="+write(t, "small.yaml", "semantic_memory: {ros__parameters: {feature_neurons: 12}}"))
	p.await(`text("#troubles").startsWith("⚠ semantic_memory: the memory is full, so it forgets labels") && all("#troubles li").length === 1`)
}

func TestPageKeepsLabelsAsText(t *testing.T) {
	_, p := trained(t, 200, "world:=testdata/markup.yaml", "plasticity:=evidence")
	p.click(`.prediction[value="N"]`)
	p.press("#goal", "<b>x</b>"+kb.Enter)
	for _, part := range []string{"#labels", "#here", "#last-move", "#why", "#plan"} {
		p.await(`text(%q).includes("<b>x</b>")`, part)
	}
	p.await(`text("#law-list").includes("<img src=x") && text("#law-list").includes("</script>&amp;")`)
	left, top := p.pointOf(0, 0)
	p.do(chromedp.MouseEvent("mouseMoved", left, top))
	p.await(`text("#cell-title").includes("<img src=x")`)
	p.await(`text("#world-title").includes("<u>markup</u>") && text("#changes").includes("<em>change</em>") && text("#accuracy").includes("<em>")`)
	p.await(`!one("main :is(u, em, img, script)") && all("b").every((b) => b.textContent !== "x")`)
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
	p.await(`text("#troubles") === "⚠ motor (wheels): <b>disarmed</b>"`)

	p.mayFailRequests = true // no memory answers
	var predictions []msgs.Prediction
	for _, activity := range []string{"grasp", "release", ""} {
		predictions = append(predictions, msgs.Prediction{MotorFeatures: strings.Fields(activity), Features: []string{"with no confidence"}})
	}
	w.Publish(protocol.Situation, &msgs.Situation{Run: 1, Step: 7, Predictions: predictions})
	p.await(`text("#step-count") === "7" && new Set(all(".prediction").map((button) => [button.offsetLeft, button.offsetTop].join())).size === 3`)
}

// smallestText is the height in pixels of the smallest letters in sight, also in a drawing that is scaled.
const smallestText = `Math.min(...all("body *")
	.filter((e) => e.checkVisibility() && !e.matches("title") && [...e.childNodes].some((child) => child.data?.trim()))
	.map((e) => parseFloat(getComputedStyle(e).fontSize) * (e.getScreenCTM?.().a ?? 1)))`

func TestPageCanBeReadOnAPhone(t *testing.T) {
	_, p := trained(t, 900)
	p.do(chromedp.EmulateViewport(360, 740))
	p.await(`innerWidth === 360 && document.documentElement.scrollWidth <= 360`)
	p.await(`all("#map, #neurons canvas, .chart").every((drawing) => drawing.clientWidth > 280 && drawing.clientHeight > 10)`)
	p.await(`text("#labels").includes("#12") && text("#labels").includes("Sound") && %s > 10.9`, smallestText)

	for range 40 {
		p.press("#actions", kb.ArrowRight)
		if p.read(`text("#neuron").length > 70`) == "true" {
			p.await(`((law) => law.scrollWidth <= law.clientWidth && law.scrollHeight <= law.clientHeight)(one("#neuron"))`)
			return
		}
	}
	t.Error("no neuron's law is longer than a line")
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
