package dashboard

import (
	"context"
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

func (a *api) routeControls(mux *http.ServeMux) {
	mux.HandleFunc("POST /api/pause", control(a.pause))
	mux.HandleFunc("POST /api/step", control(a.step))
	mux.HandleFunc("POST /api/rate", control(a.setRate))
	mux.HandleFunc("POST /api/change", control(a.applyChange))
	mux.HandleFunc("POST /api/goal", control(a.setGoal))
}

// refusalError is a node's reason not to do what it was asked.
type refusalError string

func (r refusalError) Error() string { return string(r) }

// control takes its argument from a body of one JSON value.
func control[T any](act func(context.Context, T) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var argument *T
		err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBodyBytes)).Decode(&argument)
		if err == nil && argument == nil {
			err = errors.New("it is null")
		}
		if err != nil {
			http.Error(w, "bad request body: "+err.Error(), http.StatusBadRequest)
			return
		}
		err = act(r.Context(), *argument)
		switch _, refused := errors.AsType[refusalError](err); {
		case refused:
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		case err != nil:
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		default:
			w.WriteHeader(http.StatusNoContent)
		}
	}
}

// answer joins the two ways in which a call can fail.
func answer(err error, success bool, reason string) error {
	if err == nil && !success {
		return refusalError(reason)
	}
	return err
}

func (a *api) pause(ctx context.Context, paused bool) error {
	var response rosmsgs.SetBoolResponse
	err := a.call(ctx, protocol.Pause, &rosmsgs.SetBoolRequest{Data: paused}, &response)
	return answer(err, response.Success, response.Message)
}

func (a *api) step(ctx context.Context, _ struct{}) error {
	var response rosmsgs.TriggerResponse
	err := a.call(ctx, protocol.StepOnce, &rosmsgs.TriggerRequest{}, &response)
	return answer(err, response.Success, response.Message)
}

func (a *api) setRate(ctx context.Context, rate float64) error {
	var response rosmsgs.SetParametersAtomicallyResponse
	request := &rosmsgs.SetParametersAtomicallyRequest{Parameters: []rosmsgs.Parameter{node.Parameter("rate", rate)}}
	err := a.call(ctx, simulatorParameters, request, &response)
	return answer(err, response.Result.Successful, response.Result.Reason)
}

func (a *api) applyChange(ctx context.Context, name string) error {
	var response msgs.ApplyChangeResponse
	err := a.call(ctx, protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: name}, &response)
	return answer(err, response.Success, response.Message)
}

func (a *api) setGoal(ctx context.Context, features []string) error {
	var response msgs.SetGoalResponse
	err := a.call(ctx, protocol.SetGoal, &msgs.SetGoalRequest{Features: features}, &response)
	return answer(err, response.Success, response.Message)
}
