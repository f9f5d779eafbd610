package node

import (
	"cmp"
	"fmt"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const (
	// askPeriod is the usual [Asker.Period], and the wait after which a reply is late.
	askPeriod = time.Second
	// firstLook is the first pause for a server that is not there. Each further one is twice as long.
	firstLook = 2 * time.Millisecond
)

// Asker calls a service whose messages are generated structs, while the node's handlers go on.
// It follows one request at a time, and repeats it until a reply comes. So it suits a
// service that can be asked twice, and gets over lost messages and a restart of the server.
type Asker[Request, Response any] struct {
	// Period is how long a reply may take before the request is repeated.
	Period time.Duration

	name  string
	out   transport.Client
	timer *Timer

	request *Request // nil if no reply is awaited
	onReply func(*Response)
	onLate  func(error)
	sent    bool
	first   int64 // the number of the request's first sending
	waited  time.Duration
}

// NewAsker connects to a service.
func NewAsker[Request, Response any, In pointerTo[Request], Out pointerTo[Response]](n *Node, service string) *Asker[Request, Response] {
	a := &Asker[Request, Response]{Period: askPeriod, name: n.resolve(rosargs.Service, service)}
	a.timer = n.AfterWall(askPeriod, a.repeat)
	a.timer.Stop()
	if a.name == "" {
		return a
	}
	var err error
	if a.out, err = n.port.Connect(a.name, serviceType(In(nil))); err != nil {
		n.Fail(fmt.Errorf("connect to %s: %w", a.name, err))
		return a
	}
	a.out.Listen(transport.Replies{
		New: func() transport.Message { return Out(new(Response)) },
		Handle: func(number int64, response transport.Message) {
			if a.Waits() && a.sent && number >= a.first && !n.finished {
				a.Forget()
				a.onReply(response.(Out))
			}
		},
		Dropped: func(err error) { n.LogEvery(troubleInterval).Warn("dropped a reply from "+a.name, "cause", err) },
	})
	return a
}

// Ask makes a request in place of any other. Until onReply is called, onLate is told
// once in each period why not, and may call Ask or [Asker.Forget].
func (a *Asker[Request, Response]) Ask(request *Request, onReply func(*Response), onLate func(error)) {
	a.request, a.onReply, a.onLate, a.sent, a.waited = request, onReply, onLate, false, 0
	_ = a.send() // if the fault lasts, the repeat tells of it
}

// Waits tells whether a reply is awaited.
func (a *Asker[Request, Response]) Waits() bool { return a.request != nil }

// Forget ignores the reply that is awaited.
func (a *Asker[Request, Response]) Forget() {
	a.request = nil
	a.timer.Stop()
}

// send sends the request if a server is there, and sets the time of the next try.
func (a *Asker[Request, Response]) send() error {
	if !a.out.Ready() {
		a.timer.Reset(min(a.waited+firstLook, askPeriod))
		return nil
	}
	a.timer.Reset(a.Period)
	number, err := a.out.Send(any(a.request).(transport.Message))
	if err == nil && !a.sent {
		a.sent, a.first = true, number
	}
	return err
}

func (a *Asker[Request, Response]) repeat() {
	a.waited += a.timer.interval
	if err := a.send(); a.waited >= askPeriod {
		a.onLate(fmt.Errorf("call %s: %w", a.name, cmp.Or(err, transport.ErrTimeout)))
	}
}
