package launch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// grace is how long a process may take to stop before it is killed.
const grace = 4 * time.Second

// Processes runs each node as a process of its own.
//
// A process's standard input is a pipe from the launcher, and it stops when
// that closes (see [Supervised]). Unlike a signal, this also works when the
// launcher is killed.
type Processes struct {
	// Command returns what runs a node, not yet started.
	Command func(Node) *exec.Cmd
	Console *node.Console
}

// Run is [node.Host.Run] for processes, with one addition: when a signal kills
// a node that is not required, the others go on, so that it can be started again.
func (p Processes) Run(ctx context.Context, nodes []Node) error {
	supervisor := node.NewSupervisor(p.Console)
	for _, n := range nodes {
		supervisor.Go(n.Member, func(stop context.Context) error { return p.run(stop, n) })
	}
	return supervisor.Wait(ctx)
}

func (p Processes) run(stop context.Context, n Node) error {
	cmd := p.Command(n)
	lifeline, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return fmt.Errorf("start a process: %w", err)
	}
	p.Console.Log(slog.LevelInfo, "launch", fmt.Sprintf("%s is process %d", n.Args.FullName(), cmd.Process.Pid))
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	select {
	case err = <-exited:
	case <-stop.Done():
		_ = lifeline.Close() // Wait closes it too
		select {
		case err = <-exited:
		case <-time.After(grace):
			_ = cmd.Process.Kill() // fails only if it has just ended
			return fmt.Errorf("its process did not stop in %v: %w", grace, cmp.Or(<-exited, os.ErrDeadlineExceeded))
		}
	}
	exit, ok := errors.AsType[*exec.ExitError](err)
	switch {
	case !ok:
		return err
	case exit.Exited() || n.Respawn || n.Required && stop.Err() == nil:
		return fmt.Errorf("its process ended with %w", err)
	}
	p.Console.Log(slog.LevelWarn, "launch", fmt.Sprintf("the process of %s ended with %v", n.Args.FullName(), err))
	return nil
}

// Supervised returns a context that also ends when the launcher closes this
// process's standard input, or dies. A process that then fails to stop exits.
func Supervised(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error ends the line just as well
		cancel()
		time.Sleep(grace + time.Second/2)
		os.Exit(1)
	}()
	return ctx
}
