package node

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

// Member is one node of a launch.
type Member struct {
	Definition
	Args rosargs.Args
	// Required ends all the others when this one ends.
	Required bool
	// Respawn starts the node again, RespawnDelay after it ends. Without it, a
	// node that fails ends all the others.
	Respawn      bool
	RespawnDelay time.Duration
}

// minRespawnDelay keeps a node that fails at once from taking a whole core.
const minRespawnDelay = 100 * time.Millisecond

// Supervisor decides when the members of a launch respawn and stop, whether they are
// goroutines or processes.
type Supervisor struct {
	console           *Console
	actors, observers stage
	errs              []*error
}

// stage is the members that stop together.
type stage struct {
	sync.WaitGroup
	ctx  context.Context
	stop context.CancelFunc
}

// NewSupervisor returns a supervisor with no members yet.
func NewSupervisor(console *Console) *Supervisor {
	s := &Supervisor{console: console}
	s.actors.ctx, s.actors.stop = context.WithCancel(context.Background())
	s.observers.ctx, s.observers.stop = context.WithCancel(context.Background())
	return s
}

// Go adds a member. Each call of live is one life of it, which must end soon
// after stop does.
func (s *Supervisor) Go(member Member, live func(stop context.Context) error) {
	stage := &s.actors
	if member.Observer {
		stage = &s.observers
	}
	result := new(error)
	s.errs = append(s.errs, result)
	stage.Go(func() {
		err := live(stage.ctx)
		for member.Respawn && !member.Required && s.awaitRespawn(member, err) {
			err = live(stage.ctx)
		}
		if err != nil || member.Required {
			s.actors.stop()
		}
		*result = named(member.Args, err)
	})
}

// awaitRespawn returns false if the launch ends first.
func (s *Supervisor) awaitRespawn(member Member, cause error) bool {
	if s.actors.ctx.Err() != nil {
		return false
	}
	text := "respawning " + member.Args.FullName()
	if cause != nil {
		text += ": " + cause.Error()
	}
	s.console.Log(slog.LevelWarn, "launch", text)
	select {
	case <-s.actors.ctx.Done():
		return false
	case <-time.After(max(member.RespawnDelay, minRespawnDelay)):
		return true
	}
}

// Wait stops the members when ctx ends, when a required one ends, or when one
// fails. It returns their errors once all have ended.
func (s *Supervisor) Wait(ctx context.Context) error {
	defer context.AfterFunc(ctx, s.actors.stop)()
	defer s.observers.stop()
	defer s.actors.stop()
	s.actors.Wait()
	// Observers on their own go on, since they may be watching other processes.
	defer context.AfterFunc(s.actors.ctx, s.observers.stop)()
	s.observers.Wait()

	var errs []error
	for _, err := range s.errs {
		errs = append(errs, *err)
	}
	return errors.Join(errs...)
}

func named(args rosargs.Args, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", args.FullName()[1:], err)
}
