package protocol

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// The watch looks once a second, and counts time in looks.
const (
	// leastPatience is the shortest wait that is worth a word.
	leastPatience = 5
	// longestSilence is the most between two reminders in the log.
	longestSilence = 80
	// rateSpan is what the step rate is averaged over.
	rateSpan = 20
	// healthSpan is how long a node's diagnostics vouch for it. One of them may be late.
	healthSpan = 3
)

// Watch tells how a node is doing. It publishes the node's diagnostics, and
// says in the log what the node has long been waiting for, and from whom.
type Watch struct {
	n           *node.Node
	diagnostics *node.Publisher[*rosmsgs.DiagnosticArray]
	parts       []*part
	healthy     map[string]int // by node, the looks for which that still holds
	started     string

	step     uint64
	awaited  *node.Subscription
	waited   int // for this step
	reminded int // waited, at the last reminder
	// excused means that the last reminder found the sender well. A pause may last for hours, so that is said once.
	excused bool

	steps  uint64   // since the start, in all runs
	waits  [5]int   // for the latest steps
	counts []uint64 // steps at the latest looks
}

// NewWatch returns a watch that waits for nothing yet.
func NewWatch(n *node.Node) *Watch {
	w := &Watch{n: n, counts: []uint64{0}, healthy: map[string]int{}, started: time.Now().UTC().Format(time.RFC3339Nano)}
	w.diagnostics = node.Advertise[*rosmsgs.DiagnosticArray](n, Diagnostics, node.QoS{Depth: 10})
	node.Subscribe(n, Diagnostics, node.QoS{Depth: Receiving.Depth, BestEffort: true}, w.onDiagnostics)
	n.EveryWall(time.Second, w.look)
	return w
}

// onDiagnostics notes which of the loop's nodes are well. Each begins its diagnostics with the loop.
func (w *Watch) onDiagnostics(array *rosmsgs.DiagnosticArray) {
	if len(array.Status) == 0 || !strings.HasSuffix(array.Status[0].Name, ": loop") {
		return
	}
	name := array.Status[0].HardwareID
	w.healthy[name] = healthSpan
	if slices.ContainsFunc(array.Status, func(s rosmsgs.DiagnosticStatus) bool { return s.Level >= rosmsgs.DiagnosticStatusError }) {
		delete(w.healthy, name)
	}
}

// healthySender names the node that is awaited, if it is well. A motor node may be disarmed, or long over a move.
func (w *Watch) healthySender() string {
	if publishers := w.n.Publishers(w.awaited.Topic()); len(publishers) == 1 && w.awaited.Mismatch() == nil && w.healthy[publishers[0].Node] > 0 {
		return publishers[0].Node
	}
	return ""
}

// Await notes what is needed next. Nil means that the node itself holds the loop up.
func (w *Watch) Await(from *node.Subscription, step uint64) {
	w.awaited = from
	if step == w.step {
		return
	}
	if step > w.step {
		w.steps++
		w.waits[w.steps%uint64(len(w.waits))] = w.waited
	}
	w.step, w.waited, w.reminded, w.excused = step, 0, 0, false
}

func (w *Watch) look() {
	w.waited++
	w.counts = append(w.counts[max(len(w.counts)-rateSpan, 0):], w.steps)
	if w.overdue() && w.waited-w.reminded >= min(w.reminded, longestSilence) {
		w.reminded = w.waited
		w.remind()
	}
	w.Publish()
	for name := range w.healthy {
		w.healthy[name]--
	}
	maps.DeleteFunc(w.healthy, func(_ string, looks int) bool { return looks == 0 })
}

// overdue allows for the pace of the latest steps: a robot takes seconds over each.
func (w *Watch) overdue() bool {
	waits := w.waits
	slices.Sort(waits[:])
	return w.awaited != nil && w.waited >= max(leastPatience, 3*waits[len(waits)/2])
}

func (w *Watch) complaint() string {
	if sender := w.healthySender(); sender != "" {
		return fmt.Sprintf("waiting for step %d from %s, which is running", w.step, sender)
	}
	return fmt.Sprintf("waiting for step %d: %s", w.step, w.awaited.Silence())
}

func (w *Watch) remind() {
	well := w.healthySender() != ""
	switch {
	case well && w.excused:
	case len(w.n.Publishers(w.awaited.Topic())) == 0 || w.awaited.Mismatch() != nil:
		w.n.Log().Warn(w.complaint())
	default:
		w.n.Log().Info(w.complaint())
	}
	w.excused = well
}

func (w *Watch) describeLoop(s *Status) {
	switch {
	case !w.overdue():
	case w.healthySender() != "":
		s.Message = w.complaint()
	default:
		s.Warn(w.complaint())
	}
	seconds := len(w.counts) - 1
	s.Value("step", w.step)
	s.Value("steps per second", float64(w.counts[seconds]-w.counts[0])/float64(max(seconds, 1)))
	s.Value(Started, w.started)
}
