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
