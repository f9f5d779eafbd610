package node

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

const (
	// rosoutDepth also bounds the lines that wait for the node's goroutine to
	// publish them. Further ones reach standard error only.
	rosoutDepth = 1000
	// maxThrottled bounds the places and messages that a throttle remembers.
	maxThrottled = 1000
)

// Log returns the logger, which writes to standard error and /rosout.
func (n *Node) Log() *slog.Logger { return n.log }

// LogEvery returns a logger that writes each message at most once an interval
// of the wall clock, with the count of those held back. What varies belongs in
// the attributes: another message is throttled on its own.
func (n *Node) LogEvery(interval time.Duration) *slog.Logger {
	return slog.New(&logHandler{sink: n.logs, interval: interval})
}

// logSink is where all of a node's loggers write.
type logSink struct {
	node   *Node
	rosout *Publisher[*rosmsgs.Log] // nil if switched off

	mu        sync.Mutex
	pending   []*rosmsgs.Log
	throttled map[string]throttle
}

type throttle struct {
	last     time.Time
	heldBack int
}

func (n *Node) setUpLog() {
	n.logs = &logSink{node: n, throttled: map[string]throttle{}}
	n.log = n.LogEvery(0)
	if !n.args.NoRosout {
		n.logs.rosout = Advertise[*rosmsgs.Log](n, "/rosout", QoS{Depth: rosoutDepth, TransientLocal: true})
	}
}

// admit tells whether a throttled message is due, and how many were held back.
func (s *logSink) admit(record slog.Record, interval time.Duration) (heldBack int, due bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, known := s.throttled[record.Message]
	if known && record.Time.Sub(t.last) < interval {
		t.heldBack++
		s.throttled[record.Message] = t
		return 0, false
	}
	if len(s.throttled) >= maxThrottled {
		clear(s.throttled)
	}
	s.throttled[record.Message] = throttle{last: record.Time}
	return t.heldBack, true
}

// enqueue keeps a line for /rosout, which only the node's goroutine may publish on.
func (s *logSink) enqueue(level slog.Level, text string, pc uintptr) {
	if s.rosout == nil {
		return
	}
	frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	_, severity := describeLevel(level)
	line := &rosmsgs.Log{
		Stamp: s.node.Stamp(), Level: severity, Name: s.node.args.LoggerName(), Msg: text,
		File: filepath.Base(frame.File), Function: frame.Function, Line: uint32(frame.Line),
	}
	s.mu.Lock()
	if len(s.pending) < rosoutDepth {
		s.pending = append(s.pending, line)
	}
	s.mu.Unlock()
	s.node.port.Wake()
}

// lastError tells /rosout what ended the node. Whoever ran it tells the user.
func (s *logSink) lastError(err error) { s.enqueue(rosargs.LevelFatal, printable.Line(err.Error()), 0) }

func (s *logSink) flush() {
	s.mu.Lock()
	lines := s.pending
	s.pending = nil
	s.mu.Unlock()
	for _, line := range lines {
		s.rosout.Publish(line)
	}
}

type logHandler struct {
	sink     *logSink
	interval time.Duration
	attrs    string // already formatted
	group    string // empty, or ends in a dot
}

func (h *logHandler) Enabled(_ context.Context, level slog.Level) bool {
	return level >= h.sink.node.args.LogLevel
}

func (h *logHandler) Handle(_ context.Context, record slog.Record) error {
	heldBack := 0
	if h.interval > 0 {
		var due bool
		heldBack, due = h.sink.admit(record, h.interval)
		if !due {
			return nil
		}
	}
	text := printable.Line(record.Message) + h.attrs
	record.Attrs(func(attr slog.Attr) bool {
		text += h.format(attr)
		return true
	})
	if heldBack > 0 {
		text += fmt.Sprintf(" (and %d more like it)", heldBack)
	}
	if args := h.sink.node.args; !args.NoConsole {
		h.sink.node.console.Log(record.Level, args.LoggerName(), text)
	}
	h.sink.enqueue(record.Level, text, record.PC)
	return nil
}

func (h *logHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	with := *h
	for _, attr := range attrs {
		with.attrs += h.format(attr)
	}
	return &with
}

func (h *logHandler) WithGroup(name string) slog.Handler {
	with := *h
	with.group += name + "."
	return &with
}

func (h *logHandler) format(attr slog.Attr) string {
	value := printable.Line(attr.Value.Resolve().String())
	if value == "" || strings.ContainsAny(value, " =") {
		value = strconv.Quote(value)
	}
	return " " + h.group + attr.Key + "=" + value
}

func describeLevel(level slog.Level) (name string, severity uint8) {
	switch {
	case level < slog.LevelInfo:
		return "DEBUG", rosmsgs.LogDebug
	case level < slog.LevelWarn:
		return "INFO", rosmsgs.LogInfo
	case level < slog.LevelError:
		return "WARN", rosmsgs.LogWarn
	case level < rosargs.LevelFatal:
		return "ERROR", rosmsgs.LogError
	}
	return "FATAL", rosmsgs.LogFatal
}
