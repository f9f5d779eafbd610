package dashboard

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

func routeReadOuts(n *node.Node, mux *http.ServeMux) {
	memory := make(turns, 1)
	// A form may come by POST, as a situation can be too long for an address.
	handle := func(name string, read route) { mux.Handle("/api/"+name, memory.ration(read)) }
	// ifOffered has another way for a memory node of an earlier release.
	ifOffered := func(offered func(*node.Node) bool, read, otherwise route) route {
		return func(r *http.Request) (any, error) {
			if fromNode(r.Context(), n, func() bool { return offered(n) }) {
				return read(r)
			}
			return otherwise(r)
		}
	}
	nothing := func(*http.Request) (any, error) { return struct{}{}, nil }

	handle("ages", readOut[msgs.ListAgesRequest, msgs.ListAgesResponse](n, protocol.ListAges, nil))
	handle("concepts", readOut[msgs.ListConceptsRequest, msgs.ListConceptsResponse](n, protocol.ListConcepts, nil))
	explain := readOut[msgs.ExplainRequest, msgs.ExplainResponse](n, protocol.Explain, func(request *msgs.ExplainRequest, form url.Values) {
		request.Features, request.Activity = form["feature"], form.Get("activity")
	})
	handle("laws", ifOffered(protocol.HasFullMemoryNode, explain, readOut[msgs.ListLawsRequest, msgs.ListLawsResponse](n, protocol.ListLaws, nil)))
	handle("explain", ifOffered(protocol.HasFullMemoryNode, explain,
		readOut[msgs.PredictRequest, msgs.PredictResponse](n, protocol.Predict, func(request *msgs.PredictRequest, form url.Values) {
			request.Features, request.Activity = form["feature"], form.Get("activity")
		})))
	handle("plan", readOut[msgs.FindPlanRequest, msgs.FindPlanResponse](n, protocol.FindPlan, func(request *msgs.FindPlanRequest, form url.Values) {
		request.Situation, request.Goal = form["feature"], form["item"]
	}))
	handle("diff", ifOffered(protocol.HasPlanner, readOut[msgs.DiffRequest, msgs.DiffResponse](n, protocol.Diff, nil), nothing))
	handle("origins", ifOffered(func(n *node.Node) bool { return protocol.HasDocument(n, protocol.Origins) }, readDocument(n, protocol.Origins), nothing))
}

// readOut calls a service, with a request that may be filled in from the form.
func readOut[Request, Response any, In pointerTo[Request], Out pointerTo[Response]](n *node.Node, name string, fill func(*Request, url.Values)) route {
	s := connect[Request, Response, In, Out](n, name)
	return func(r *http.Request) (any, error) {
		if err := r.ParseForm(); err != nil {
			return nil, statusError{http.StatusBadRequest, err.Error()}
		}
		request := new(Request)
		if fill != nil {
			fill(request, r.Form)
		}
		response, err := s.call(r.Context(), request)
		return message{Out(response)}, err
	}
}

func readDocument(n *node.Node, name string) route {
	s := connect[rosmsgs.TriggerRequest, rosmsgs.TriggerResponse](n, name)
	return func(r *http.Request) (any, error) {
		response, err := s.call(r.Context(), &rosmsgs.TriggerRequest{})
		if err != nil {
			return nil, err
		}
		return document(response)
	}
}

func document(response *rosmsgs.TriggerResponse) (json.RawMessage, error) {
	if !response.Success {
		return nil, errors.New(response.Message)
	}
	return json.RawMessage(response.Message), nil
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

func (t turns) ration(read route) route {
	return func(r *http.Request) (value any, err error) {
		err = t.take(r.Context(), func() (err error) {
			value, err = read(r)
			return err
		})
		return value, err
	}
}
