package dashboard

import (
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
)

// onWorld gives the page the world with a [protocol.Map] in place of its boxes, which may be millions.
func (v *view) onWorld(world *msgs.World) {
	show := func(cells any, err error) {
		if err != nil {
			v.n.Log().Warn("the world is not drawn", "cause", err)
			cells = nil
		}
		outline := *world
		outline.Boxes = nil
		v.state.Version++
		v.state.WorldVersion = v.state.Version
		v.screens.world.show(v.state.WorldVersion, map[string]any{"world": message{&outline}, "map": cells})
		v.refresh()
	}
	v.survey.Forget()
	switch {
	case len(world.Boxes) == 0: // a house
		show(nil, nil)
	case protocol.HasDocument(v.n, protocol.Survey):
		v.survey.Ask(&rosmsgs.TriggerRequest{}, func(response *rosmsgs.TriggerResponse) { show(document(response)) }, func(error) {})
	default:
		show(mapOfBoxes(world))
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
