//go:build ros2

package ros2

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

func TestLaunchGivesTheSameResultsOnBothTransports(t *testing.T) {
	t.Parallel()
	domain, binary := rostest.NewDomain(t), rostest.Binary(t)
	results := func(transport string) []string {
		output := domain.Start(binary, "launch", steps(200), "seed:=7", "namespace:=left", "--json", "--transport", transport).Wait()
		return slices.Sorted(strings.Lines(output))
	}
	want := results("embedded")
	if diff := cmp.Diff(want, results("ros2")); diff != "" || len(want) != 2 {
		t.Errorf("%d results, which differ by:\n%s", len(want), diff)
	}
}

func TestLaunchChecksParametersBeforeItStartsAProcess(t *testing.T) {
	t.Parallel()
	launcher := rostest.NewDomain(t).Start(rostest.Binary(t), "launch", "rate:=fast", "--transport", "ros2")
	if code := launcher.ExitCode(); code != 2 || strings.Count(launcher.Stderr(), "\n") != 1 {
		t.Errorf("the exit status is %d", code)
	}
}

func TestLaunchLeavesNoProcessBehindAndClosesTheBag(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*rostest.Process){
		"Ctrl-C in a terminal": func(p *rostest.Process) { _ = syscall.Kill(-p.PID(), syscall.SIGINT) },
		"SIGINT twice": func(p *rostest.Process) {
			p.Signal(os.Interrupt)
			p.Signal(os.Interrupt)
		},
		"SIGTERM": func(p *rostest.Process) { p.Signal(syscall.SIGTERM) },
		"SIGKILL": func(p *rostest.Process) { p.Signal(os.Kill) },
	} {
		t.Run(name, func(t *testing.T) {
			p, bag := newProbe(t), filepath.Join(t.TempDir(), "bag")
			trace := p.trace()
			launcher := p.Start(rostest.Binary(t), "launch", steps(0), "rate:=100", "record:="+bag, "--transport", "ros2")
			trace.await(10)
			p.awaitNode("recorder")
			children := regexp.MustCompile(`is process (\d+)`).FindAllStringSubmatch(launcher.Stderr(), -1)
			if len(children) != len(five)+1 {
				t.Fatalf("%d processes were started", len(children))
			}

			end(launcher)
			if code := launcher.ExitCode(); name == "SIGKILL" {
				p.Until("the orphans to end", func() bool { return !slices.ContainsFunc(children, runs) })
			} else if code != 0 || slices.ContainsFunc(children, runs) || !strings.Contains(launcher.Stdout(), "steps in the world") {
				t.Errorf("the launcher ended with status %d, before its processes or without the summary", code)
			}
			// An MCAP file gets its closing magic last of all.
			files, err := filepath.Glob(filepath.Join(bag, "*.mcap"))
			if err != nil || len(files) != 1 {
				t.Fatalf("the bag has the files %q, %v", files, err)
			}
			data, err := os.ReadFile(files[0])
			require.NoError(t, err)
			if !strings.HasSuffix(string(data), "\x89MCAP0\r\n") {
				t.Error("the bag was not closed")
			}
		})
	}
}

// runs tells whether the process of a match is alive. A zombie has no command line.
func runs(match []string) bool {
	commandLine, _ := os.ReadFile(fmt.Sprintf("/proc/%s/cmdline", match[1]))
	return len(commandLine) > 0
}
