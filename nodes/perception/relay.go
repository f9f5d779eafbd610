package perception

import (
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
)

// relay serves a simulator, whose detections say which step they belong to.
type relay struct {
	n          *node.Node
	watch      *protocol.Watch
	features   *node.Publisher[*msgs.FeatureSet]
	detections *node.Subscription
	minScore   float64

	cursor protocol.Cursor
	last   *msgs.FeatureSet
}

func setUpRelay(n *node.Node) {
	r := &relay{n: n, watch: protocol.NewWatch(n)}
	r.minScore = node.Declare(n, node.Param[float64]{
		Name: "min_score", Default: 0.5, Range: node.Between(0, 1),
		Description: "Least score at which a label on the detections topic is a feature",
		OnChange:    func(score float64) { r.minScore = score },
	})
	r.features = node.Advertise[*msgs.FeatureSet](n, protocol.Features, protocol.Sending)
	r.detections = node.Subscribe(n, protocol.Detections, protocol.Receiving, r.onDetections)
	r.watch.Await(r.detections, 0)
}

func (r *relay) onDetections(d *msgs.Detections) {
	tick := protocol.Tick{Run: d.Run, Step: d.Step}
	reason := r.cursor.Check(tick)
	if len(d.Scores) > 0 && len(d.Scores) != len(d.Labels) {
		reason = protocol.Malformed(fmt.Errorf("it has %d labels but %d scores", len(d.Labels), len(d.Scores)))
	}
	if reason != "" {
		protocol.Drop(r.n, protocol.Detections, tick, reason)
		if reason == protocol.Duplicate {
			r.features.Publish(r.last)
		}
		return
	}
	r.cursor.Advance(tick)
	r.last = &msgs.FeatureSet{Header: d.Header, Run: d.Run, Step: d.Step, Features: r.confident(d)}
	r.features.Publish(r.last)
	r.watch.Await(r.detections, d.Step+1)
}

func (r *relay) confident(d *msgs.Detections) (labels []string) {
	if len(d.Scores) == 0 {
		return d.Labels
	}
	for i, score := range d.Scores {
		if score >= r.minScore {
			labels = append(labels, d.Labels[i])
		}
	}
	return labels
}
