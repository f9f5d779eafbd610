package node

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// ownerSize is how many bytes of a goal's id name the node that sent it. The rest are random.
const ownerSize = 6

// owner returns how the ids of this node's goals begin.
func (n *Node) owner() []byte {
	sum := sha256.Sum256([]byte(n.Name()))
	return sum[:ownerSize]
}

func (n *Node) owns(id GoalHandle) bool { return bytes.HasPrefix(id.UUID[:], n.owner()) }

func underWay(status int8) bool { return status == goalAccepted || status == goalExecuting }

// OtherGoals follows whether an action's server works on a goal of some other node.
type OtherGoals struct {
	node    *Node
	action  string
	active  bool
	servers int // at the last look
}

// WatchOtherGoals needs only the action's status, and so not its type. It calls seen at each sight of such a goal. It is for Setup.
func WatchOtherGoals(n *Node, action string, seen func()) *OtherGoals {
	o := &OtherGoals{node: n, action: n.resolve(rosargs.Service, action)}
	Subscribe(n, o.action+statusTopic, statusQoS, func(message *rosmsgs.GoalStatusArray) {
		o.active = slices.ContainsFunc(message.StatusList, func(entry rosmsgs.GoalStatus) bool {
			return underWay(entry.Status) && !n.owns(entry.GoalInfo.GoalID)
		})
		if o.active {
			o.servers = len(n.Publishers(o.action + statusTopic))
			seen()
		}
	})
	return o
}

// Action returns the action's full name.
func (o *OtherGoals) Action() string { return o.action }

// Active tells whether there is such a goal. Ask often: a server that dies does not say so, and
// one that takes its place has no status until its first goal.
func (o *OtherGoals) Active() bool {
	if o.active {
		servers := len(o.node.Publishers(o.action + statusTopic))
		o.active, o.servers = servers >= o.servers, servers
	}
	return o.active
}
