package decision

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/msgs"
)

// doubts are the labels and objects of a client's goal that the agent has never perceived. The client does not read the log.
type doubts struct {
	memory  *node.Asker[msgs.ListLabelsRequest, msgs.ListLabelsResponse]
	onReady func()
	objects bool

	// awaited means that the memory is about to list its labels. The first choice may end the goal, so it waits for that.
	awaited bool
	// known is nil until then, and once no doubt is left.
	known  map[string]bool
	toldAt time.Time
}

func newDoubts(n *node.Node, onReady func()) doubts {
	return doubts{memory: node.NewAsker[msgs.ListLabelsRequest, msgs.ListLabelsResponse](n, protocol.ListLabels), onReady: onReady}
}

// begin is for each new goal.
func (d *doubts) begin(hasClient bool) {
	d.memory.Forget()
	d.awaited, d.known, d.toldAt = hasClient, nil, time.Time{}
	if !hasClient {
		return
	}
	goOn := func(error) {
		if d.awaited {
			d.awaited = false
			d.onReady()
		}
	}
	d.memory.Ask(&msgs.ListLabelsRequest{}, func(listed *msgs.ListLabelsResponse) {
		d.known = map[string]bool{}
		d.meet(listed.Labels)
		goOn(nil)
	}, goOn)
}

func (d *doubts) meet(labels []string) {
	if d.known != nil {
		addKnown(d.known, labels, d.objects)
	}
}

// about gives each in words.
func (d *doubts) about(goal, situation []string) (doubts []string) {
	if d.known == nil {
		return nil
	}
	for _, item := range goal {
		if doubt := (wantedLabel{inspect.Wanted{Label: item, InGoal: true}, inGoal}).doubt(d.objects, d.known); doubt != "" {
			doubts = append(doubts, doubt)
		}
	}
	if d.objects && situation != nil {
		for _, absent := range inspect.Absent(goal, situation) {
			doubts = append(doubts, "For the goal, "+absent.Error())
		}
	}
	if len(doubts) == 0 {
		d.known = nil
	}
	return doubts
}
