package skill

import (
	"errors"
	"fmt"
	"math"
	"regexp"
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
	endings    []error
	conditions []condition
}

func (f failure) holds(reply cdr.Fields, err error) bool {
	if slices.ContainsFunc(f.endings, func(ending error) bool { return errors.Is(err, ending) }) {
		return true
	}
	// The result of a goal that someone has canceled says nothing of the skill.
	if reply == nil || errors.Is(err, node.ErrCanceled) {
		return false
	}
	return slices.ContainsFunc(f.conditions, func(c condition) bool { return c.holds(reply) })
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
	for _, item := range params.Labels(n, name, defaultFailure(k, reply), "What counts as Failure") {
		n.Fail(n.Blame(name, f.add(strings.TrimSpace(item), k, reply)))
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
	if field, err := reply.Field("success"); err == nil && field.Kind == rosidl.Bool && field.Shape == rosidl.Single {
		items = append(items, "success == false")
	}
	return items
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
	c, err := parseCondition(item, reply)
	f.conditions = append(f.conditions, c)
	return err
}

// condition compares a field of a reply with a value.
type condition struct {
	path     fieldpath.Path
	operator string
	value    any // a float64 for any number
}

var conditionPattern = regexp.MustCompile(`^([\w.\[\]]+)\s*(==|!=|<=|>=|<|>)\s*(.+)$`)

func parseCondition(text string, reply *rosidl.Message) (condition, error) {
	match := conditionPattern.FindStringSubmatch(text)
	if match == nil {
		return condition{}, fmt.Errorf(`%.60q is neither aborted, rejected or timeout, nor a comparison such as "success == false"`, text)
	}
	path, err := fieldpath.Parse(match[1], reply)
	if err != nil {
		return condition{}, err
	}
	c := condition{path: path, operator: match[2]}
	c.value, err = parseValue(match[3], path.Field().Kind, reply.Constants)
	if _, isNumber := c.value.(float64); err == nil && !isNumber && c.operator != "==" && c.operator != "!=" {
		err = fmt.Errorf("%s is no number, so it takes only == and !=", path)
	}
	return c, err
}

func parseValue(text string, kind rosidl.Kind, constants []rosidl.Constant) (any, error) {
	if i := slices.IndexFunc(constants, func(c rosidl.Constant) bool { return c.Name == text }); i >= 0 {
		text = constants[i].Value
	}
	switch kind {
	case rosidl.Nested:
		return nil, errors.New("a whole message cannot be compared; name one of its fields")
	case rosidl.String, rosidl.WideString:
		return rosidl.Unquote(text), nil
	}
	bits, err := kind.Parse(text)
	switch kind {
	case rosidl.Bool:
		return bits != 0, err
	case rosidl.Float32:
		return float64(math.Float32frombits(uint32(bits))), err
	case rosidl.Float64:
		return math.Float64frombits(bits), err
	case rosidl.Uint64:
		return float64(bits), err
	default:
		return float64(int64(bits)), err
	}
}

// holds is true if any value of the path compares so.
func (c condition) holds(reply cdr.Fields) bool {
	return slices.ContainsFunc(c.path.Values(reply), func(v fieldpath.Value) bool {
		number, isNumber := v.Number()
		if !isNumber {
			return (v.Data == c.value) == (c.operator == "==")
		}
		switch limit := c.value.(float64); c.operator {
		case "==":
			return number == limit
		case "!=":
			return number != limit
		case "<":
			return number < limit
		case "<=":
			return number <= limit
		case ">":
			return number > limit
		default:
			return number >= limit
		}
	})
}
