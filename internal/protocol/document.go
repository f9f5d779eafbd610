package protocol

import (
	"encoding/json"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// The documents have what the dashboard needs and a released message has no field for. Each
// is a hidden Trigger service that answers in JSON, and a silent topic of the same name is its sign.
const (
	// Survey is the simulator's [Map], or a house's chores.
	Survey = "gridworld/_survey"
	// Origins has "told" or "mended" for the text of each law that comes of a told one.
	Origins = "semantic_memory/_origins"
)

// ServeDocument offers one. Call it before advertising the topic that makes others ask, so that they know the sign by then.
func ServeDocument(n *node.Node, name string, encode func() ([]byte, error)) {
	node.Advertise[*rosmsgs.String](n, name, Receiving)
	node.Serve(n, name, func(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
		data, err := encode()
		if err != nil {
			return &rosmsgs.TriggerResponse{Message: err.Error()}
		}
		return &rosmsgs.TriggerResponse{Success: true, Message: string(data)}
	})
}

// HasDocument is false with a node of an earlier release, or of the user's own.
func HasDocument(n *node.Node, name string) bool { return len(n.Publishers(name)) > 0 }

// EncodeOrigins writes the document [Origins].
func EncodeOrigins(memory *snnagent.Memory) ([]byte, error) {
	origins := map[string]string{}
	for _, law := range memory.Laws() {
		if law.Mended {
			origins[law.String()] = "mended"
		} else if law.Told {
			origins[law.String()] = "told"
		}
	}
	return json.Marshal(origins)
}
