package protocol

import (
	"fmt"
	"strconv"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// Diagnostics is the topic that ROS 2's tools read, whatever the namespace.
const Diagnostics = "/diagnostics"

// Started is the value of a node's loop by which others can tell that it has restarted.
const Started = "started"

// Status is the state of one part of a node. It starts as OK.
//
// Its message is logged whenever it changes, so what varies belongs in its values.
type Status struct{ rosmsgs.DiagnosticStatus }

// Warn says what needs attention.
func (s *Status) Warn(message string) { s.Level, s.Message = rosmsgs.DiagnosticStatusWarn, message }

// Fail says what stops the loop.
func (s *Status) Fail(message string) { s.Level, s.Message = rosmsgs.DiagnosticStatusError, message }

// Value adds a figure or a text.
func (s *Status) Value(key string, value any) {
	text := fmt.Sprint(value)
	if number, ok := value.(float64); ok {
		text = strconv.FormatFloat(number, 'f', 2, 64)
	}
	s.Values = append(s.Values, rosmsgs.KeyValue{Key: key, Value: text})
}

type part struct {
	name     string
	describe func(*Status)
	trouble  string // as last logged
}

// Describe adds a part of the node to its diagnostics.
func (w *Watch) Describe(name string, describe func(*Status)) {
	w.parts = append(w.parts, &part{name: name, describe: describe})
}

// Publish sends the diagnostics now, for news that should not wait for the next look.
func (w *Watch) Publish() {
	statuses := []rosmsgs.DiagnosticStatus{w.status("loop", w.describeLoop)}
	for _, p := range w.parts {
		status := w.status(p.name, p.describe)
		w.logChange(p, status)
		statuses = append(statuses, status)
	}
	w.diagnostics.Publish(&rosmsgs.DiagnosticArray{Header: msgs.Header{Stamp: w.n.Stamp()}, Status: statuses})
}

func (w *Watch) status(name string, describe func(*Status)) rosmsgs.DiagnosticStatus {
	s := Status{rosmsgs.DiagnosticStatus{Name: w.n.Name()[1:] + ": " + name, Message: "OK", HardwareID: w.n.Name()}}
	describe(&s)
	return s.DiagnosticStatus
}

func (w *Watch) logChange(p *part, status rosmsgs.DiagnosticStatus) {
	switch fine := status.Level == rosmsgs.DiagnosticStatusOK; {
	case fine && p.trouble != "":
		p.trouble = ""
		w.n.Log().Info(p.name + ": " + status.Message)
	case !fine && p.trouble != status.Message:
		p.trouble = status.Message
		w.n.Log().Warn(p.name + ": " + status.Message)
	}
}
