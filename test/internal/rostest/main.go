//go:build ros2

package rostest

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// scratch holds the binary and ROS 2's logs while the tests run.
var scratch string

// Main runs a package's tests with ROS 2 confined to this machine.
func Main(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "rostest")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(scratch)

	os.Setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
	if os.Getenv("ROS_DISTRO") == "humble" {
		os.Setenv("ROS_LOCALHOST_ONLY", "1")
	}
	os.Unsetenv("ROS_STATIC_PEERS")
	os.Unsetenv("ROS_DISCOVERY_SERVER")
	os.Setenv("ROS_LOG_DIR", scratch)
	os.Setenv("PYTHONUNBUFFERED", "1")
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	m.Run()
}

// Binary returns the path of snnagent, built with ROS 2.
func Binary(t testing.TB) string {
	t.Helper()
	return mustBuild(t, plainBuild)
}

// RaceBinary is [Binary] with the race detector. A race fails the test.
func RaceBinary(t testing.TB) string {
	t.Helper()
	return mustBuild(t, raceBuild)
}

var plainBuild, raceBuild = buildOnce("-race=false"), buildOnce("-race=true")

func buildOnce(flag string) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		folder, err := os.MkdirTemp(scratch, "bin")
		if err != nil {
			return "", err
		}
		output, err := exec.Command("go", "build", "-tags=ros2", flag, "-o", folder,
			"github.com/snn-agent/snn-ros/cmd/snnagent").CombinedOutput()
		if err != nil {
			return "", fmt.Errorf("building snnagent: %w\n%s", err, output)
		}
		return filepath.Join(folder, "snnagent"), nil
	})
}

func mustBuild(t testing.TB, build func() (string, error)) string {
	t.Helper()
	path, err := build()
	require.NoError(t, err)
	return path
}
