package dashboard

import (
	"context"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// service calls one for the server's goroutines, a request at a time. The node
// goes on meanwhile, so a long search loses it no step, and it notices a node that has frozen.
type service[Request, Response any] struct {
	n     *node.Node
	name  string
	asker *node.Asker[Request, Response]
	busy  chan struct{}
}

type pointerTo[T any] interface {
	*T
	transport.Message
}

func connect[Request, Response any, In pointerTo[Request], Out pointerTo[Response]](n *node.Node, name string) *service[Request, Response] {
	asker := node.NewAsker[Request, Response, In, Out](n, name)
	asker.Period = time.Hour // a step must not be asked for twice
	return &service[Request, Response]{n, name, asker, make(chan struct{}, 1)}
}

func (s *service[Request, Response]) call(ctx context.Context, request *Request) (*Response, error) {
	select {
	case s.busy <- struct{}{}:
		defer func() { <-s.busy }()
	case <-ctx.Done():
		return nil, s.unanswered()
	}
	replied, absent := make(chan *Response, 1), make(chan struct{})
	err := s.n.Do(ctx, func() {
		s.asker.Ask(request, func(response *Response) { replied <- response }, func(error) {
			s.asker.Forget()
			close(absent)
		})
	})
	if err != nil {
		return nil, err
	}
	select {
	case response := <-replied:
		return response, nil
	case <-absent:
	case <-ctx.Done():
		_ = s.n.Do(context.WithoutCancel(ctx), s.asker.Forget) // a node that has stopped asks no more
	}
	return nil, s.unanswered()
}

func (s *service[Request, Response]) unanswered() error {
	return fmt.Errorf("%s does not answer", s.name)
}
