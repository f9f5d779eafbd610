package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/rcl"
	"github.com/snn-agent/snn-ros/internal/store/bag"
)

type bagCommand struct {
	Info  bagInfoCommand  `cmd:"" help:"Show a bag's topics, types, counts and duration."`
	Cat   bagCatCommand   `cmd:"" help:"Write its messages as JSON, one a line."`
	Play  bagPlayCommand  `cmd:"" help:"Publish its messages on ROS 2 topics."`
	Learn bagLearnCommand `cmd:"" help:"Train a memory from it, and report how well each step was predicted."`
}

func (*bagCommand) Help() string {
	return `A bag is a rosbag2 folder, or one .mcap or .db3 file.

Examples:

  snnagent launch record:=run1
  snnagent bag info run1
  snnagent bag cat run1 --topic /experience
  snnagent bag learn run1 --memory agent.snn --seed 1`
}

type bagPath struct {
	Bag string `arg:"" help:"A rosbag2 folder, or one .mcap or .db3 file."`
}

func (p bagPath) open() (*bag.Bag, error) { return bag.Open(p.Bag, warn) }

type topicFilter struct {
	Topic []string `short:"t" placeholder:"NAME" help:"Only this topic. Repeat it for more."`
}

type bagInfoCommand struct {
	bagPath
	output
}

func (c *bagInfoCommand) Run(ctx context.Context) error {
	recording, err := c.open()
	if err != nil {
		return err
	}
	info, err := recording.Info(ctx)
	if err != nil {
		return interrupted(err, "the bag is not counted")
	}
	return c.print(info)
}

type bagCatCommand struct {
	bagPath
	topicFilter
}

func (c *bagCatCommand) Run(ctx context.Context) error {
	recording, err := c.open()
	if err != nil {
		return err
	}
	// A closed pipe, as after "| head", must not leave a temporary copy behind.
	signal.Ignore(syscall.SIGPIPE)
	if err := recording.Cat(ctx, os.Stdout, c.Topic); !errors.Is(err, syscall.EPIPE) {
		return interrupted(err, "the output is incomplete")
	}
	return nil
}

// interrupted says what Ctrl-C has cost, and passes other errors on.
func interrupted(err error, cost string) error {
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; " + cost)
	}
	return err
}

type bagPlayCommand struct {
	bagPath
	topicFilter
	Rate  float64       `short:"r" default:"1" help:"Speed, as a multiple of the recorded one."`
	Wait  time.Duration `default:"5s" help:"Longest wait for subscribers. Playing begins a second after the latest has come."`
	Clock bool          `help:"Publish the bag's time on /clock, for nodes with use_sim_time."`
}

func (c *bagPlayCommand) Validate() error {
	if positive := c.Rate > 0; !positive || c.Wait < 0 {
		return errors.New("--rate must be above 0, and --wait cannot be negative")
	}
	return nil
}

func (c *bagPlayCommand) Run(ctx context.Context) (err error) {
	recording, err := c.open()
	if err != nil {
		return err
	}
	ros, err := rcl.Open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, ros.Close()) }()
	port, err := ros.Join("/", "snnagent_player")
	if err != nil {
		return err
	}
	played, err := recording.Play(ctx, port, bag.Playback{Topics: c.Topic, Rate: c.Rate, Wait: c.Wait, Clock: c.Clock})
	if err == nil || errors.Is(err, context.Canceled) {
		_, err = fmt.Printf("Played %d messages.\n", played)
	}
	return errors.Join(err, port.Close())
}
