package decision

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

const (
	// slowSearch is worth a word in the log.
	slowSearch = time.Second
	// A memory node works each repeat of imagine out anew, so a slow one is asked again ever more rarely.
	shortestPeriod, longestPeriod = time.Second, 8 * time.Second
)

// ownPlanner decides in this node: at once for a step that needs no search, and on a goroutine of its own
// if the memory node has no planner. So the node takes goals and serves its callers during any search.
type ownPlanner struct {
	n       *node.Node
	predict *node.Asker[msgs.PredictRequest, msgs.PredictResponse]
	imagine *node.Asker[msgs.ImagineRequest, msgs.ImagineResponse]

	// While there is a search, it alone uses the chooser.
	search  *search
	chooser protocol.Chooser
}

// question is all that a choice depends on.
type question struct {
	request *msgs.ChooseRequest
	present situation
	// imagines is false for a memory node that serves only predict.
	imagines bool
}

func newOwnPlanner(n *node.Node) *ownPlanner {
	p := &ownPlanner{
		n:       n,
		predict: node.NewAsker[msgs.PredictRequest, msgs.PredictResponse](n, protocol.Predict),
		imagine: node.NewAsker[msgs.ImagineRequest, msgs.ImagineResponse](n, protocol.Imagine),
	}
	n.OnClose(func() error {
		p.abandon()
		return nil
	})
	return p
}

// abandon makes the search under way, if any, end with [context.Canceled].
func (p *ownPlanner) abandon() {
	if p.search != nil {
		p.search.cancel()
	}
}

// choose calls done on the node's goroutine. While a search is under way it only abandons that, if it is for another question.
func (p *ownPlanner) choose(q question, searches bool, done func(*msgs.ChooseResponse, error), onLate func(error)) {
	if p.search != nil {
		if q.imagines != p.search.imagines || !reflect.DeepEqual(q.request, p.search.request) {
			p.abandon()
		}
		return
	}
	s := &search{question: q, planner: p, onLate: onLate}
	if !searches {
		done(s.run())
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.abandoned, s.cancel, s.begun, s.answers = ctx.Done(), cancel, time.Now(), map[string][]snnagent.Prediction{}
	p.search = s
	go func() {
		defer cancel()
		response, err := s.run()
		_ = p.n.Do(context.Background(), func() { // fails only if the node has ended
			p.search = nil
			p.predict.Forget()
			p.imagine.Forget()
			done(response, errors.Join(ctx.Err(), err))
		})
	}()
}

// search is the memory node as a [snnagent.Imaginer], for one choice. The situation
// message answers for the present, which is all that a step with no search needs.
type search struct {
	question
	planner   *ownPlanner
	onLate    func(error)
	abandoned <-chan struct{}
	cancel    func()
	begun     time.Time

	answers map[string][]snnagent.Prediction
	// unimagined means that it had to go by predictions alone.
	unimagined bool
}

func (s *search) run() (*msgs.ChooseResponse, error) {
	chooser := &s.planner.chooser
	response, err := chooser.Choose(s.request, s, s.present.motorFeatures)
	if s.unimagined && chooser.HasCosts() {
		s.planner.n.LogEvery(time.Hour).Warn(protocol.CostsIgnored)
	}
	return response, err
}

// await has the node's goroutine ask, and waits for the reply.
func await[Response any](s *search, ask func(onReply func(*Response))) (*Response, error) {
	if time.Since(s.begun) > slowSearch {
		s.planner.n.LogEvery(troubleInterval).Info("the search takes long, as the memory answers slowly", "step", s.request.Step)
	}
	reply := make(chan *Response, 1)
	if err := s.planner.n.Do(context.Background(), func() { ask(func(r *Response) { reply <- r }) }); err != nil {
		return nil, err
	}
	select {
	case response := <-reply:
		return response, nil
	case <-s.abandoned:
		return nil, context.Canceled
	}
}

// Imagine implements [snnagent.Imaginer].
func (s *search) Imagine(query snnagent.Query, _ []snnagent.Imagined) ([]snnagent.Imagined, error) {
	if s.unimagined = !s.imagines; s.unimagined {
		return nil, nil
	}
	request, asker, start := protocol.ImagineRequest(query), s.planner.imagine, time.Now()
	pace := func() { asker.Period = min(max(2*time.Since(start), shortestPeriod), longestPeriod) }
	response, err := await(s, func(onReply func(*msgs.ImagineResponse)) {
		asker.Ask(request, func(r *msgs.ImagineResponse) { pace(); onReply(r) }, func(late error) { pace(); s.onLate(late) })
	})
	if err != nil {
		return nil, err
	}
	outlook, err := protocol.Outlook(response)
	if !response.Success {
		err = errors.New(response.Message)
	}
	if err != nil {
		return nil, fmt.Errorf("the answer of %s: %w", protocol.Imagine, err)
	}
	s.unimagined = len(outlook) == 0
	return outlook, nil
}

// PredictAll implements [snnagent.Predictor].
func (s *search) PredictAll(situation []string, _ []snnagent.Prediction) ([]snnagent.Prediction, error) {
	if slices.Equal(situation, s.present.Features) {
		return s.present.predictions, nil
	}
	if len(s.answers) == 0 {
		s.answers[label.Key(s.present.Features)] = s.present.predictions
	}
	key := label.Key(situation)
	if predictions, known := s.answers[key]; known {
		return predictions, nil
	}
	request := &msgs.PredictRequest{Features: slices.Clone(situation)}
	response, err := await(s, func(onReply func(*msgs.PredictResponse)) { s.planner.predict.Ask(request, onReply, s.onLate) })
	if err != nil {
		return nil, err
	}
	predictions, err := readPredictions(response.Predictions)
	if !response.Success {
		predictions, err = nil, errors.New(response.Message)
	}
	if err != nil { // to ask again would not help
		s.planner.n.LogEvery(troubleInterval).Warn("plans leave out a situation that the memory cannot predict from", "cause", err)
	}
	s.answers[key] = predictions
	return predictions, nil
}
