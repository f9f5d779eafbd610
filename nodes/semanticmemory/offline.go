package semanticmemory

import (
	"fmt"
	"reflect"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Offline is [Node] with teach in place of the loop, so that its parameters and
// its file mean what they do in a run. It saves only if learning is on and teach succeeds.
//
// teach is a func(memory *snnagent.Memory, learning bool) error, or a func(*snnagent.Memory) error.
// Anything else fails the node's setup. Each form has been released, and a type parameter
// would break the programs that pass nil or that take Offline as a value.
func Offline(teach any) node.Definition {
	return node.Definition{Name: Node.Name, Setup: func(n *node.Node) error {
		run, err := teacherOf(teach)
		if err != nil {
			return err
		}
		s, err := declare(n)
		n.OnStart(func() error {
			s.store.unsaved = s.learning
			n.Finish()
			return run(s.memory, s.learning)
		})
		return err
	}}
}

type teacher = func(memory *snnagent.Memory, learning bool) error

func teacherOf(teach any) (teacher, error) {
	if full, ok := asFunc[teacher](teach); ok {
		return full, nil
	}
	if short, ok := asFunc[func(*snnagent.Memory) error](teach); ok {
		return func(memory *snnagent.Memory, _ bool) error { return short(memory) }, nil
	}
	return nil, fmt.Errorf("teach must be a func(*snnagent.Memory, bool) error or a func(*snnagent.Memory) error that is not nil, but is %#v", teach)
}

// asFunc is a type assertion that also takes a function of a named type, as a parameter of type F would.
func asFunc[F any](value any) (f F, ok bool) {
	v := reflect.ValueOf(value)
	if !v.IsValid() || !v.Type().AssignableTo(reflect.TypeFor[F]()) || v.IsNil() {
		return f, false
	}
	reflect.ValueOf(&f).Elem().Set(v)
	return f, true
}
