package gridworld

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// recorderPatience outlasts the recorder's own wait for the other nodes.
const recorderPatience = 15 * time.Second

// awaitRecorder keeps a run from opening too soon. ROS 2 can take seconds to
// connect two nodes, and a simulation outruns the publishers' history in less.
func (s *simulator) awaitRecorder() {
	s.awaitsRecorder = node.Declare(s.n, node.Param[bool]{
		Name: "wait_for_recorder", Description: "Whether the run opens only once a recorder hears every node",
	})
	if !s.awaitsRecorder {
		return
	}
	giveUp := s.n.AfterWall(recorderPatience, func() {
		s.n.Log().Warn("no recorder has answered on " + s.n.Topic(protocol.RecorderReady) + ", so the run opens without one")
		s.awaitsRecorder = false
	})
	node.Subscribe(s.n, protocol.RecorderReady, protocol.Latched, func(*rosmsgs.Bool) {
		giveUp.Stop()
		s.awaitsRecorder = false
	})
}
