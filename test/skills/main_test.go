//go:build ros2

package skills

import (
	"regexp"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestMain(m *testing.M) { rostest.Main(m) }

// user watches the agent, and arms it.
type user struct {
	*rostest.Probe
	t           *testing.T
	experiences []*msgs.Experience
}

func newUser(t *testing.T) *user {
	u := &user{Probe: rostest.NewProbe(t), t: t}
	rostest.Listen(u.Probe, protocol.Experience, protocol.Archiving, func(e *msgs.Experience) {
		if e.Learned {
			u.experiences = append(u.experiences, e)
		}
	})
	return u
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
