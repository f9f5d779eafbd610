//go:build ros2

package skills

import (
	"regexp"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestMain(m *testing.M) { rostest.Main(m) }

// user watches the agent, and arms it.
type user struct {
	*rostest.Domain
	t           *testing.T
	port        transport.Port
	experiences []*msgs.Experience
}

func newUser(t *testing.T) *user {
	u := &user{Domain: rostest.NewDomain(t), t: t}
	u.port = u.Join("user")
	u.must(u.port.Subscribe(transport.Subscription{
		Topic: "/" + protocol.Experience, QoS: protocol.Archiving,
		New: func() transport.Message { return new(msgs.Experience) },
		Handle: func(m transport.Message) {
			if e := m.(*msgs.Experience); e.Learned {
				u.experiences = append(u.experiences, e)
			}
		},
	}))
	return u
}

func (u *user) must(err error) {
	u.t.Helper()
	if err != nil {
		u.t.Fatal(err)
	}
}

func (u *user) until(what string, holds func() bool) {
	u.t.Helper()
	rostest.SpinUntil(u.t, u.port, what, holds)
}

func (u *user) call(service string, request, response transport.Message) {
	u.t.Helper()
	client, err := u.port.Connect("/"+service, strings.TrimSuffix(request.ROSType(), "_Request"))
	u.must(err)
	u.must(client.Call(request, response, rostest.Patience))
}

func (u *user) arm(armed bool) {
	u.t.Helper()
	var response rosmsgs.SetBoolResponse
	u.call("motor/arm", &rosmsgs.SetBoolRequest{Data: armed}, &response)
	if !response.Success {
		u.t.Fatal(response.Message)
	}
}

func (u *user) reach(arguments ...string) *rostest.Process {
	return u.Python("testdata/reach.py", arguments...)
}

// wantEnd waits for a client of reach, which must have printed a line.
func (u *user) wantEnd(client *rostest.Process, pattern string) {
	u.t.Helper()
	output := client.Wait()
	if !regexp.MustCompile(`(?m)^` + pattern + `$`).MatchString(output) {
		u.t.Fatalf("the client printed no line %q:\n%s", pattern, output)
	}
}

// printed returns the rest of each line of a program that begins with a word.
func printed(p *rostest.Process, word string) (rests []string) {
	for line := range strings.Lines(p.Stdout()) {
		if rest, found := strings.CutPrefix(strings.TrimSpace(line), word+" "); found {
			rests = append(rests, rest)
		}
	}
	return rests
}
