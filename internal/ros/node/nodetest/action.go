package nodetest

import (
	"sync"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/node"
)

// ActionClient is a node that calls an action for the test.
type ActionClient struct {
	*Running
	graph  *Graph
	node   *node.Node
	client *node.ActionClient
}

// ActionClient starts a node of the given name that is a client of an action.
func (g *Graph) ActionClient(name, action, actionType string) *ActionClient {
	g.t.Helper()
	c := &ActionClient{graph: g}
	c.Running = g.Start(node.Definition{Name: name, Setup: func(n *node.Node) (err error) {
		c.node = n
		c.client, err = node.ConnectAction(n, action, actionType)
		return err
	}})
	return c
}

// Send sends a goal.
func (c *ActionClient) Send(fields cdr.Fields) *Goal {
	c.graph.t.Helper()
	goal := &Goal{}
	var err error
	require.NoError(c.graph.t, c.node.Do(c.graph.t.Context(), func() { err = c.client.Send(fields, goal.onFeedback, goal.onEnd) }))
	require.NoError(c.graph.t, err)
	return goal
}

// Cancel cancels the goal under way.
func (c *ActionClient) Cancel() {
	c.graph.t.Helper()
	require.NoError(c.graph.t, c.node.Do(c.graph.t.Context(), c.client.Cancel))
}

// Goal collects what a client hears of one goal.
type Goal struct {
	mu       sync.Mutex
	feedback []cdr.Fields
	ended    bool
	result   cdr.Fields
	err      error
}

func (g *Goal) onFeedback(feedback cdr.Fields) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.feedback = append(g.feedback, feedback)
}

func (g *Goal) onEnd(result cdr.Fields, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.ended, g.result, g.err = true, result, err
}

// Feedback returns all the feedback so far.
func (g *Goal) Feedback() []cdr.Fields {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.feedback
}

// End tells whether the goal has ended, and how.
func (g *Goal) End() (ended bool, result cdr.Fields, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.ended, g.result, g.err
}
