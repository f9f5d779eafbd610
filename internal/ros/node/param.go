package node

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// Value is a type that a parameter can have.
type Value interface {
	bool | int | float64 | string | []int | []float64 | []string
}

// Param describes a parameter.
type Param[T Value] struct {
	Name        string
	Default     T
	Description string
	// Range bounds a number, or each number of a list.
	Range Range
	// OneOf lists what a string, or each string of a list, may be.
	OneOf []string
	// Split reads a list of strings that was given as one string. Without it,
	// such a string is the list's only item.
	Split func(string) []string
	// Check refuses further values, at the start and in a change. It has no
	// effect, since a change of several parameters may yet be refused.
	Check func(T) error
	// OnChange applies a new value while the node runs. Without it the
	// parameter is read-only.
	OnChange func(T)
}

// Range is a closed interval. The zero Range allows everything.
type Range struct {
	bounded  bool
	min, max float64
}

// Between returns the range from low to high, both included.
func Between(low, high float64) Range { return Range{true, low, high} }

// AtLeast returns the range of finite numbers from low on.
func AtLeast(low float64) Range { return Range{true, low, math.MaxFloat64} }

// parameter is a declared parameter, whatever its type.
type parameter struct {
	descriptor rosmsgs.ParameterDescriptor
	value      rosmsgs.ParameterValue
	// prepare checks a new value and returns what would apply it.
	prepare func(rosargs.Value) (commit func(), err error)
}

// parameters are those of one node.
type parameters struct {
	node     *Node
	given    []rosargs.Override // those that address the node, but for "unset"
	winner   map[string]rosargs.Override
	declared map[string]*parameter
	events   *Publisher[*rosmsgs.ParameterEvent]
}

func (n *Node) setUpParameters() {
	n.params = parameters{node: n, winner: map[string]rosargs.Override{}, declared: map[string]*parameter{}}
	for _, override := range n.args.Overrides {
		if override.Addresses(n.Name()) && !override.Value.IsUnset() {
			n.params.given = append(n.params.given, override)
			n.params.winner[override.Name] = override
		}
	}
	n.params.serve()
}

// Declare makes a parameter known, in Setup, and returns its value: the last
// one given, or else the default. A bad value fails the node with its file and
// line, and the default is returned. The name may be built at run time.
func Declare[T Value](n *Node, p Param[T]) T {
	if _, twice := n.params.declared[p.Name]; twice {
		n.Fail(fmt.Errorf("the parameter %q is declared twice", p.Name))
	}
	value := p.initial(n)
	declared := &parameter{descriptor: p.describe(), value: toMessage(value)}
	declared.prepare = func(given rosargs.Value) (func(), error) {
		accepted, err := p.accept(given)
		if p.OnChange != nil {
			return func() {
				declared.value = toMessage(accepted)
				p.OnChange(accepted)
			}, err
		}
		// `ros2 param load` sends all of a file, also what stays as it is.
		if err == nil && reflect.DeepEqual(toMessage(accepted), declared.value) {
			return func() {}, nil
		}
		return nil, errors.New("it is read-only; give it when the node starts")
	}
	n.params.declared[p.Name] = declared
	return value
}

// initial returns the value that the node starts with.
func (p Param[T]) initial(n *Node) T {
	override, given := n.params.winner[p.Name]
	if !given {
		return p.Default
	}
	if override.Err != nil {
		n.Fail(override.Err)
		return p.Default
	}
	if override.Doubt != nil {
		n.log.Warn(override.Doubt.Error())
	}
	value, err := p.accept(override.Value)
	if err != nil {
		n.Fail(n.Blame(p.Name, err))
		return p.Default
	}
	n.log.Debug(fmt.Sprintf("%s is %v, from %s", p.Name, value, override.Origin))
	return value
}

// Given tells whether the user gave a parameter a value at the start.
func (n *Node) Given(name string) bool {
	_, given := n.params.winner[name]
	return given
}

// GivenValue returns what the user gave a parameter, for one whose type depends on that.
func (n *Node) GivenValue(name string) rosargs.Value { return n.params.winner[name].Value }

