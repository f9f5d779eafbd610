//go:build browser

package dashboard_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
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
	const visible = (selector) => one(selector)?.checkVisibility() ?? false;
	// The cells of the plan's line, each as [x, y]. A cell is 60 units wide, and y grows downwards.
	const way = () => (one("#way").getAttribute("d") ?? "").split(/[ML]/).slice(1).map((point) => point.split(",")).map(([x, y]) => [x / 60, 0 - y / 60]);
	const onScreen = (x, y) => new DOMPoint(60 * x, -60 * y).matrixTransform(one("#map").getScreenCTM());`

// setGoal replaces what is in the field, and presses Enter.
func (p *tab) setGoal(text string) {
	p.t.Helper()
	p.await(`visible("#goal") && !(one("#goal").value = "")`)
	p.press("#goal", text+kb.Enter)
}

func (p *tab) pointOf(x, y int) (left, top float64) {
	p.t.Helper()
	_, err := fmt.Sscan(p.read(fmt.Sprintf(`((point) => point.x + " " + point.y)(onScreen(%d, %d))`, x, y)), &left, &top)
	require.NoError(p.t, err)
	return left, top
}

func (p *tab) clickCell(x, y int) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(p.pointOf(x, y)))
}

// read returns the value of a JavaScript expression, as a string.
func (p *tab) read(expression string) string {
	p.t.Helper()
	value, err := p.evaluate(expression)
	require.NoError(p.t, err)
	return value
}

func (p *tab) evaluate(expression string) (string, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[string](fmt.Sprintf("{%s String(%s)}", shorthand, expression)))
}

// await waits for an expression to be true. It may fail meanwhile, as the page may be loading.
func (p *tab) await(format string, arguments ...any) {
	p.t.Helper()
	expression := fmt.Sprintf(format, arguments...)
	for deadline := time.Now().Add(patience); ; time.Sleep(30 * time.Millisecond) {
		value, err := p.evaluate(expression)
		if value == "true" {
			return
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("never true: %s (%v)\nthe page reads:\n%.2000s", expression, err, p.read(`document.body.innerText.replace(/\s+/g, " ")`))
		}
	}
}

// write puts a file in a folder of the test's own.
func write(t *testing.T, name, content string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}
