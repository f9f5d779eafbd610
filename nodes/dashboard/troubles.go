package dashboard

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

const (
	maxTroubles = 32
	// troubleLife ends the trouble of a node that no longer reports.
	troubleLife = 5 * time.Second
)

// trouble is a diagnostic that is not OK. It tells why a robot stands still.
type trouble struct {
	Name    string `json:"name"`
	Message string `json:"message"`
	// Waiting marks a node that only waits for another.
	Waiting bool `json:"waiting"`

	expiry *node.Timer
}

// troubles are those of the nodes in the dashboard's namespace, by name.
type troubles struct {
	n        *node.Node
	onChange func()
	current  map[string]trouble
}

func isLoop(status rosmsgs.DiagnosticStatus) bool { return strings.HasSuffix(status.Name, ": loop") }

func (t *troubles) update(status rosmsgs.DiagnosticStatus) {
	name := status.Name
	if old, known := t.current[name]; known && status.Level != rosmsgs.DiagnosticStatusOK && old.Message == status.Message {
		old.expiry.Reset(troubleLife)
		return
	}
	t.end(name)
	if status.Level != rosmsgs.DiagnosticStatusOK && len(t.current) < maxTroubles {
		t.current[name] = trouble{name, status.Message, isLoop(status), t.n.AfterWall(troubleLife, func() { t.end(name) })}
		t.onChange()
	}
}

func (t *troubles) end(name string) {
	if old, known := t.current[name]; known {
		old.expiry.Stop()
		delete(t.current, name)
		t.onChange()
	}
}

// endWaits is for a step that was made: the nodes would say so only at their next report.
func (t *troubles) endWaits() {
	for name, trouble := range t.current {
		if trouble.Waiting {
			t.end(name)
		}
	}
}

func (t *troubles) list() []trouble {
	list := slices.AppendSeq([]trouble{}, maps.Values(t.current))
	slices.SortFunc(list, func(a, b trouble) int { return strings.Compare(a.Name, b.Name) })
	return list
}
