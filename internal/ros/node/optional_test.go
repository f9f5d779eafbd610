package node_test

import (
	"errors"
	"testing"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
)

func TestTryForgivesOnlyItsOwnFailure(t *testing.T) {
	optional, needed := errors.New("optional"), errors.New("needed")
	for _, before := range []error{nil, needed} {
		var tried error
		_, err := nodetest.New(t).Launch(nodetest.Member(t, node.Definition{Name: "trying", Setup: func(n *node.Node) error {
			n.Fail(before)
			tried = n.Try(func() { n.Fail(optional) })
			return nil
		}}))
		if !errors.Is(err, before) || before == nil && !errors.Is(tried, optional) {
			t.Errorf("after %v, the try gives %v and the launch %v", before, tried, err)
		}
	}
}
