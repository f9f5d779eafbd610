//go:build browser

package dashboard_test

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
)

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

func TestPageKeepsNothingOfAnAgentThatHasRestarted(t *testing.T) {
	for name, withDashboard := range map[string]bool{"with its dashboard": true, "alone": false} {
		t.Run(name, func(t *testing.T) {
			w, p := trained(t, 300)
			p.mayFailRequests = true
			p.click(".prediction")
			p.setGoal("OK,,KO")
			p.await(`visible("#why") && visible("#refusal") && all(".prediction .gauge").some((gauge) => gauge.textContent > 10)`)

			require.NoError(t, w.agent.Stop())
			if withDashboard {
				w.restartDashboard()
			}
			_, others := load(t, "sim", "plasticity:=evidence", "rate:=0", "steps:=200")
			w.startAgent(others)
			p.await(`text("#step-count") === "200" && text("#law-measure") === "held" && !visible("#connection")`)
			p.await(`!visible("#why") && !visible("#refusal") && one("#goal").value === ""`)
			p.await(`visible(".prediction .gauge") && all(".prediction .gauge").every((gauge) => /^[01]\.\d\d$/.test(gauge.textContent))`)
		})
	}
}

// awaitSilence times the warning in the page, where a busy test does not add to it.
func (p *tab) awaitSilence(freeze func(), from string) {
	p.t.Helper()
	p.read(`new MutationObserver(() => (window.warned ??= performance.now())).observe(one("#connection"), { childList: true })`)
	freeze()
	frozen := p.read(`performance.now()`)
	p.await(`visible("#connection") && text("#connection").startsWith("Nothing is coming from") && text("#connection").includes(%q)`, from)
	require.Equal(p.t, "true", p.read(`window.warned - `+frozen+` < 5000`))
}

// behindProxy gives another address of the page. While the lock is held, it is like
// a frozen process, which keeps its connections and answers none.
func (w *watched) behindProxy() (address string, frozen *sync.RWMutex) {
	target, err := url.Parse(w.url)
	require.NoError(w.t, err)
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ErrorHandler = func(http.ResponseWriter, *http.Request, error) {} // the tab closes amid a request
	frozen = &sync.RWMutex{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		frozen.RLock()
		defer frozen.RUnlock()
		proxy.ServeHTTP(w, r)
	}))
	w.t.Cleanup(server.Close)
	return server.URL, frozen
}

func TestPageSaysSoonThatNothingIsComingFromTheDashboard(t *testing.T) {
	address, frozen := watch(t, "sim").behindProxy()
	p := open(t, address)
	p.await(`Number(text("#step-count")) > 0`)
	func() {
		defer frozen.Unlock()
		p.awaitSilence(frozen.Lock, "the dashboard node")
	}()
	p.await(`!visible("#connection")`)
}

func TestPageSaysSoonThatNothingIsComingFromTheAgent(t *testing.T) {
	w := watch(t, "sim")
	p := open(t, w.url)
	p.mayFailRequests = true
	p.await(`Number(text("#step-count")) > 8`) // by then each node has reported
	p.awaitSilence(func() { require.NoError(t, w.agent.Stop()) }, "semantic_memory")
}
