package node_test

import (
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

func TestLogsReachStandardErrorAndRosout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		rosout := nodetest.Listen[rosmsgs.Log](g, "/rosout")
		running := g.Start(define("talker", func(n *node.Node) {
			n.Log().Debug("hidden")
			go n.Log().With("step", 3).Warn("odd label", "label", "a\n\x1bb")
			n.Every(time.Second, func() { n.LogEvery(3 * time.Second).Info("waiting") })
			n.After(4500*time.Millisecond, n.Finish)
		}), "-r", "__ns:=/left")
		require.NoError(t, running.Wait())
		want := `[WARN] [left.talker]: odd label step=3 label=a\u000a\u001bb
[INFO] [left.talker]: waiting
[INFO] [left.talker]: waiting (and 2 more like it)
`
		if diff := cmp.Diff(want, regexp.MustCompile(`\[\d+\.\d{9}\] `).ReplaceAllString(g.Logs(), "")); diff != "" {
			t.Error(diff)
		}
		lines := rosout.Drain()
		if len(lines) != 3 || lines[0].Level != rosmsgs.LogWarn || lines[1].Name != "left.talker" || lines[1].File != "output_test.go" {
			t.Errorf("/rosout had %+v", lines)
		}
	})
}

type verdict struct {
	Law string `json:"law"`
}

func (v verdict) String() string { return "learned " + v.Law }

func TestLastResultsComeInTheOrderOfTheLaunch(t *testing.T) {
	reporter := func(name string, delay time.Duration) node.Member {
		return nodetest.Member(t, define(name, func(n *node.Node) {
			n.After(delay, n.Finish)
			n.OnStop(func() error {
				n.Report(verdict{name + " -> OK"})
				return nil
			})
		}))
	}
	for asJSON, want := range map[bool]string{
		false: "learned slow -> OK\n\nlearned fast -> OK\n\n",
		true:  `{"node":"/slow","result":{"law":"slow -> OK"}}` + "\n" + `{"node":"/fast","result":{"law":"fast -> OK"}}` + "\n",
	} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			g.JSON = asJSON
			running, err := g.Launch(reporter("slow", time.Second), reporter("fast", 0))
			require.NoError(t, err)
			if err := running.Wait(); err != nil || g.Results() != want {
				t.Errorf("got %q, %v, want %q", g.Results(), err, want)
			}
		})
	}
}

func TestProgressOffATerminalIsALineNowAndThen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := nodetest.New(t)
		g.Start(define("world", func(n *node.Node) {
			step := 0
			n.Every(time.Second, func() {
				step++
				n.Progress(step, 100)
			})
		}))
		time.Sleep(25 * time.Second)
		if got := g.Logs(); got != "step 10 of 100\nstep 20 of 100\n" || strings.TrimSpace(g.Results()) != "" {
			t.Errorf("got %q", got)
		}
	})
}
