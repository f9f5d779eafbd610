package dashboard

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// onWorld gives the page the world without its boxes, which may be millions. With it
// goes the simulator's survey: a [protocol.Map], or the chores of a house.
func (v *view) onWorld(world *msgs.World) {
	outline := *world
	outline.Boxes = nil
	show := func(part string, content any, err error) {
		if err != nil {
			v.n.Log().Warn("the world is not drawn", "cause", err)
			content = nil
		}
		v.state.Version++
		v.state.WorldVersion = v.state.Version
		v.screens.world.show(v.state.WorldVersion, map[string]any{"world": message{&outline}, part: content})
		v.refresh()
	}
	v.mapLabels = nil
	for _, box := range world.Boxes {
		v.mapLabels = append(v.mapLabels, box.Labels...)
	}
	v.mapLabels = label.Set(v.mapLabels)

	v.survey.Forget()
	part := "map"
	if len(world.Boxes) == 0 {
		part = "chores"
	}
	switch {
	case protocol.HasDocument(v.n, protocol.Survey):
		v.survey.Ask(&rosmsgs.TriggerRequest{}, func(response *rosmsgs.TriggerResponse) {
			survey, err := document(response)
			show(part, survey, err)
		}, func(error) {})
	case len(world.Boxes) == 0:
		show(part, nil, nil)
	default:
		sketch, err := mapOfBoxes(world)
		show("sketch", sketch, err)
	}
}

// mapOfBoxes is for a simulator that has no survey. Only a cell's own walls are taken to stop a move.
func mapOfBoxes(world *msgs.World) (*protocol.Map, error) {
	return protocol.NewMap(world.Boxes, func(_, _ int, kind *protocol.CellKind) {
		kind.Features = kind.Labels
		kind.Exits = slices.DeleteFunc(slices.Clone(world.Directions), func(direction string) bool {
			return slices.ContainsFunc(kind.Walls, func(side string) bool { return strings.Contains(direction, side) })
		})
	})
}
