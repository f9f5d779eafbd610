//go:build ros2

package rostest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/gofrs/flock"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rcl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// Patience bounds every wait. It only tells a hang from a slow machine.
const Patience = 90 * time.Second

// People choose small domain ids, and above 101 the ports are ephemeral ones.
const firstDomain, lastDomain = 43, 101

// Domain is a ROS 2 domain that no other test on this machine is using.
type Domain struct {
	t       testing.TB
	id      int
	context *rcl.Context
}

// NewDomain reserves a domain until the test ends.
func NewDomain(t testing.TB) *Domain {
	t.Helper()
	if scratch == "" {
		t.Fatal("TestMain must call rostest.Main, which keeps ROS 2 on loopback")
	}
	for _, offset := range rand.Perm(lastDomain - firstDomain + 1) {
		id := firstDomain + offset
		lock := flock.New(filepath.Join(os.TempDir(), fmt.Sprintf("snnagent-ros-domain-%d.lock", id)))
		if reserved, _ := lock.TryLock(); reserved {
			t.Cleanup(func() { lock.Close() })
			return &Domain{t: t, id: id}
		}
	}
	t.Fatal("no ROS 2 domain is free")
	return nil
}

// Join adds a node of the test's own process to the domain, until the test ends.
func (d *Domain) Join(name string) transport.Port {
	d.t.Helper()
	if d.context == nil {
		context, err := rcl.OpenDomain(uint(d.id))
		require.NoError(d.t, err)
		d.context = context
		d.t.Cleanup(func() {
			if err := context.Close(); err != nil {
				d.t.Error(err)
			}
		})
	}
	port, err := d.context.Join("/", name)
	require.NoError(d.t, err)
	return port
}

// Command prepares a program for the domain, to be adjusted and given to [Start].
func (d *Domain) Command(program string, arguments ...string) *exec.Cmd {
	command := exec.Command(program, arguments...)
	command.Env = append(os.Environ(), "ROS_DOMAIN_ID="+strconv.Itoa(d.id))
	return command
}

// Start starts a program in the domain.
func (d *Domain) Start(program string, arguments ...string) *Process {
	d.t.Helper()
	return Start(d.t, d.Command(program, arguments...))
}

// Python starts an rclpy script in the domain.
func (d *Domain) Python(script string, arguments ...string) *Process {
	d.t.Helper()
	return d.Start("python3", append([]string{script}, arguments...)...)
}

// SpinUntil runs a port's handlers until a condition holds. The condition may
// be one that no message announces, such as a match.
func SpinUntil(t testing.TB, port transport.Port, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !holds(); {
		if time.Now().After(deadline) {
			t.Fatalf("waited %v for %s", Patience, what)
		}
		require.NoError(t, port.Spin(20*time.Millisecond))
	}
}
