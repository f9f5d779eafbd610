package node

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/snn-agent/snn-ros/internal/input/printable"
)

const (
	redrawInterval = 100 * time.Millisecond
	// plainInterval parts the lines that stand in for a bar in a file or a pipe.
	plainInterval = 10 * time.Second
	eraseLine     = "\r\x1b[K"
)

// Console is the standard output and error that a process's nodes share.
type Console struct {
	json     bool
	terminal bool

	mu             sync.Mutex
	stdout, stderr io.Writer
	bar            *progressbar.ProgressBar
	total          int // of the bar
	nextProgress   time.Time
}

// NewConsole returns a console that writes results as text, or as JSON Lines.
func NewConsole(stdout, stderr io.Writer, asJSON bool) *Console {
	c := &Console{json: asJSON, stdout: stdout, stderr: stderr}
	if file, ok := stderr.(*os.File); ok {
		c.terminal = term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	}
	if !c.terminal {
		c.nextProgress = time.Now().Add(plainInterval)
	}
	return c
}

// Log writes a line to standard error in the format of ROS 2.
func (c *Console) Log(level slog.Level, logger, text string) {
	name, _ := describeLevel(level)
	now := time.Now()
	line := fmt.Sprintf("[%s] [%d.%09d] [%s]: %s\n", name, now.Unix(), now.Nanosecond(), logger, printable.Line(text))
	if c.terminal {
		line = eraseLine + line // the bar may be another process's
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	_, _ = io.WriteString(c.stderr, line) // there is nowhere left to complain
}

// Report writes a result to standard output: its String for people, and for
// programs one line of {"node": ..., "result": ...}. What is reported in
// [Node.OnStop] comes out in the order of the launch.
func (n *Node) Report(result fmt.Stringer) {
	text, err := n.console.format(n.Name(), result)
	switch {
	case err != nil:
		n.Fail(err)
	case n.stopping:
		n.lastWords = append(n.lastWords, text...)
	default:
		n.Fail(n.console.print(text))
	}
}

func (c *Console) format(node string, result fmt.Stringer) ([]byte, error) {
	if !c.json {
		text := strings.TrimRight(result.String(), "\n") + "\n\n"
		if path.Dir(node) != "/" { // there may be several agents
			text = node + ":\n" + text
		}
		return []byte(printable.Text(text)), nil
	}
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(map[string]any{"node": node, "result": result}); err != nil {
		return nil, fmt.Errorf("encode the result: %w", err)
	}
	return []byte(printable.Text(line.String())), nil
}

// print takes the bar off the screen, and writes to standard output.
func (c *Console) print(text []byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.terminal {
		_, _ = io.WriteString(c.stderr, eraseLine)
	}
	if len(text) == 0 {
		return nil
	}
	if _, err := c.stdout.Write(text); err != nil {
		return fmt.Errorf("write the result: %w", err)
	}
	return nil
}

// Progress shows on standard error how many steps are done, as a bar on a
// terminal and else as a line now and then. A total of 0 means no end. It is
// cheap enough to call at every step.
func (n *Node) Progress(done, total int) {
	c := n.console
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Until(c.nextProgress) > 0 || n.args.LogLevel > slog.LevelInfo || n.args.NoConsole {
		return
	}
	if c.terminal {
		c.nextProgress = time.Now().Add(redrawInterval)
		c.draw(done, total)
		return
	}
	c.nextProgress = time.Now().Add(plainInterval)
	if total > 0 {
		fmt.Fprintf(c.stderr, "step %d of %d\n", done, total)
	} else {
		fmt.Fprintf(c.stderr, "step %d\n", done)
	}
}

func (c *Console) draw(done, total int) {
	if total <= 0 {
		total = -1 // a spinner
	}
	if c.bar == nil || total != c.total {
		c.total = total
		c.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(c.stderr),
			progressbar.OptionSetWidth(24),
			progressbar.OptionShowCount(),
			progressbar.OptionShowIts(),
			progressbar.OptionSetItsString("steps"),
			progressbar.OptionUseANSICodes(true),
			progressbar.OptionSetSpinnerChangeInterval(0), // or it starts a goroutine
			progressbar.OptionSetRenderBlankState(true),
		)
		return // no time has passed from which to tell a speed
	}
	_ = c.bar.Set(done) // a bar that cannot be drawn harms no run
}
