//go:build ros2

package rcl_test

import (
	"errors"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

const (
	toggle     = "/toggle"
	toggleType = "std_srvs/srv/SetBool"
)

// serve answers toggle with the request in words, on a goroutine of its own.
// It calls before at each request.
func serve(t *testing.T, domain *rostest.Domain, before func()) {
	t.Helper()
	port := domain.Join("server")
	require.NoError(t, port.Serve(transport.Service{
		Name:       toggle,
		Type:       toggleType,
		NewRequest: func() transport.Message { return new(rosmsgs.SetBoolRequest) },
		Handle: func(request transport.Message) transport.Message {
			before()
			return &rosmsgs.SetBoolResponse{Message: strconv.FormatBool(request.(*rosmsgs.SetBoolRequest).Data)}
		},
	}))
	var stop atomic.Bool
	var serving sync.WaitGroup
	serving.Go(func() {
		for !stop.Load() {
			if err := port.Spin(-1); err != nil {
				t.Error(err)
				return
			}
		}
	})
	t.Cleanup(func() {
		stop.Store(true)
		port.Wake()
		serving.Wait()
	})
}

func connect(t *testing.T, port transport.Port) func(bool, time.Duration) (string, error) {
	t.Helper()
	client, err := port.Connect(toggle, toggleType)
	require.NoError(t, err)
	return func(value bool, timeout time.Duration) (string, error) {
		var response rosmsgs.SetBoolResponse
		err := client.Call(&rosmsgs.SetBoolRequest{Data: value}, &response, timeout)
		return response.Message, err
	}
}

func TestCallTimesOutUntilThereIsAServer(t *testing.T) {
	domain := rostest.NewDomain(t)
	call := connect(t, domain.Join("client"))
	if _, err := call(true, 50*time.Millisecond); !errors.Is(err, transport.ErrTimeout) {
		t.Errorf("with no server: %v", err)
	}
	serve(t, domain, func() {})
	if reply, err := call(true, rostest.Patience); reply != "true" || err != nil {
		t.Errorf("with a server: %q, %v", reply, err)
	}
}

func TestLateReplyIsNotTakenForTheNext(t *testing.T) {
	domain := rostest.NewDomain(t)
	var busy sync.Mutex
	serve(t, domain, func() {
		busy.Lock()
		defer busy.Unlock()
	})
	call := connect(t, domain.Join("client"))
	_, err := call(true, rostest.Patience)
	require.NoError(t, err)

	busy.Lock()
	_, err = call(true, 50*time.Millisecond)
	busy.Unlock()
	if !errors.Is(err, transport.ErrTimeout) {
		t.Errorf("from a busy server: %v", err)
	}
	if reply, err := call(false, rostest.Patience); reply != "false" || err != nil {
		t.Errorf("got %q, %v", reply, err)
	}
}

// The server is held until the client's process has gone, so the reply has nowhere to go.
func TestServerOutlivesAClientThatLeft(t *testing.T) {
	domain := rostest.NewDomain(t)
	asked, gone := make(chan struct{}), make(chan struct{})
	release := sync.OnceFunc(func() { close(gone) })
	defer release()
	serve(t, domain, sync.OnceFunc(func() {
		close(asked)
		<-gone
	}))
	caller := domain.Python("testdata/caller.py")
	select {
	case <-asked:
	case <-time.After(rostest.Patience):
		t.Fatal("no request came")
	}
	caller.Stop()
	release()
	if reply, err := connect(t, domain.Join("client"))(false, rostest.Patience); reply != "false" || err != nil {
		t.Errorf("got %q, %v", reply, err)
	}
}

func TestMessageTypeIsNoServiceType(t *testing.T) {
	_, err := rostest.NewDomain(t).Join("client").Connect(toggle, stringType)
	if err == nil || !strings.Contains(err.Error(), "has no service "+stringType) {
		t.Errorf("got %v", err)
	}
}
