package gridworld

import (
	"errors"
	"time"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// slowestRate keeps the time between two steps within a Duration.
const slowestRate = 0.001

// pace decides when a move may be made.
type pace struct {
	n *node.Node
	// retry is called whenever a move that was held back may have become due.
	retry func()
	timer *node.Timer

	rate     float64
	paused   bool
	singles  int // the steps that were asked for while paused
	lastMove time.Time
}

func newPace(n *node.Node, retry func()) *pace {
	p := &pace{n: n, retry: retry, timer: n.After(time.Hour, retry)}
	p.timer.Stop()
	p.rate = node.Declare(n, node.Param[float64]{
		Name: "rate", Range: node.AtLeast(0), Description: "Most steps a second; 0 runs at full speed",
		Check: func(rate float64) error {
			if rate > 0 && rate < slowestRate {
				return errors.New("the slowest rate is 0.001")
			}
			return nil
		},
		OnChange: func(rate float64) {
			p.rate = rate
			retry()
		},
	})
	p.paused = node.Declare(n, node.Param[bool]{
		Name: "start_paused", Description: "Whether to wait for the pause or step service before the first move",
	})
	node.Serve(n, protocol.Pause, p.onPause)
	node.Serve(n, protocol.StepOnce, p.onStep)
	return p
}

// take tells whether a move may be made now, and counts it as made.
func (p *pace) take() bool {
	if p.paused {
		allowed := p.singles > 0
		p.singles = max(0, p.singles-1)
		return allowed
	}
	if p.rate == 0 {
		return true
	}
	now, period := p.n.Now(), time.Duration(float64(time.Second)/p.rate)
	if elapsed := now.Sub(p.lastMove); elapsed >= 0 && elapsed < period {
		p.timer.Reset(period - elapsed)
		return false
	}
	p.lastMove = now
	return true
}

func (p *pace) onPause(request *rosmsgs.SetBoolRequest) *rosmsgs.SetBoolResponse {
	if request.Data && !p.paused {
		p.n.Log().Info("paused, so the other nodes will say that they wait")
	}
	p.paused, p.singles = request.Data, 0
	p.retry()
	return &rosmsgs.SetBoolResponse{Success: true}
}

// onStep pauses, and lets one more move through.
func (p *pace) onStep(*rosmsgs.TriggerRequest) *rosmsgs.TriggerResponse {
	p.paused = true
	p.singles++
	p.retry()
	return &rosmsgs.TriggerResponse{Success: true}
}
