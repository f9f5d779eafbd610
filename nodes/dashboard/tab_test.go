//go:build browser

package dashboard_test

import (
	"context"
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// browser is one Chromium for all tests. CHROMIUM names it, or else it is on the PATH.
var browser context.Context

func TestMain(m *testing.M) {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	if path := os.Getenv("CHROMIUM"); path != "" {
		options = append(options, chromedp.ExecPath(path))
	}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	defer stopAllocator()
	ctx, stopBrowser := chromedp.NewContext(allocator)
	defer stopBrowser()
	browser = ctx
	m.Run()
}

// tab is the page in a browser. Its test fails if the console has an error.
type tab struct {
	t   *testing.T
	ctx context.Context

	complaints []chromedp.ConsoleMessage
	// mayFailRequests is for a test that has requests refused or cut off.
	mayFailRequests bool
}

func open(t *testing.T, url string) *tab {
	t.Helper()
	require.NoError(t, chromedp.Do(browser)) // starts it, the first time
	ctx, closeTab := chromedp.NewContext(browser)
	p := &tab{t: t, ctx: ctx}
	var listening sync.WaitGroup
	console := chromedp.Console(ctx)
	listening.Go(func() {
		for message, err := range console {
			if err != nil {
				return
			}
			p.complaints = append(p.complaints, message)
		}
	})
	t.Cleanup(func() {
		closeTab()
		listening.Wait()
		for _, message := range p.complaints {
			if message.Type != chromedp.ConsoleDebug && (message.Source != "network" || !p.mayFailRequests) {
				t.Errorf("in the console: %v (%s:%d)", message, message.URL, message.Line+1)
			}
		}
	})
	p.do(chromedp.EmulateViewport(1440, 900), chromedp.Navigate(url))
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	require.NoError(p.t, chromedp.Do(ctx, steps...))
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p *tab) press(selector, keys string) {
	p.t.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// shorthand is what the tests' expressions can use.
const shorthand = `
	const one = (selector) => document.querySelector(selector);
	const all = (selector) => [...document.querySelectorAll(selector)];
	const text = (selector) => one(selector)?.textContent ?? "";
	const visible = (selector) => one(selector)?.checkVisibility() ?? false;`

// read returns the value of a JavaScript expression, as a string.
func (p *tab) read(expression string) string {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[string](fmt.Sprintf("{%s String(%s)}", shorthand, expression)))
	require.NoError(p.t, err)
	return value
}

// await waits for an expression to be true.
func (p *tab) await(format string, arguments ...any) {
	p.t.Helper()
	expression := fmt.Sprintf(format, arguments...)
	for deadline := time.Now().Add(patience); p.read(expression) != "true"; time.Sleep(30 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("never true: %s\nthe page reads:\n%.2000s", expression, p.read(`document.body.innerText.replace(/\s+/g, " ")`))
		}
	}
}
