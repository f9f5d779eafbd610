// Package room holds the tests that run the nodes against a simulated robot in a room,
// on the embedded bus and in simulated time. They are judged by the robot's ground truth.
//
// The robot shares no geometry with the nodes: its points are complex numbers.
package room
