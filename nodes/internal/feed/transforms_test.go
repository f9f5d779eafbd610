package feed_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/locate"
)

func TestTFThatIsNotReadIsWarnedOfOnce(t *testing.T) {
	for _, c := range []struct{ published, arguments, odometry, want string }{
		{"/one/tf", "-r __ns:=/one", "odom", "on /one/tf, but this node reads /tf; if that is this robot's tf, set tf_topic: tf"},
		{"/one/tf /tf", "-r __ns:=/one", "odom", "set tf_topic: tf"},
		{"/one/tf", "", "/one/odom", "set tf_topic: /one/tf"},
		{"/tf", "-r __ns:=/one -p tf_topic:=tf", "odom", "set tf_topic: /tf"},
		{"/one/tf /tf", "-r __ns:=/one -p tf_topic:=tf", "odom", ""},
		{"/one/tf /tf", "-r __ns:=/one -r /tf:=tf", "odom", ""},
		{"/one/tf /tf_static", "-r __ns:=/one -p tf_topic:=tf", "odom", "remap /one/tf_static:=/tf_static"},
		{"/one/tf /one/tf_static /tf_static", "-r __ns:=/one -p tf_topic:=tf", "odom", ""},
		{"/two/tf /tf", "-r __ns:=/one", "odom", ""},
		{"/one/tf", "-r __ns:=/one -p tf_topic:=''", "odom", ""},
	} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			g.Start(node.Definition{Name: "reader", Setup: func(n *node.Node) error {
				feed.TF(n, c.odometry).Follow(n, protocol.NewWatch(n), locate.New(locate.Frames{}), func(string) {})
				return nil
			}}, strings.Fields(c.arguments)...)
			time.Sleep(time.Minute) // the robot comes late
			for topic := range strings.FieldsSeq(c.published) {
				g.Publish(topic, &rosmsgs.TFMessage{})
			}
			time.Sleep(time.Minute)
			require.Equal(t, min(len(c.want), 1), strings.Count(g.Logs(), "WARN"), "%+v", c)
			require.Contains(t, g.Logs(), c.want)
		})
	}
}
