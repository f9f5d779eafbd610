package skill

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/fieldpath"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
)

// failure lists the ways of ending that count as Failure.
type failure struct {
	endings []error
	tests   []fieldpath.Test
}

// judge returns an error if nothing can be learned from the request.
func (f failure) judge(reply cdr.Fields, err error) (failed bool, _ error) {
	switch {
	case slices.ContainsFunc(f.endings, func(ending error) bool { return errors.Is(err, ending) }):
		return true, nil
	case len(f.tests) == 0 || err != nil && !errors.Is(err, node.ErrAborted):
		return false, err // the result of a goal that someone has canceled says nothing of the skill
	case reply == nil:
		return false, node.ErrNoResult
	case slices.ContainsFunc(f.tests, func(t fieldpath.Test) bool { return t.Holds(reply) }):
		return true, nil
	}
	return false, err
}

func declareFailure(n *node.Node, name string, k kind, typeName string) (f failure) {
	if k == topic {
		if n.Given(name) {
			n.Fail(n.Blame(name, errors.New("a message gets no answer, so it cannot fail; the agent learns that it changed nothing")))
		}
		return f
	}
	reply, err := rosmsgs.Find(typeName + k.reply)
	if err != nil {
		n.Fail(n.Blame(name, err))
		return f
	}
	for i, item := range params.Labels(n, name, defaultFailure(k, reply), "What counts as Failure") {
		n.Fail(n.BlameItem(name, i, f.add(strings.TrimSpace(item), k, reply)))
	}
	return f
}

// defaultFailure takes a rejection as Failure, since a server often rejects a
// goal whose preconditions do not hold. A timeout may as well be a server that hangs.
func defaultFailure(k kind, reply *rosidl.Message) []string {
	var items []string
	if k == action {
		items = []string{"aborted", "rejected"}
	}
	return append(items, params.Unsuccessful(reply)...)
}

var endings = map[string]error{"aborted": node.ErrAborted, "rejected": node.ErrRejected, "timeout": ErrTimeout}

func (f *failure) add(item string, k kind, reply *rosidl.Message) error {
	if ending := endings[item]; ending != nil {
		if k != action && item != "timeout" {
			return fmt.Errorf("only an action's goal can be %s", item)
		}
		f.endings = append(f.endings, ending)
		return nil
	}
	test, err := fieldpath.ParseTest(item, fieldpath.In(reply))
	if errors.Is(err, fieldpath.ErrNoComparison) {
		return fmt.Errorf(`%.60q is neither aborted, rejected or timeout, nor a comparison such as "success == false"`, item)
	}
	f.tests = append(f.tests, test)
	return err
}
