//go:build ros2

package rcl_test

import (
	"os"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestTheMiddlewaresErrorsStayOutOfTheResults(t *testing.T) {
	command := rostest.NewDomain(t).Command(os.Args[0])
	// Fast DDS has renamed the variable in its version 3.
	command.Env = append(command.Env, roleVariable+"=pong", "FASTRTPS_DEFAULT_PROFILES_FILE=absent.xml", "FASTDDS_DEFAULT_PROFILES_FILE=absent.xml")
	process := rostest.Start(t, command)
	process.Await("XMLPARSER")
	if process.Stdout() != "" || !strings.Contains(process.Stderr(), "XMLPARSER") {
		t.Error("the error is on standard output")
	}
}
