package dashboard

import (
	"encoding/json"
	"errors"
	"net/http"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

const (
	simulatorParameters = "gridworld/set_parameters_atomically"
	maxBodyBytes        = 64 << 10
)

func routeControls(n *node.Node, mux *http.ServeMux) {
	mux.Handle("POST /api/pause", control(n, protocol.Pause,
		func(paused bool) *rosmsgs.SetBoolRequest { return &rosmsgs.SetBoolRequest{Data: paused} },
		func(r *rosmsgs.SetBoolResponse) (bool, string) { return r.Success, r.Message }))
	mux.Handle("POST /api/step", control(n, protocol.StepOnce,
		func(struct{}) *rosmsgs.TriggerRequest { return &rosmsgs.TriggerRequest{} },
		func(r *rosmsgs.TriggerResponse) (bool, string) { return r.Success, r.Message }))
	mux.Handle("POST /api/rate", control(n, simulatorParameters,
		func(rate float64) *rosmsgs.SetParametersAtomicallyRequest {
			return &rosmsgs.SetParametersAtomicallyRequest{Parameters: []rosmsgs.Parameter{node.Parameter("rate", rate)}}
		},
		func(r *rosmsgs.SetParametersAtomicallyResponse) (bool, string) {
			return r.Result.Successful, r.Result.Reason
		}))
	mux.Handle("POST /api/change", control(n, protocol.ApplyChange,
		func(name string) *msgs.ApplyChangeRequest { return &msgs.ApplyChangeRequest{Name: name} },
		func(r *msgs.ApplyChangeResponse) (bool, string) { return r.Success, r.Message }))
	mux.Handle("POST /api/goal", control(n, protocol.SetGoal,
		func(items []string) *msgs.SetGoalRequest { return &msgs.SetGoalRequest{Features: items} },
		func(r *msgs.SetGoalResponse) (bool, string) { return r.Success, r.Message }))
}

// control calls a service with an argument from a body of one JSON value.
func control[T, Request, Response any, In pointerTo[Request], Out pointerTo[Response]](
	n *node.Node, name string, request func(T) *Request, outcome func(*Response) (done bool, whyNot string),
) http.Handler {
	s := connect[Request, Response, In, Out](n, name)
	return route(func(r *http.Request) (any, error) {
		var argument *T
		err := json.NewDecoder(http.MaxBytesReader(nil, r.Body, maxBodyBytes)).Decode(&argument)
		if err == nil && argument == nil {
			err = errors.New("it is null")
		}
		if err != nil {
			return nil, statusError{http.StatusBadRequest, "bad request body: " + err.Error()}
		}
		response, err := s.call(r.Context(), request(*argument))
		if err != nil {
			return nil, err
		}
		if done, whyNot := outcome(response); !done {
			return nil, refusal(whyNot)
		}
		return nil, nil
	})
}