// GivenUnder lists the next parts of the names given under a prefix, in the
// order written: "sources" yields "front" if sources.front.topic was given.
func (n *Node) GivenUnder(prefix string) []string {
	var parts []string
	seen := map[string]bool{}
	for _, override := range n.params.given {
		rest, under := strings.CutPrefix(override.Name, prefix+".")
		if part, _, _ := strings.Cut(rest, "."); under && !seen[part] {
			seen[part] = true
			parts = append(parts, part)
		}
	}
	return parts
}

// Blame returns err as the fault of a parameter, or of a group of them such as
// "sources.front", with the file and line that gave it. Nil stays nil.
func (n *Node) Blame(name string, err error) error {
	if item, ok := errors.AsType[*ItemError](err); ok {
		return n.BlameItem(name, item.Index, err)
	}
	return n.BlameItem(name, -1, err)
}

// BlameItem is [Node.Blame] with the line of one item of a list.
func (n *Node) BlameItem(name string, item int, err error) error {
	if err == nil {
		return nil
	}
	err = fmt.Errorf("parameter %q: %w", name, err)
	override, given := n.params.winner[name]
	if !given {
		i := slices.IndexFunc(n.params.given, func(o rosargs.Override) bool { return strings.HasPrefix(o.Name, name+".") })
		if i < 0 {
			return err
		}
		override = n.params.given[i]
	}
	if item >= 0 && item < len(override.ItemOrigins) {
		override.Origin = override.ItemOrigins[item]
	}
	if n.started { // the value was sound, so this is no wrong usage
		return override.Origin.Errorf("%w", err)
	}
	return override.Errorf("%w", err)
}

// accept converts a value to the parameter's type, and checks it.
func (p Param[T]) accept(given rosargs.Value) (T, error) {
	var value T
	var err error
	switch v := any(&value).(type) {
	case *bool:
		*v, err = toBool(given)
	case *int:
		*v, err = p.Range.toInt(given)
	case *float64:
		*v, err = p.Range.toFloat(given)
	case *string:
		*v, err = p.toString(given)
	case *[]int:
		*v, err = toList(given, p.Range.toInt)
	case *[]float64:
		*v, err = toList(given, p.Range.toFloat)
	case *[]string:
		*v, err = toList(p.split(given), p.toString)
	}
	if err == nil && p.Check != nil {
		err = p.Check(value)
	}
	return value, err
}

func (p Param[T]) split(given rosargs.Value) rosargs.Value {
	if text, isText := given.Data.(string); isText && p.Split != nil {
		return list(p.Split(text))
	}
	return given
}

func (p Param[T]) toString(given rosargs.Value) (string, error) {
	text, err := toText(given)
	if err == nil && p.OneOf != nil && !slices.Contains(p.OneOf, text) {
		err = fmt.Errorf("%.60q is not a choice%s", text, suggest.Hint(text, p.OneOf))
	}
	return text, err
}

func (p Param[T]) describe() rosmsgs.ParameterDescriptor {
	d := rosmsgs.ParameterDescriptor{
		Name: p.Name, Type: toMessage(p.Default).Type, Description: p.Description, ReadOnly: p.OnChange == nil,
	}
	switch {
	case p.OneOf != nil:
		d.AdditionalConstraints = "one of: " + strings.Join(p.OneOf, ", ")
	case !p.Range.bounded:
	case d.Type == rosmsgs.ParameterTypeParameterInteger:
		high := int64(math.MaxInt64)
		if p.Range.max < math.MaxInt64 {
			high = int64(p.Range.max)
		}
		d.IntegerRange = []rosmsgs.IntegerRange{{FromValue: int64(p.Range.min), ToValue: high, Step: 1}}
	case d.Type == rosmsgs.ParameterTypeParameterDouble:
		d.FloatingPointRange = []rosmsgs.FloatingPointRange{{FromValue: p.Range.min, ToValue: p.Range.max}}
	default:
		d.AdditionalConstraints = "each " + p.Range.String()
	}
	return d
}
