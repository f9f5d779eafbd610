//go:build browser

package dashboard_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// awaitArrival lets the agent go to its goal, and stay there.
func (w *watched) awaitArrival(p *tab, x, y int) {
	w.t.Helper()
	require.NoError(w.t, nodetest.Set(w.Graph, "decision", "wait_at_goal", true))
	w.post("pause", "false")
	p.await(`text("#plan").startsWith("✓ Reached") && one("#map").ariaLabel.includes("(%d, %d)")`, x, y)
}

func TestPageGoesToACellThatHasNoNameOrSaysWhyNot(t *testing.T) {
	w, p := trained(t, 600, "plasticity:=evidence", "world:="+write(t, "hall.yaml", `
name: hall
start: {x: 0, y: 0}
rooms: [{name: hall, x: 0..3, y: 0..2}]
features: [{label: Warm, x: 1..2, y: 1}, {label: Lamp, x: 0..1, y: 2}, {label: Rug, x: 3, y: 0}]`))
	p.clickCell(2, 1)
	p.await(`text("#goal-note").startsWith("This cell cannot be told from 1 other,") && one("#goals").isPointInFill(new DOMPoint(60, -60))`)
	require.Empty(t, get[state](w, "state").Plan.Goal)

	p.clickCell(3, 0)
	p.await(`one("#goal").value === "Rug" && text("#plan").startsWith("To Rug") && !visible("#goal-note")`)
	// All that is read here is also read in the three other cells along the north wall.
	p.clickCell(2, 2)
	p.await(`text("#plan").includes("NorthWall, not ")`)
	w.awaitArrival(p, 2, 2)
}

func TestPageDrawsAWayThatCanBeWalkedWhenMovesSlip(t *testing.T) {
	w, p := trained(t, 100, "slip:=0.3")
	s := get[state](w, "state")
	run, world := get[struct{ Situation msgs.Situation }](w, "state").Situation.Run, gridworld.Paper().New(0)
	from := gridworld.Box{X: s.Status.X, Y: s.Status.Y}
	// This plan goes to the west wall and along it, and counts on each move into that wall to slip.
	at, plan, want := from, &msgs.Plan{Run: run, Step: 100, Goal: []string{"Cold"}, Status: "following"}, [][2]int{{from.X, from.Y}}
	along := "N"
	if from.Y > 0 {
		along = "S"
	}
	for slips := 0; slips < 2; {
		move, made := "W", "W"
		if at.X == -2 {
			move, made, slips = along+"W", along, slips+1
		}
		var err error
		at, _, err = world.Outcome(at, made)
		require.NoError(t, err)
		plan.Moves, want = append(plan.Moves, msgs.Prediction{MotorFeatures: []string{move}, Features: world.Features(at)}), append(want, [2]int{at.X, at.Y})
	}
	cells, err := json.Marshal(want)
	require.NoError(t, err)
	// No slip gets the last move through the wall, so the line ends before it.
	plan.Moves = append(slices.Clip(plan.Moves), msgs.Prediction{MotorFeatures: []string{"W"}})
	w.Publish(protocol.Plan, plan)
	p.await(`JSON.stringify(way()) === %q`, cells)
}

func TestPageShowsAMazesFoodAndGoesThere(t *testing.T) {
	w, p := trained(t, 600, "plasticity:=evidence", "world:="+write(t, "maze.txt", "#######\n#..#.F#\n#.#..##\n#...#.#\n#######\n"))
	p.await(`text("#labels") === "food" && one("#labels .food").parentNode.getAttribute("transform") === "translate(300,-180)"`)
	p.clickCell(5, 3)
	p.await(`text("#plan").includes("W:free")`)
	w.awaitArrival(p, 5, 3)
}

func TestPageLabelsAWorldOfManyCells(t *testing.T) {
	_, p := trained(t, 50, "world:="+write(t, "wide.yaml", `
name: wide
start: {x: 0, y: 0}
rooms: [{name: hall, x: 0..59, y: 0..39}]
features: [{label: Dock, x: 50, y: 30}, {label: OK, parity: even}, {label: KO, parity: odd}]`))
	p.await(`text("#labels") === "Dock" && %s > 10.9`, smallestText)
	p.clickCell(50, 30)
	p.await(`text("#plan").startsWith("To Dock")`)
}

