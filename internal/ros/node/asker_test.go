package node_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/msgs"
)

func TestAnAskerGetsOneReplyToItsLatestRequest(t *testing.T) {
	for name, c := range map[string]struct {
		absent, slow time.Duration
		late         bool
	}{
		"a prompt server":      {},
		"one that comes soon":  {absent: 100 * time.Millisecond},
		"one that comes later": {absent: 10 * time.Second, late: true},
		"a slow one":           {slow: 3500 * time.Millisecond, late: true},
	} {
		synctest.Test(t, func(t *testing.T) {
			g := nodetest.New(t)
			g.Start(define("client", func(n *node.Node) {
				asker := node.NewAsker[msgs.PredictRequest, msgs.PredictResponse](n, "echo")
				ask := func(text string) {
					asker.Ask(&msgs.PredictRequest{Activity: text},
						func(r *msgs.PredictResponse) { n.Log().Info("heard " + r.Message) }, func(err error) { n.Log().Info(err.Error()) })
				}
				n.AfterWall(time.Millisecond, func() {
					ask("first")
					ask("second")
				})
			}))
			time.Sleep(c.absent)
			g.Start(define("server", func(n *node.Node) {
				node.Serve(n, "echo", func(r *msgs.PredictRequest) *msgs.PredictResponse {
					time.Sleep(c.slow)
					return &msgs.PredictResponse{Message: r.Activity}
				})
			}))
			time.Sleep(time.Minute)
			assert.Equal(t, 1, strings.Count(g.Logs(), "heard"), name)
			assert.Contains(t, g.Logs(), "heard second", name)
			assert.Equal(t, c.late, strings.Contains(g.Logs(), "call /echo: no answer in time"), name)
		})
	}
}
