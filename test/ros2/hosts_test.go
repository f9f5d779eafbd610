//go:build ros2

package ros2

import (
	"encoding/hex"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
	"github.com/snn-agent/snn-ros/test/internal/skip"
)

// host is a network namespace, which lasts as long as the test.
type host struct {
	t      *testing.T
	domain *rostest.Domain
	pid    string // of the process that holds it
}

func newHost(t *testing.T, domain *rostest.Domain) host {
	t.Helper()
	if output, err := exec.Command("unshare", "--net", "ip", "link", "set", "lo", "up").CombinedOutput(); err != nil {
		skip.OrFailInCI(t, fmt.Sprintf("a network namespace needs root, unshare and ip: %v %s", err, output))
	}
	holder := domain.Start("unshare", "--net", "sh", "-c", "ip link set lo up && echo ready && exec sleep infinity")
	holder.Await("ready")
	return host{t, domain, strconv.Itoa(holder.PID())}
}

// start runs a program that can reach the other host, but shares no memory with it.
func (h host) start(program string, arguments ...string) *rostest.Process {
	h.t.Helper()
	command := h.domain.Command("nsenter", append([]string{"--net", "--target", h.pid, program}, arguments...)...)
	command.Env = slices.DeleteFunc(command.Env, func(variable string) bool { return variable == "ROS_LOCALHOST_ONLY=1" })
	command.Env = append(command.Env, "ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET", "FASTDDS_BUILTIN_TRANSPORTS=UDPv4")
	return rostest.Start(h.t, command)
}

func (h host) ip(arguments string) string {
	h.t.Helper()
	return h.start("ip", strings.Fields(arguments)...).Wait()
}

// awaitLink waits for the kernel, which can take a second to report a link as
// running. Fast DDS never uses one that was not when its node started.
func (h host) awaitLink() {
	h.t.Helper()
	for deadline := time.Now().Add(rostest.Patience); !strings.Contains(h.ip("link show"), "state UP"); {
		if time.Now().After(deadline) {
			h.t.Fatal("the link does not come up")
		}
	}
}

func TestSameTraceOnTwoHostsWithTheLinkCut(t *testing.T) {
	t.Parallel()
	const length, outage = 600, 5 * time.Second
	binary, domain := rostest.Binary(t), rostest.NewDomain(t)
	robot, station := newHost(t, domain), newHost(t, domain)
	robot.ip("link add radio type veth peer name radio netns " + station.pid)
	for i, h := range []host{robot, station} {
		h.ip(fmt.Sprintf("address add 198.51.100.%d/24 dev radio", i+1))
		h.ip("link set radio up")
	}
	robot.awaitLink()
	station.awaitLink()

	// A tracer that found the memory late would hear of the first steps only after the last.
	tracer := station.start("python3", "testdata/trace.py", strconv.Itoa(length))
	started := processes{"semantic_memory": station.start(binary, runArguments("semantic_memory")...)}
	tracer.Await("listening")
	started["decision"] = station.start(binary, runArguments("decision")...)
	started["gridworld"] = robot.start(binary, runArguments("gridworld", steps(length), "rate:=200")...)
	started["perception"] = robot.start(binary, runArguments("perception")...)
	started["motor"] = robot.start(binary, runArguments("motor")...)
	tracer.Await("under way")
	robot.ip("link set radio down")
	time.Sleep(outage)
	robot.ip("link set radio up")

	var trace []*msgs.Experience
	var standstill time.Duration
	for line := range strings.FieldsSeq(tracer.Wait()) {
		data, err := hex.DecodeString(line)
		require.NoError(t, err)
		e := new(msgs.Experience)
		require.NoError(t, cdr.Unmarshal(data, e))
		if len(trace) > 0 {
			standstill = max(standstill, node.Time(e.Header.Stamp).Sub(node.Time(trace[len(trace)-1].Header.Stamp)))
		}
		trace = append(trace, e)
	}
	checkSameTrace(t, embeddedTrace(t, length), trace)
	t.Logf("the loop stood still for %v", standstill)
	if standstill < outage-time.Second {
		t.Error("so it did not depend on the link")
	}
	started.stop()
}
