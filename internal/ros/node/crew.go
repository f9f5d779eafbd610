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

// Crew decides when the members of a launch respawn and stop, whether they are
// goroutines or processes.
type Crew struct {
	console           *Console
	actors, observers shift
	errs              []*error
}

// shift is the members that stop together.
type shift struct {
	sync.WaitGroup
	ctx  context.Context
	stop context.CancelFunc
}

// NewCrew returns a crew with no members yet.
func NewCrew(console *Console) *Crew {
	c := &Crew{console: console}
	c.actors.ctx, c.actors.stop = context.WithCancel(context.Background())
	c.observers.ctx, c.observers.stop = context.WithCancel(context.Background())
	return c
}

// Go adds a member. Each call of live is one life of it, which must end soon
// after stop does.
func (c *Crew) Go(member Member, live func(stop context.Context) error) {
	s := &c.actors
	if member.Observer {
		s = &c.observers
	}
	result := new(error)
	c.errs = append(c.errs, result)
	s.Go(func() {
		err := live(s.ctx)
		for member.Respawn && !member.Required && c.awaitRespawn(member, err) {
			err = live(s.ctx)
		}
		if err != nil || member.Required {
			c.actors.stop()
		}
		*result = named(member.Args, err)
	})
}

// awaitRespawn returns false if the launch ends first.
func (c *Crew) awaitRespawn(member Member, cause error) bool {
	if c.actors.ctx.Err() != nil {
		return false
	}
	text := "respawning " + member.Args.FullName()
	if cause != nil {
		text += ": " + printable(cause.Error())
	}
	c.console.Log(slog.LevelWarn, "launch", text)
	select {
	case <-c.actors.ctx.Done():
		return false
	case <-time.After(max(member.RespawnDelay, minRespawnDelay)):
		return true
	}
}

// Wait stops the members when ctx ends, when a required one ends, or when one
// fails. It returns their errors once all have ended.
func (c *Crew) Wait(ctx context.Context) error {
	defer context.AfterFunc(ctx, c.actors.stop)()
	defer c.observers.stop()
	defer c.actors.stop()
	c.actors.Wait()
	// Observers on their own go on, since they may be watching other processes.
	defer context.AfterFunc(c.actors.ctx, c.observers.stop)()
	c.observers.Wait()

	var errs []error
	for _, err := range c.errs {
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
