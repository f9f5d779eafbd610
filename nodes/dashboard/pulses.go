package dashboard

import (
	"path"
	"slices"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

const (
	// longestSilence allows for two lost reports: a node of the loop makes one each second, even while it waits.
	longestSilence = 3 * time.Second
	maxPulses      = 32
)

// pulses tell by the diagnostics which nodes of the loop have frozen, ended or restarted.
type pulses struct {
	n                   *node.Node
	onChange, onRestart func()
	byNode              map[string]*pulse
}

type pulse struct {
	started string
	silent  bool
	timer   *node.Timer
}

func (p *pulses) hear(loop rosmsgs.DiagnosticStatus) {
	name, started := path.Base(loop.HardwareID), ""
	if i := slices.IndexFunc(loop.Values, func(value rosmsgs.KeyValue) bool { return value.Key == protocol.Started }); i >= 0 {
		started = loop.Values[i].Value
	}
	known := p.byNode[name]
	if known == nil {
		if len(p.byNode) < maxPulses {
			p.byNode[name] = &pulse{started: started, timer: p.n.AfterWall(longestSilence, func() { p.setSilent(name, true) })}
		}
		return
	}
	known.timer.Reset(longestSilence)
	p.setSilent(name, false)
	// The other nodes keep nothing that the page shows.
	if started != known.started && (name == "semantic_memory" || name == "decision") {
		p.onRestart()
	}
	known.started = started
}

func (p *pulses) setSilent(name string, silent bool) {
	if known := p.byNode[name]; known.silent != silent {
		known.silent = silent
		p.onChange()
	}
}

func (p *pulses) silent() []string {
	names := []string{}
	for name, pulse := range p.byNode {
		if pulse.silent {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
