//go:build ros2

package ros2

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// It takes the build with the race detector, as that one runs the middleware's destructors when it exits.
func TestANodeEndsThoughItsMiddlewareHangs(t *testing.T) {
	t.Parallel()
	library := filepath.Join(t.TempDir(), "hang.so")
	rostest.Start(t, exec.Command("cc", "-shared", "-fPIC", "-o", library, "testdata/hang.c")).Wait()
	p := newProbe(t)
	command := p.Command(rostest.RaceBinary(t), runArguments("perception")...)
	command.Env = append(command.Env, "LD_PRELOAD="+library)
	perception := rostest.Start(t, command)
	p.awaitNode("perception")
	perception.Stop()
	assert.Contains(t, perception.Stderr(), "the middleware did not shut down")
}
