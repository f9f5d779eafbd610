//go:build ros2

package rostest

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Process is a running program. When the test ends it is stopped, with its
// children, and its output is shown if the test has failed.
type Process struct {
	t              testing.TB
	command        *exec.Cmd
	stdout, stderr output
	exited         chan struct{}
}

// Start starts a command, and collects those of its outputs that are not set.
func Start(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, command: command, exited: make(chan struct{})}
	if command.Stdout == nil {
		command.Stdout = &p.stdout
	}
	if command.Stderr == nil {
		command.Stderr = &p.stderr
	}
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	command.WaitDelay = time.Second // an orphan may hold the outputs open
	require.NoError(t, command.Start())
	go func() {
		_ = command.Wait() // ExitCode tells
		close(p.exited)
	}()
	t.Cleanup(p.cleanUp)
	return p
}

func (p *Process) cleanUp() {
	// A process that is killed leaves Fast DDS's shared memory behind.
	p.Interrupt()
	select {
	case <-p.exited:
	case <-time.After(5 * time.Second):
	}
	_ = syscall.Kill(-p.PID(), syscall.SIGKILL) // fails if the group is empty, as it should be
	<-p.exited
	if strings.Contains(p.Stderr(), "WARNING: DATA RACE") {
		p.t.Errorf("%s has a data race", p.command)
	}
	if p.t.Failed() {
		p.t.Logf("%s (%s)\n%s%s", p.command, p.command.ProcessState, tail(p.Stdout()), tail(p.Stderr()))
	}
}

// PID is the id of the process, and of its group.
func (p *Process) PID() int { return p.command.Process.Pid }

// Stdout is the standard output so far.
func (p *Process) Stdout() string { return p.stdout.String() }

// Stderr is the standard error so far.
func (p *Process) Stderr() string { return p.stderr.String() }

// Signal does nothing to a process that has exited.
func (p *Process) Signal(signal os.Signal) { _ = p.command.Process.Signal(signal) }

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Await waits until either output holds a text.
func (p *Process) Await(text string) {
	p.t.Helper()
	for deadline := time.Now().Add(Patience); ; time.Sleep(10 * time.Millisecond) {
		exited := p.Exited()
		if strings.Contains(p.Stdout(), text) || strings.Contains(p.Stderr(), text) {
			return
		}
		if exited || time.Now().After(deadline) {
			p.t.Fatalf("%s did not print %q", p.command, text)
		}
	}
}

// ExitCode waits for the end. The code is -1 if a signal caused it.
func (p *Process) ExitCode() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(Patience):
		p.t.Fatalf("%s did not end within %v", p.command, Patience)
	}
	return p.command.ProcessState.ExitCode()
}

// Wait waits for a successful end, and returns the standard output.
func (p *Process) Wait() string {
	p.t.Helper()
	if p.ExitCode() != 0 {
		p.t.Fatalf("%s: %s", p.command, p.command.ProcessState)
	}
	return p.Stdout()
}

// Interrupt is Ctrl-C.
func (p *Process) Interrupt() { p.Signal(os.Interrupt) }

// Stop is Interrupt, and then Wait.
func (p *Process) Stop() string {
	p.t.Helper()
	p.Interrupt()
	return p.Wait()
}

// Kill sends SIGKILL and waits for the end.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	<-p.exited
}

// output may be read while it is written.
type output struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.String()
}

func tail(text string) string {
	const limit = 6000
	if len(text) <= limit {
		return text
	}
	return "..." + text[len(text)-limit:]
}
