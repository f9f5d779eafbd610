package dashboard

import (
	"context"
	"net/http"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

func (a *api) routeReadOuts(mux *http.ServeMux) {
	mux.HandleFunc("GET /api/ages", func(w http.ResponseWriter, r *http.Request) {
		a.readOut(w, r, protocol.ListAges, &msgs.ListAgesRequest{}, &msgs.ListAgesResponse{})
	})
	mux.HandleFunc("GET /api/concepts", func(w http.ResponseWriter, r *http.Request) {
		a.readOut(w, r, protocol.ListConcepts, &msgs.ListConceptsRequest{}, &msgs.ListConceptsResponse{})
	})
	mux.HandleFunc("GET /api/laws", func(w http.ResponseWriter, r *http.Request) {
		if a.memoryExplains(r.Context()) {
			a.readOut(w, r, protocol.Explain, &msgs.ExplainRequest{}, &msgs.ExplainResponse{})
		} else {
			a.readOut(w, r, protocol.ListLaws, &msgs.ListLawsRequest{}, &msgs.ListLawsResponse{})
		}
	})
	mux.HandleFunc("GET /api/explain", func(w http.ResponseWriter, r *http.Request) {
		features, activity := r.URL.Query()["feature"], r.URL.Query().Get("activity")
		if a.memoryExplains(r.Context()) {
			a.readOut(w, r, protocol.Explain, &msgs.ExplainRequest{Features: features, Activity: activity}, &msgs.ExplainResponse{})
		} else {
			a.readOut(w, r, protocol.Predict, &msgs.PredictRequest{Features: features, Activity: activity}, &msgs.PredictResponse{})
		}
	})
}

// memoryExplains is false for a memory node of the first release. The page draws either kind of law.
func (a *api) memoryExplains(ctx context.Context) bool {
	answer := make(chan bool, 1)
	return a.n.Do(ctx, func() { answer <- protocol.HasFullMemoryNode(a.n) }) == nil && <-answer
}

func (a *api) readOut(w http.ResponseWriter, r *http.Request, service string, request, response transport.Message) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*callTimeout)
	defer cancel()
	if err := a.memory.take(ctx, func() error { return a.call(ctx, service, request, response) }); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	writeJSON(w, message{response}.MarshalJSON)
}

const (
	restFactor = 9
	// longestRest is for a memory that did not answer, or a machine that stalled.
	longestRest = 2 * time.Second
)

// turns lets one read-out run at a time, and then none for nine times as long.
// The memory does not learn during a read-out, so this keeps nine tenths of its
// time for the agent, however many browsers ask.
type turns chan struct{}

func (t turns) take(ctx context.Context, read func() error) error {
	select {
	case t <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	start := time.Now()
	err := read()
	time.AfterFunc(min(restFactor*time.Since(start), longestRest), func() { <-t })
	return err
}
