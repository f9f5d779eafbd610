// Package rosmsgs holds the standard ROS 2 types that the nodes use, and the
// registry of every generated type, those of package msgs included.
//
// To add a type, put its fields in definitions/PACKAGE/msg/NAME.msg (or
// srv/NAME.srv) and run "go generate ./...". A last field whose comment begins
// with "Absent before" may be missing from what older releases send.
//
// The structs start at zero: default values, such as a quaternion's w, are the
// caller's to set.
package rosmsgs

import (
	"maps"
	"slices"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

//go:generate go run ./generate ../../..

// Types lists the full names of all generated types, sorted. A service appears
// as its request and its response.
func Types() []string { return slices.Sorted(maps.Keys(constructors)) }

// New returns an empty message of the named type, if that type is generated.
func New(name string) (transport.Message, bool) {
	construct, known := constructors[rosidl.FullName(name)]
	if !known {
		return nil, false
	}
	return construct(), true
}

// Find returns the resolved definition of any type: that of the sourced ROS 2
// installation, or else the generated one. The parts of a service or an action
// have ROS 2's names, such as "std_srvs/srv/SetBool_Request".
func Find(name string) (*rosidl.Message, error) {
	return rosidl.Resolve(name, func(name string) (string, error) {
		text, err := rosidl.Installed(name)
		if builtIn, known := definitions[name]; err != nil && known {
			return builtIn, nil
		}
		return text, err
	})
}

// Definition returns the resolved definition of a generated type.
func Definition(name string) (*rosidl.Message, error) { return definitions.Resolve(name) }
