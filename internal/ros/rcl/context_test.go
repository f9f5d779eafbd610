//go:build ros2

package rcl

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAMiddlewareThatHangsDoesNotHoldUpTheEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hang := make(chan error)
		defer close(hang)
		c := &Context{resources: resources{func() error {
			t.Error("the context was released under a node that is still in use")
			return nil
		}}}
		c.ports = []*port{{context: c, resources: resources{func() error { return <-hang }}}}
		start := time.Now()
		if err := c.Close(); err != nil || time.Since(start) != patience {
			t.Errorf("Close returned %v after %v", err, time.Since(start))
		}
	})
}
