package main

import (
	"bufio"
	"context"
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the output that the manual shows")

// The last line of the output that is shown may say how it goes on.
const (
	omitted = "..."
	ctrlC   = "^C"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	savedBlock   = regexp.MustCompile("(?s)Save this as `(\\S+)`:\n\n```\\w*\n(.*?)```")
	anyBlock     = regexp.MustCompile(consoleBlock.String() + "|" + savedBlock.String())
	// setback is what no example may show, even after -update.
	setback = regexp.MustCompile(`\[WARN\]|snnagent: warning|no way is known|NOT DONE`)
	// varying is what differs between two runs: the log's times, and the dashboard's port if the usual one is taken.
	varying = regexp.MustCompile(`\[\d+\.\d{9}\]|:\d+/$`)
	// incidental lines come only on a busy machine, or from Go's first build.
	incidental = regexp.MustCompile(`dropped a duplicate|waiting for step|search takes long|takes a free port|^step \d+|^go: downloading`)
)

// TestManual types each command of these pages' console blocks, in a new home folder.
func TestManual(t *testing.T) {
	for name, start := range map[string]string{"tutorial": "../..", "tables": "~", "python": "~", "worlds": "~", "objects": "~"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			follow(t, "../../docs/"+name+".md", start)
		})
	}
}

func follow(t *testing.T, page, start string) {
	have, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	shell := newShell(t, start)
	want := anyBlock.ReplaceAllStringFunc(string(have), func(block string) string {
		if file := savedBlock.FindStringSubmatch(block); file != nil {
			shell.run("cat > "+file[1]+" <<'END'\n"+file[2]+"END", nil)
			return block
		}
		return "```console\n" + shell.replay(consoleBlock.FindStringSubmatch(block)[1]) + "```"
	})
	if !consoleBlock.MatchString(want) || setback.MatchString(want) {
		t.Fatalf("the page has no command, or one gets a warning:\n%s", want)
	}
	if *update {
		if err := os.WriteFile(page, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(string(have), want); diff != "" {
		t.Errorf("run go test ./cmd/snnagent -run Manual -update:\n%s", diff)
	}
}

type shell struct {
	t   *testing.T
	env []string
	// state has the commands that later ones depend on.
	state string
}

func newShell(t *testing.T, start string) *shell {
	home := t.TempDir()
	env := append(os.Environ(), "HOME="+home, "GOPATH=", "GOBIN=")
	// Go keeps its caches and settings, and does not ask git, whose settings have stayed behind.
	output, err := exec.Command("go", "env", "GOCACHE", "GOMODCACHE", "GOFLAGS").Output()
	if err != nil {
		t.Fatal(err)
	}
	values := strings.Split(string(output), "\n")
	env = append(env, "GOCACHE="+values[0], "GOMODCACHE="+values[1], "GOFLAGS=-buildvcs=false "+values[2])
	if settings, err := os.UserConfigDir(); err == nil {
		env = append(env, "XDG_CONFIG_HOME="+settings)
	}
	return &shell{t: t, env: env, state: "cd " + start + "\n"}
}

// replay returns a console block with the output that its commands give now.
func (s *shell) replay(block string) string {
	var text strings.Builder
	for _, exchange := range strings.Split("\n"+strings.TrimSpace(block), "\n$ ")[1:] {
		lines := strings.Split(exchange, "\n")
		command, shown := lines[0], lines[1:]
		isSame := func(a, b string) bool { return varying.ReplaceAllString(a, "") == varying.ReplaceAllString(b, "") }
		if output := s.run(command, shown); !slices.EqualFunc(shown, output, isSame) {
			shown = output
		}
		text.WriteString(strings.Join(append([]string{"$ " + command}, shown...), "\n") + "\n")
	}
	return text.String()
}

// run returns a command's output, cut as the one that is shown.
func (s *shell) run(command string, shown []string) (output []string) {
	if strings.HasPrefix(command, "cd ") || strings.HasPrefix(command, "export ") {
		s.state += command + "\n"
		command = "true"
	}
	ending := ""
	if last := len(shown) - 1; last >= 0 && (shown[last] == omitted || shown[last] == ctrlC) {
		ending = shown[last]
	}
	ctx, cancel := context.WithTimeout(s.t.Context(), 5*time.Minute)
	defer cancel()
	process := exec.CommandContext(ctx, "sh", "-ec", s.state+"exec 2>&1; exec "+command)
	process.Env = s.env
	pipe, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	for lines := bufio.NewScanner(pipe); err == nil && lines.Scan(); {
		if incidental.MatchString(lines.Text()) {
			continue
		}
		output = append(output, lines.Text())
		if ending == ctrlC && len(output) == len(shown)-1 {
			err = process.Process.Signal(os.Interrupt)
		}
	}
	if err == nil {
		err = process.Wait()
	}
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", command, err, strings.Join(output, "\n"))
	}
	for len(output) > 0 && output[len(output)-1] == "" {
		output = output[:len(output)-1]
	}
	if ending != "" && len(output) >= len(shown) {
		output = append(output[:len(shown)-1], ending)
	}
	return output
}
