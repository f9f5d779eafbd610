package evidence

import "github.com/snn-agent/snn-ros/snnagent/internal/network"

// labels is what is known of the L-neurons themselves.
type labels struct {
	// erratic labels come and go with no regard to anything. No law predicts them, and no concept has them.
	erratic set
	// Of those, cues tell what a move will do, and so may be conditions. The others are set aside.
	cues set
	// Of those, lasting labels mostly stay as they are from one step to the next.
	lasting set
	// derived labels follow from the others.
	derived set
	// groups are sets of labels of which one always holds, as far as experience shows.
	groups []set

	// exclusive gives the groups that the user has declared each label to be in, and declared their members.
	exclusive []network.Groups
	declared  []set

	relevant set // working space
}

// maxGroups bounds the groups that are found.
const maxGroups = 64

func newLabels(count int) labels {
	return labels{
		erratic: newSet(count), cues: newSet(count), lasting: newSet(count), derived: newSet(count),
		groups:    newSets(maxGroups, count)[:0],
		exclusive: make([]network.Groups, count), declared: newSets(network.MaxGroups, count),
		relevant: newSet(count),
	}
}

// SetGroups implements [network.Network].
func (n *Network) SetGroups(feature int, groups network.Groups) {
	n.labels.exclusive[feature] = groups
	for group, members := range n.labels.declared {
		members.put(feature, groups>>group&1 != 0)
	}
}
