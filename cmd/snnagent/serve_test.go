//go:build unix

package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
)

// server is a `snnagent serve` that has learned one experience, and waits for more.
type server struct {
	*exec.Cmd
	file     string
	requests io.Writer
	answers  io.ReadCloser
}

func startServer(t *testing.T) server {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	s := server{file: filepath.Join(t.TempDir(), "agent.snn")}
	s.Cmd = exec.CommandContext(ctx, "snnagent", "serve", "--activities", "press", "--memory", s.file)
	s.requests, _ = s.StdinPipe() // these fail only if called twice, or out of descriptors, which Start reports
	s.answers, _ = s.StdoutPipe()
	if err := s.Start(); err != nil {
		t.Fatal(err)
	}
	s.send(t, `{"op":"learn","before":["dark"],"activity":"press","after":["lit"]}`)
	if _, err := io.ReadFull(s.answers, make([]byte, len("{}\n"))); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s server) send(t *testing.T, line string) {
	if _, err := io.WriteString(s.requests, line+"\n"); err != nil {
		t.Fatal(err)
	}
}

func (s server) wantSaved(t *testing.T, status int) {
	if err := s.Wait(); s.ProcessState.ExitCode() != status {
		t.Errorf("it ended with %v, want the status %d", err, status)
	}
	memory, err := memoryfile.Read(s.file)
	if err != nil {
		t.Fatal(err)
	}
	if memory.Steps() != 1 {
		t.Errorf("the file has %d steps, want 1", memory.Steps())
	}
}

func TestServeSavesOnASignalWhileItsInputStaysOpen(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		s := startServer(t)
		if err := s.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		s.wantSaved(t, 0)
	}
}

func TestServeSavesWhenItsClientIsGone(t *testing.T) {
	s := startServer(t)
	s.answers.Close()
	s.send(t, `{"op":"laws"}`)
	s.wantSaved(t, exitFailure)
}

func TestTwoServersCannotShareAMemory(t *testing.T) {
	s := startServer(t)
	output, err := exec.CommandContext(t.Context(), "snnagent", "serve", "--activities", "press", "--memory", s.file).CombinedOutput()
	if err == nil || !strings.Contains(string(output), memoryfile.ErrInUse.Error()) {
		t.Errorf("the second ended with %v, and wrote: %s", err, output)
	}
	if err := s.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	s.wantSaved(t, 0)
}
