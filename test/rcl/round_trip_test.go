//go:build ros2

package rcl_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rcl"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

const (
	// roleVariable makes the test binary one end of the round trip.
	roleVariable  = "ROUND_TRIP_ROLE"
	warmUp, trips = 500, 5000
)

// BenchmarkROS2RoundTrip sends a message to another process and back, between
// two of our nodes and between two rclpy nodes in turn. Both kinds of node
// offer their parameter services meanwhile.
func BenchmarkROS2RoundTrip(b *testing.B) {
	const rounds, limit = 5, 2.0 / 3
	var ours, theirs []time.Duration
	for b.Loop() {
		for range rounds {
			ours = append(ours, roundTrip(b, func(domain *rostest.Domain, role string) *rostest.Process {
				command := domain.Command(os.Args[0])
				command.Env = append(command.Env, roleVariable+"="+role)
				return rostest.Start(b, command)
			}))
			theirs = append(theirs, roundTrip(b, func(domain *rostest.Domain, role string) *rostest.Process {
				return domain.Python("testdata/round_trip.py", role, strconv.Itoa(warmUp), strconv.Itoa(trips))
			}))
		}
	}
	ratio := median(ours).Seconds() / median(theirs).Seconds()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(median(ours).Microseconds()), "µs/trip")
	b.ReportMetric(float64(median(theirs).Microseconds()), "rclpy-µs/trip")
	b.ReportMetric(ratio, "of-rclpy")
	if ratio > limit {
		b.Errorf("a round trip takes %.2f of rclpy's time, more than %.2f", ratio, limit)
	}
}

func roundTrip(b *testing.B, start func(domain *rostest.Domain, role string) *rostest.Process) time.Duration {
	b.Helper()
	domain := rostest.NewDomain(b)
	pong := start(domain, "pong")
	nanoseconds, err := strconv.Atoi(strings.TrimSpace(start(domain, "ping").Wait()))
	require.NoError(b, err)
	pong.Stop()
	return time.Duration(nanoseconds)
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

func playRole(role string) error {
	ros, err := rcl.Open()
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	host := node.Host{Transport: ros, Console: node.NewConsole(os.Stdout, os.Stderr, false)}
	err = host.Run(ctx, node.Member{
		Definition: node.Definition{Setup: map[string]func(*node.Node) error{"ping": ping, "pong": pong}[role]},
		Args:       rosargs.Args{Namespace: "/", Name: role},
	})
	return errors.Join(err, ros.Close())
}

func pong(n *node.Node) error {
	node.Subscribe(n, "ping", kept, node.Advertise[*msgs.FeatureSet](n, "pong", kept).Publish)
	return nil
}

// ping prints the median time between two returns, in nanoseconds.
func ping(n *node.Node) error {
	out := node.Advertise[*msgs.FeatureSet](n, "ping", kept)
	message := &msgs.FeatureSet{Features: []string{"OK", "NorthWall", "Sound"}}
	var times []time.Duration
	var last time.Time
	node.Subscribe(n, "pong", kept, func(*msgs.FeatureSet) {
		now := time.Now()
		times, last = append(times, now.Sub(last)), now
		out.Publish(message)
		if len(times) == warmUp+trips {
			fmt.Println(median(times[warmUp:]).Nanoseconds())
			n.Finish()
		}
	})
	n.OnStart(func() error {
		out.Publish(message)
		return nil
	})
	return nil
}
