package dashboard

import (
	"context"
	"encoding/json"
	"sync"
	"sync/atomic"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

// screen holds the latest version of a document. The node's goroutine replaces
// it and never waits; any goroutine reads it.
type screen struct {
	latest atomic.Pointer[frame]
}

type frame struct {
	version  int64
	replaced chan struct{}
	// encode does the work once for all browsers, and not at all for none.
	encode func() ([]byte, error)
}

// show takes content that nobody changes afterwards.
func (s *screen) show(version int64, content any) {
	next := &frame{version, make(chan struct{}), sync.OnceValues(func() ([]byte, error) { return json.Marshal(content) })}
	if old := s.latest.Swap(next); old != nil {
		close(old.replaced)
	}
}

// after returns the latest frame, once that is not the given version or ctx ends.
func (s *screen) after(ctx context.Context, version int64) *frame {
	if f := s.latest.Load(); f.version == version {
		select {
		case <-f.replaced:
		case <-ctx.Done():
		}
	}
	return s.latest.Load()
}

// message is a ROS message in JSON, as `snnagent bag cat` prints it: with the
// names of its definition, and with NaN as text. The zero message is null.
type message struct{ transport.Message }

func (m message) MarshalJSON() ([]byte, error) {
	if m.Message == nil {
		return []byte("null"), nil
	}
	data, err := cdr.Append(nil, m.Message)
	if err != nil {
		return nil, err
	}
	definition, known := definitions.Load(m.ROSType())
	if !known {
		definition, err = rosmsgs.Definition(m.ROSType())
		if err != nil {
			return nil, err
		}
		definitions.Store(m.ROSType(), definition)
	}
	return cdr.AppendJSON(nil, data, definition.(*rosidl.Message))
}

// definitions spares parsing a type for each of its messages.
var definitions sync.Map
