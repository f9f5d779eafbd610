package gridworld

import (
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/gridworld"
)

// A box is one metre wide, with its centre at its coordinates.
const wallHeight = 0.3

var (
	soughtColor  = rosmsgs.ColorRGBA{R: 0.66, G: 0.87, B: 0.78, A: 1}
	avoidedColor = rosmsgs.ColorRGBA{R: 0.96, G: 0.77, B: 0.64, A: 1}
	floorColor   = rosmsgs.ColorRGBA{R: 0.88, G: 0.88, B: 0.88, A: 1}
	wallColor    = rosmsgs.ColorRGBA{R: 0.15, G: 0.15, B: 0.2, A: 1}
	agentColor   = rosmsgs.ColorRGBA{G: 0.45, B: 0.7, A: 1}

	// corners go clockwise from the north-west, so that a side joins corner side to the next.
	corners = [4]rosmsgs.Point{{X: -0.5, Y: 0.5}, {X: 0.5, Y: 0.5}, {X: 0.5, Y: -0.5}, {X: -0.5, Y: -0.5}}
)

func marker(header msgs.Header, namespace string, kind int32, scale rosmsgs.Vector3, color rosmsgs.ColorRGBA) rosmsgs.Marker {
	return rosmsgs.Marker{
		Header: header, Ns: namespace, Type: kind, Scale: scale, Color: color,
		Pose: rosmsgs.Pose{Orientation: rosmsgs.Quaternion{W: 1}},
	}
}

func centre(b gridworld.Box, z float64) rosmsgs.Point {
	return rosmsgs.Point{X: float64(b.X), Y: float64(b.Y), Z: z}
}

func worldMarkers(header msgs.Header, world *gridworld.World, wants snnagent.Policy) *rosmsgs.MarkerArray {
	floor := marker(header, "floor", rosmsgs.MarkerCubeList, rosmsgs.Vector3{X: 0.96, Y: 0.96, Z: 0.02}, floorColor)
	walls := marker(header, "walls", rosmsgs.MarkerLineList, rosmsgs.Vector3{X: 0.1}, wallColor)
	markers := []rosmsgs.Marker{{Header: header, Action: rosmsgs.MarkerDeleteall}}
	for i, box := range world.Boxes() {
		features, color := world.Features(box), floorColor
		if label.HasAny(features, wants.Avoid) {
			color = avoidedColor
		} else if label.HasAny(features, wants.Seek) {
			color = soughtColor
		}
		floor.Points, floor.Colors = append(floor.Points, centre(box, 0)), append(floor.Colors, color)
		walls.Points = appendWalls(walls.Points, world, box)
		if labels := world.Labels(box); len(labels) > 0 {
			text := marker(header, "labels", rosmsgs.MarkerTextViewFacing, rosmsgs.Vector3{Z: 0.18}, wallColor)
			text.ID, text.Text, text.Pose.Position = int32(i), strings.Join(labels, "\n"), centre(box, wallHeight)
			markers = append(markers, text)
		}
	}
	markers = append(markers, floor, walls)
	for i, box := range world.Obstacles() {
		block := marker(header, "obstacles", rosmsgs.MarkerCube, rosmsgs.Vector3{X: 1, Y: 1, Z: wallHeight}, wallColor)
		block.ID, block.Pose.Position = int32(i), centre(box, wallHeight/2)
		markers = append(markers, block)
	}
	return &rosmsgs.MarkerArray{Markers: markers}
}

func appendWalls(points []rosmsgs.Point, world *gridworld.World, box gridworld.Box) []rosmsgs.Point {
	for side := gridworld.North; side <= gridworld.West; side++ {
		if !world.HasWall(box, side) {
			continue
		}
		for _, corner := range []rosmsgs.Point{corners[side], corners[(side+1)%4]} {
			points = append(points, rosmsgs.Point{X: float64(box.X) + corner.X, Y: float64(box.Y) + corner.Y, Z: 0.05})
		}
	}
	return points
}

func agentMarkers(header msgs.Header, position gridworld.Box) *rosmsgs.MarkerArray {
	body := marker(header, "agent", rosmsgs.MarkerCylinder, rosmsgs.Vector3{X: 0.55, Y: 0.55, Z: 0.2}, agentColor)
	body.Pose.Position = centre(position, 0.1)
	return &rosmsgs.MarkerArray{Markers: []rosmsgs.Marker{body}}
}
