package dashboard

import (
	"context"
	"embed"
	"io/fs"
	"net/http"
	"strconv"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

//go:embed page
var files embed.FS

const (
	// longestPoll is how long a request waits for news. Its answer then shows that the link is alive.
	longestPoll = 5 * time.Second
	callTimeout = 5 * time.Second
)

// api answers the page's requests, on the server's goroutines. Its routes are no public interface.
type api struct {
	n       *node.Node
	screens *screens
	memory  turns
}

func newAPI(n *node.Node, s *screens) *api { return &api{n: n, screens: s, memory: make(turns, 1)} }

func (a *api) handler(g *guard) http.Handler {
	data := http.NewServeMux()
	data.HandleFunc("GET /api/state", poll(&a.screens.state))
	data.HandleFunc("GET /api/world", poll(&a.screens.world))
	data.HandleFunc("GET /api/cells", poll(&a.screens.cells))
	a.routeReadOuts(data)
	a.routeControls(data)

	page, _ := fs.Sub(files, "page") // the name is valid
	site := http.NewServeMux()
	site.Handle("/api/", g.data(data))
	site.Handle("/", http.FileServerFS(page))
	return g.site(site)
}

// poll answers with a screen's latest frame. It first waits if that is the version in ?after=.
func poll(s *screen) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		version, err := strconv.ParseInt(r.FormValue("after"), 10, 64)
		if err != nil {
			version = -1
		}
		ctx, cancel := context.WithTimeout(r.Context(), longestPoll)
		defer cancel()
		writeJSON(w, s.after(ctx, version).encode)
	}
}

func writeJSON(w http.ResponseWriter, encode func() ([]byte, error)) {
	data, err := encode()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(data) // a browser that has gone needs no more
}

// call calls a service from the node's goroutine.
func (a *api) call(ctx context.Context, service string, request, response transport.Message) (err error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	if notRun := a.n.Do(ctx, func() { err = a.n.Call(service, request, response, callTimeout) }); notRun != nil {
		return notRun
	}
	return err
}
