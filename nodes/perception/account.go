package perception

import (
	"regexp"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/feed"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// account puts that of a source in the diagnostics.
type account struct {
	n      *node.Node
	source *sense.Source
	// warning keeps the figures that it began with, as each change would be logged.
	warning   string
	lastSound time.Time // by the wall clock
}

func newAccount(n *node.Node, source *sense.Source) *account {
	return &account{n: n, source: source, lastSound: time.Now()}
}

// figures are the counts in a warning, and what it quotes of the messages.
var figures = regexp.MustCompile(`\(.*?\)|".*?"|[\d.]+`)

// describe leaves a graver message as it is.
func (a *account) describe(status *protocol.Status) {
	status.Value("account", &a.source.Account)
	warning := a.source.Warning(a.n.Now().Add(-feed.Memory))
	switch {
	case warning == "":
		a.warning, a.lastSound = "", time.Now()
	case time.Since(a.lastSound) >= feed.Patience && status.Level == rosmsgs.DiagnosticStatusOK:
		if figures.ReplaceAllString(warning, "") != figures.ReplaceAllString(a.warning, "") {
			a.warning = warning
		}
		status.Warn("it " + a.warning)
	}
}
