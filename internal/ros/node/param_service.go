package node

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/suggest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
)

// serve offers what `ros2 param` expects of every node.
func (p *parameters) serve() {
	n := p.node
	p.events = Advertise[*rosmsgs.ParameterEvent](n, "/parameter_events", QoS{Depth: 1000})
	Serve(n, "~/list_parameters", p.list)
	Serve(n, "~/describe_parameters", func(r *rosmsgs.DescribeParametersRequest) *rosmsgs.DescribeParametersResponse {
		response := &rosmsgs.DescribeParametersResponse{}
		for _, name := range r.Names {
			response.Descriptors = append(response.Descriptors, p.find(name).descriptor)
		}
		return response
	})
	Serve(n, "~/get_parameters", func(r *rosmsgs.GetParametersRequest) *rosmsgs.GetParametersResponse {
		response := &rosmsgs.GetParametersResponse{}
		for _, name := range r.Names {
			response.Values = append(response.Values, p.find(name).value)
		}
		return response
	})
	Serve(n, "~/get_parameter_types", func(r *rosmsgs.GetParameterTypesRequest) *rosmsgs.GetParameterTypesResponse {
		response := &rosmsgs.GetParameterTypesResponse{}
		for _, name := range r.Names {
			response.Types = append(response.Types, p.find(name).value.Type)
		}
		return response
	})
	Serve(n, "~/set_parameters", func(r *rosmsgs.SetParametersRequest) *rosmsgs.SetParametersResponse {
		response := &rosmsgs.SetParametersResponse{}
		for _, change := range r.Parameters {
			response.Results = append(response.Results, p.set(change))
		}
		return response
	})
	Serve(n, "~/set_parameters_atomically", func(r *rosmsgs.SetParametersAtomicallyRequest) *rosmsgs.SetParametersAtomicallyResponse {
		return &rosmsgs.SetParametersAtomicallyResponse{Result: p.set(r.Parameters...)}
	})
}

func (p *parameters) names() []string { return slices.Sorted(maps.Keys(p.declared)) }

// find answers for an unknown name with the type "not set", so that replies
// still pair with requests by position.
func (p *parameters) find(name string) *parameter {
	if declared, ok := p.declared[name]; ok {
		return declared
	}
	return &parameter{descriptor: rosmsgs.ParameterDescriptor{Name: name}}
}

func (p *parameters) list(r *rosmsgs.ListParametersRequest) *rosmsgs.ListParametersResponse {
	within := func(rest string) bool { return r.Depth == 0 || uint64(strings.Count(rest, ".")) < r.Depth }
	var result rosmsgs.ListParametersResult
	for _, name := range p.names() {
		wanted := len(r.Prefixes) == 0 && within(name) || slices.ContainsFunc(r.Prefixes, func(prefix string) bool {
			rest, under := strings.CutPrefix(name, prefix+".")
			return name == prefix || under && within(rest)
		})
		if !wanted {
			continue
		}
		result.Names = append(result.Names, name)
		if dot := strings.LastIndex(name, "."); dot >= 0 && !slices.Contains(result.Prefixes, name[:dot]) {
			result.Prefixes = append(result.Prefixes, name[:dot])
		}
	}
	return &rosmsgs.ListParametersResponse{Result: result}
}

// Set changes one of the node's own parameters, as a caller would.
func (n *Node) Set(change rosmsgs.Parameter) error {
	if result := n.params.set(change); !result.Successful {
		return errors.New(result.Reason)
	}
	return nil
}

// set applies all of the changes or none.
func (p *parameters) set(changes ...rosmsgs.Parameter) rosmsgs.SetParametersResult {
	commits := make([]func(), len(changes))
	for i, change := range changes {
		var err error
		commits[i], err = p.prepare(change)
		if err != nil {
			return rosmsgs.SetParametersResult{Reason: fmt.Sprintf("parameter %.60q: %v", change.Name, err)}
		}
	}
	event := &rosmsgs.ParameterEvent{Node: p.node.Name()}
	for i, change := range changes {
		commits[i]()
		event.ChangedParameters = append(event.ChangedParameters, p.current(change.Name))
	}
	event.Stamp = p.node.Stamp()
	p.events.Publish(event)
	return rosmsgs.SetParametersResult{Successful: true}
}

func (p *parameters) prepare(change rosmsgs.Parameter) (commit func(), err error) {
	declared, ok := p.declared[change.Name]
	if !ok {
		return nil, errors.New("the node has none of that name" + suggest.Hint(change.Name, p.names()))
	}
	value, err := fromMessage(change.Value)
	if err != nil {
		return nil, err
	}
	return declared.prepare(value)
}

func (p *parameters) current(name string) rosmsgs.Parameter {
	return rosmsgs.Parameter{Name: name, Value: p.declared[name].value}
}

// announce publishes the parameters that the node starts with.
func (p *parameters) announce() {
	event := &rosmsgs.ParameterEvent{Stamp: p.node.Stamp(), Node: p.node.Name()}
	for _, name := range p.names() {
		event.NewParameters = append(event.NewParameters, p.current(name))
	}
	p.events.Publish(event)
}
