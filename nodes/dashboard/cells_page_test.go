//go:build browser

package dashboard_test

import (
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// asOnARobot hides the simulator from the dashboard.
var asOnARobot = []string{"-r", "world:=no_world", "-r", "world_status:=no_status"}

func TestPageDrawsARobotsCellsAndItsPlan(t *testing.T) {
	w := watch(t, "sim", "world:=testdata/floor.yaml", "plasticity:=evidence", "rate:=0", "steps:=500")
	status := w.awaitPauseAt(500).Status
	w.restartDashboard(asOnARobot...)
	w.Publish(protocol.Grid, &msgs.Grid{Header: msgs.Header{FrameID: "map"}, CellSize: 0.5})
	p := open(t, w.url)
	p.await(`text("#world-title") === "Map: 11 cells of 0.5 m in map" && !visible("#log") && !visible("#pace")`)
	p.await(`one("#map").ariaLabel.includes("(%d, %d)") && !one("#agent[hidden]")`, status.X, status.Y)
	// A cell is 60 units wide, and y grows downwards.
	p.await(`all("#labels .feature").map((text) => text.textContent + text.parentNode.getAttribute("transform")).join() === "cattranslate(-120,-60)"`)
	p.await(`one("#floor .avoided").isPointInFill(new DOMPoint(60, 60)) && !one("#floor .plain").isPointInFill(new DOMPoint(-60, 0))`)
	p.await(`one("#walls").isPointInStroke(new DOMPoint(0, -90)) && !one("#walls").isPointInStroke(new DOMPoint(0, -30))`)
	// From (0, 1) the corner of the obstacle stops a move to the south-west, and a wall one to the north.
	p.await(`one("#blocked").isPointInStroke(new DOMPoint(-26, -34)) && !one("#blocked").isPointInStroke(new DOMPoint(0, -86))`)

	p.clickCell(1, 0)
	p.await(`one("#goal").value === "cell_1_0" && text("#plan").includes("cell_1_0")`)

	goal, end := "cat", "-120,-60"
	if status.X < 0 { // so that one move does not reach it
		goal, end = "cell_1_1", "60,-60"
	}
	p.setGoal(goal)
	p.await(`one("#goals").isPointInFill(new DOMPoint(%s))`, end)
	w.Call(protocol.StepOnce, &rosmsgs.TriggerRequest{}, &rosmsgs.TriggerResponse{})
	p.await(`one("#way").getAttribute("d").endsWith("L%s")`, end)
}

func TestPageTakesAClickOnWhatIsRedrawnDuringIt(t *testing.T) {
	w := watch(t, "sim", "world:=testdata/floor.yaml", "plasticity:=evidence", "rate:=0", "steps:=500")
	w.awaitPauseAt(500)
	w.restartDashboard(asOnARobot...)
	p := open(t, w.url)
	p.await(`text("#world-title") === "Map: 11 cells" && visible("#goal") && text("#law-list") !== ""`)
	p.read(`one("#map").addEventListener("pointerdown", ({ target }) => target !== one("#map") && target.replaceWith(target.cloneNode(true)))`)
	p.clickCell(1, 0)
	p.await(`one("#goal").value === "cell_1_0"`)
}

func TestPageDrawsTheCellsThatOnlyTheMemoryKnows(t *testing.T) {
	w := watch(t, "sim", "world:=testdata/floor.yaml", "plasticity:=evidence", "rate:=0", "steps:=500")
	w.awaitPauseAt(500)
	w.restartDashboard(append([]string{"-r", "experience:=no_experience", "-r", "situation:=no_situation"}, asOnARobot...)...)
	p := open(t, w.url)
	p.await(`text("#world-title") === "Map: 11 cells" && text("#labels").includes("cat") && getComputedStyle(one("#agent")).display === "none"`)
}