func TestPagePansAndZoomsALargeMap(t *testing.T) {
	const side = 400
	rows := make([]string, side)
	for y := range rows {
		rows[y] = strings.Repeat("...#", side/4)
	}
	rows[side-1-300] = strings.Repeat(".", 200) + "F" + strings.Repeat(".", 199)
	_, p := trained(t, 20, "world:="+write(t, "large.txt", strings.Join(rows, "\n")))
	const opacity = `one("#pixels canvas").getContext("2d").getImageData(0, 0, 40, 1).data.filter((_, i) => i %% 4 === 3)`
	p.await(`visible("#pixels") && text("#labels") === "food" && new Set(` + opacity + `).size === 2`)

	x, y := p.pointOf(200, 300)
	for range 6 {
		p.read(fmt.Sprintf(`one("#map").dispatchEvent(new WheelEvent("wheel", { deltaY: -200, clientX: %f, clientY: %f }))`, x, y))
	}
	// The food has stayed under the pointer, but for what a pixel spanned at first.
	p.await(`!visible("#pixels") && onScreen(1, 0).x - onScreen(0, 0).x > 40 && Math.abs(onScreen(200, 300).x - %f) < 80`, x)
	p.await(`one("#floor .obstacle").isPointInFill(new DOMPoint(199 * 60, -299 * 60)) && text("#labels") === "food"`)

	x, y = p.pointOf(200, 300)
	p.do(
		chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent("mouseMoved", x-70, y+30, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", x-70, y+30, chromedp.ButtonLeft, chromedp.ClickCount(1)),
	)
	p.await(`Math.hypot(onScreen(200, 300).x - %f, onScreen(200, 300).y - %f) < 2`, x-70, y+30)
	p.click("#zoom-all")
	p.await(`visible("#pixels") && one("#goal").value === ""`) // the drag was no click
}

func TestPageDrawsTheWorldOfASimulatorThatHasNoSurvey(t *testing.T) {
	w := alone(t)
	p := open(t, w.url)
	w.Publish(protocol.World, &msgs.World{Name: "own", Boxes: []msgs.Box{{X: 3, Y: -1, Labels: []string{"Dock"}}, {X: 4, Y: -1, Obstacle: true}}})
	p.await(`text("#labels") === "Dock" && one("#floor .obstacle").isPointInFill(new DOMPoint(240, 60))`)
}

func TestPageOffersToGoNextToFoodThatLooksLikeOtherCells(t *testing.T) {
	w, p := trained(t, 600, "plasticity:=evidence", "world:="+write(t, "lane.txt", "########\n#....F.#\n########\n"))
	p.clickCell(5, 1)
	p.await(`text("#goal-note").startsWith("This cell cannot be told from 2 others,")`)
	p.press("#goal-note button:nth-of-type(2)", kb.Enter)
	p.await(`text("#plan").startsWith("To E:obstacle")`)
	w.awaitArrival(p, 6, 1)
}

func TestPageSaysWhereTheReadingDepartsFromTheMap(t *testing.T) {
	const world = `
name: cell
start: {x: 0, y: 0}
rooms: [{name: here, x: 0, y: 0}, {name: there, x: 1, y: 0}]
features: [{label: Lamp, x: 0, y: 0}, {label: Rug, x: 1, y: 0}]`
	for fault, want := range map[string]string{"miss:=0": "^$", "miss:=1": "reading lacks .*Lamp", "false:=1": "reading wrongly has Rug.$"} {
		_, p := trained(t, 20, "plasticity:=evidence", "world:="+write(t, "cell.yaml", world), fault)
		p.await(`/%s/.test(text("#misreading"))`, want)
	}
}

// No label of the map covers another.
const labelsAreApart = `((boxes) => boxes.length > 2 && boxes.every((a) => boxes.every((b) =>
	a === b || a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top)))(all("#labels text").map((text) => text.getBoundingClientRect()))`

// textFits means that no text is cut off at the edge of its drawing.
const textFits = `all("#labels text, .chart .key").every((text) => ((a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1)(
	text.getBoundingClientRect(), text.ownerSVGElement.getBoundingClientRect()))`

func TestPageKeepsWideLabelsApartAndInSight(t *testing.T) {
	wants := write(t, "wants.yaml", "/**: {ros__parameters: {seek: [Dock, a_sought_label_that_is_too_long_for_a_chart], exploration_share: 0.0}}")
	_, p := trained(t, 20, "params_file:="+wants, "world:="+write(t, "named.yaml", `
name: named
start: {x: 0, y: 0}
rooms: [{name: hall, x: 0..29, y: 0..24}]
features: [{label: "ШЖЩ{n}WMWMWMWMWMWMWM", room: hall}, {label: Dock, x: 21, y: 19}]`))
	p.await(`%s && text("#labels").includes("Dock") && one("#zoom-hint").style.visibility === "visible"`, labelsAreApart)
	p.do(chromedp.EmulateViewport(360, 740))
	p.await(`innerWidth === 360 && text("#outcomes").includes("Dock") && %s`, textFits)
	for range 3 {
		p.press("#zoom-in", kb.Enter)
	}
	p.await(`one("#zoom-hint").style.visibility === "hidden" && %s`, labelsAreApart)
}
