//go:build browser

package dashboard_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
)

func TestPageTakesACommaWithinALabel(t *testing.T) {
	_, p := trained(t, 100)
	p.press("#goal", `top\, shelf,OK`+kb.Enter)
	p.await(`text("#plan").includes("OK, top, shelf")`) // sorted, so two labels and not three
}

func TestPageShowsWhatMovesChangeInAHouse(t *testing.T) {
	w := watch(t, "house", "rate:=0")
	p := open(t, w.url)
	p.await(`text("#story").includes("paused") && !visible("#map") && text("#changes").includes("✓")`)
	p.await(`text("#log-rows").includes("not holding(pear)") && !text("#log-rows").includes("is_place") && text("#law-list").includes("pick(?x)")`)
	p.press("#goal", `lies(cup,?p),at(?p)`+kb.Enter)
	p.await(`text("#plan").includes("at(?p), lies(cup,?p)")`)
}

func TestPageSaysThatTheAgentWaitsAndWhy(t *testing.T) {
	w := watch(t, "sim", "plasticity:=evidence")
	p := open(t, w.url)
	p.await(`visible("#goal")`)
	require.NoError(t, nodetest.Set(w.Graph, "decision", "explore", false))
	p.await(`text("#mode") === "waiting" && text("#plan") === "No goal: waiting" && !text("#compass").includes("next")`)
	p.press("#goal", "Nowhere"+kb.Enter)
	p.await(`text("#plan") === "No way to Nowhere is known: waiting" && text("#troubles").includes("waiting, as no way is known")`)
}
