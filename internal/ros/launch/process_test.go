//go:build unix

package launch_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

const roleVariable = "LAUNCH_TEST_ROLE"

// TestMain lets the test binary play a node, or a launcher of such nodes.
func TestMain(m *testing.M) {
	switch role := os.Getenv(roleVariable); role {
	case "":
		goleak.VerifyTestMain(m)
	case "launcher":
		fmt.Println(processes(os.Stdout).Run(context.Background(), []launch.Node{player("actor"), player("observer")}))
	case "quitter":
	case "failer":
		os.Exit(1)
	default:
		stop := launch.Supervised(context.Background())
		fmt.Println(role, "runs", os.Getpid())
		<-stop.Done()
		fmt.Println(role, "stops")
	}
}

func play(role string, stdout io.Writer) *exec.Cmd {
	cmd := exec.Command(os.Args[0])
	cmd.Env, cmd.Stdout = append(os.Environ(), roleVariable+"="+role, "GORACE=atexit_sleep_ms=0"), stdout
	return cmd
}

func processes(stdout io.Writer) launch.Processes {
	return launch.Processes{
		Command: func(n launch.Node) *exec.Cmd { return play(n.Name, stdout) },
		Console: node.NewConsole(io.Discard, io.Discard, false),
	}
}

func player(role string) launch.Node {
	definition := node.Definition{Name: role, Observer: role == "observer"}
	return launch.Node{Member: node.Member{Definition: definition, Args: rosargs.Args{Name: role}}}
}

// stage is the standard output that the players share. It ends only when every
// one of them has.
type stage struct {
	t     *testing.T
	in    *os.File
	lines *bufio.Scanner
}

func newStage(t *testing.T) *stage {
	out, in, err := os.Pipe()
	if err == nil {
		err = out.SetReadDeadline(time.Now().Add(time.Minute))
	}
	require.NoError(t, err)
	t.Cleanup(func() { out.Close() })
	return &stage{t, in, bufio.NewScanner(out)}
}

// entrance waits for a player to start, and returns its process id.
func (s *stage) entrance() (role string, pid int) {
	s.t.Helper()
	s.lines.Scan()
	if _, err := fmt.Sscanf(s.lines.Text(), "%s runs %d", &role, &pid); err != nil {
		s.t.Fatalf("read %q: %v", s.lines.Text(), err)
	}
	return role, pid
}

// exits waits for all players to end, and returns their last lines.
func (s *stage) exits() (lines []string) {
	s.t.Helper()
	s.in.Close()
	for s.lines.Scan() {
		if !strings.Contains(s.lines.Text(), "runs") {
			lines = append(lines, s.lines.Text())
		}
	}
	if err := s.lines.Err(); err != nil {
		s.t.Fatalf("a process was left behind: %v", err)
	}
	return lines
}

func TestARequiredProcessEndsTheLaunchWithObserversLast(t *testing.T) {
	s, quitter := newStage(t), player("quitter")
	quitter.Required = true
	if err := processes(s.in).Run(t.Context(), []launch.Node{player("observer"), player("actor"), quitter}); err != nil {
		t.Error(err)
	}
	if got := s.exits(); !slices.Equal(got, []string{"actor stops", "observer stops"}) {
		t.Errorf("got %q", got)
	}
}

func TestAFailedProcessFailsTheLaunch(t *testing.T) {
	s := newStage(t)
	err := processes(s.in).Run(t.Context(), []launch.Node{player("actor"), player("failer")})
	if err == nil || err.Error() != "failer: its process ended with exit status 1" {
		t.Errorf("got %v", err)
	}
	if got := s.exits(); !slices.Equal(got, []string{"actor stops"}) {
		t.Errorf("got %q", got)
	}
}

func TestKilledProcessesLeaveTheOthersRunningAndRespawnIfAsked(t *testing.T) {
	s, phoenix := newStage(t), player("phoenix")
	phoenix.Respawn = true
	ctx, interrupt := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- processes(s.in).Run(ctx, []launch.Node{player("actor"), player("mortal"), phoenix}) }()
	pids := map[string]int{}
	for range 3 {
		role, pid := s.entrance()
		pids[role] = pid
	}
	for _, role := range []string{"mortal", "phoenix"} {
		require.NoError(t, syscall.Kill(pids[role], syscall.SIGKILL))
	}
	if role, _ := s.entrance(); role != "phoenix" {
		t.Errorf("%s came back", role)
	}
	interrupt()
	if err := <-done; err != nil {
		t.Error(err)
	}
	if got := slices.Sorted(slices.Values(s.exits())); !slices.Equal(got, []string{"actor stops", "phoenix stops"}) {
		t.Errorf("got %q", got)
	}
}

func TestAKilledLauncherLeavesNoProcessBehind(t *testing.T) {
	s := newStage(t)
	launcher := play("launcher", s.in)
	require.NoError(t, launcher.Start())
	s.entrance()
	s.entrance()
	require.NoError(t, launcher.Process.Kill())
	if err := launcher.Wait(); err == nil {
		t.Error("the launcher ended by itself")
	}
	if got := slices.Sorted(slices.Values(s.exits())); !slices.Equal(got, []string{"actor stops", "observer stops"}) {
		t.Errorf("got %q", got)
	}
}
