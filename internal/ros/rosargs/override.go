package rosargs

import (
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

// EveryNode is the key that addresses all nodes.
const EveryNode = "/**"

// Override is a value given to a parameter.
type Override struct {
	// Key is the key of a parameter file that it stands under, which may have
	// wildcards. It is empty if the value was given to this node alone.
	Key   string
	Name  string
	Value Value
	// Origin is where the value was written, and KeyOrigin where the key was.
	Origin, KeyOrigin yamlfile.Position
	// ItemOrigins has that of each item, for a list in a file.
	ItemOrigins []yamlfile.Position
	// Err says why the value cannot be used, and Doubt why it may not be what was
	// meant. Both name the line. They concern only a node that takes the value,
	// so that another program's part of a file stops none of ours.
	Err, Doubt error
}

// Addresses tells whether the override is meant for a node's full name.
func (o Override) Addresses(node string) bool { return o.Key == "" || Matches(o.Key, node) }

// IsShared tells whether the override may be meant for another node than those
// that it addresses here.
func (o Override) IsShared() bool { return strings.HasSuffix(o.Key, "*") }

// Errorf returns an error that starts with the override's origin. One without
// a line was on the command line, which makes this wrong usage.
func (o Override) Errorf(format string, args ...any) error {
	err := o.Origin.Errorf(format, args...)
	if o.Origin.Line == 0 {
		return usage.Errorf("%w", err)
	}
	return err
}
