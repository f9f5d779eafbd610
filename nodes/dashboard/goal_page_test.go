//go:build browser

package dashboard_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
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
