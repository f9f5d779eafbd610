package dashboard

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"net/http"
	"strconv"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
)

//go:embed page
var files embed.FS

const (
	// longestPoll is how long a request waits for news. Its answer then shows that the link is alive.
	longestPoll = time.Second
	// callTimeout leaves time for a search.
	callTimeout = 10 * time.Second
)

// newAPI answers the page's requests, on the server's goroutines. Its routes are no public interface.
func newAPI(n *node.Node) http.Handler {
	v, mux := newView(n), http.NewServeMux()
	mux.Handle("GET /api/state", poll(&v.screens.state))
	mux.Handle("GET /api/world", poll(&v.screens.world))
	mux.Handle("GET /api/cells", poll(&v.screens.cells))
	routeReadOuts(n, mux)
	routeControls(n, mux)
	mux.Handle("GET /api/read-goal", newGoalReader(v))
	return mux
}

func site(api http.Handler, g *guard) http.Handler {
	page, _ := fs.Sub(files, "page") // the name is valid
	mux := http.NewServeMux()
	mux.Handle("/api/", g.data(api))
	mux.Handle("/", http.FileServerFS(page))
	return g.site(mux)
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

// route answers with a value in JSON, or with no content for nil.
type route func(*http.Request) (any, error)

func (answer route) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), callTimeout)
	defer cancel()
	value, err := answer(r.WithContext(ctx))
	switch failure, hasStatus := errors.AsType[statusError](err); {
	case hasStatus:
		http.Error(w, failure.text, failure.status)
	case err != nil:
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case value == nil:
		w.WriteHeader(http.StatusNoContent)
	default:
		writeJSON(w, func() ([]byte, error) { return json.Marshal(value) })
	}
}

// statusError is the request's fault. Any other error means that a node did not answer.
type statusError struct {
	status int
	text   string
}

func (e statusError) Error() string { return e.text }

// refusal is a reason not to do what was asked.
func refusal(reason string) error { return statusError{http.StatusUnprocessableEntity, reason} }

func writeJSON(w http.ResponseWriter, encode func() ([]byte, error)) {
	data, err := encode()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(data) // a browser that has gone needs no more
}

// fromNode returns what a function gives on the node's goroutine, or the zero value if it could not run.
func fromNode[T any](ctx context.Context, n *node.Node, f func() T) (value T) {
	_ = n.Do(ctx, func() { value = f() })
	return value
}
