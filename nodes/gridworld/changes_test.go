package gridworld

import (
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

func TestAChangeCountsAgainOnlyOnceItHasBeenUndone(t *testing.T) {
	for world, c := range map[string]struct{ asked, counted []string }{
		"orchard": {
			[]string{"gate opens", "gate opens", "wind turns", "gate opens", "wind turns", "gate closes", "gate opens"},
			[]string{"gate opens", "wind turns", "gate closes", "gate opens"},
		},
		"house": {[]string{"a pear is hidden", "a pear is hidden"}, []string{"a pear is hidden"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			worlds := nodetest.Listen[msgs.World](g, protocol.World)
			nodetest.Listen[msgs.WorldStatus](g, protocol.WorldStatus) // so that each change is told at once
			g.Start(Node, "-p", "world:="+world)
			for _, name := range c.asked {
				var answer msgs.ApplyChangeResponse
				g.Call(protocol.ApplyChange, &msgs.ApplyChangeRequest{Name: name}, &answer)
				require.True(t, answer.Success, answer.Message)
			}
			synctest.Wait()
			all := worlds.Drain()
			var counted []string
			for _, change := range all[len(all)-1].Changes {
				if change.Applied {
					counted = append(counted, change.Name)
				}
			}
			require.Equal(t, c.counted, counted)
		})
	}
}
