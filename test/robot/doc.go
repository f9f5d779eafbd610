// Package robot holds the tests that run the agent against a robot written
// in rclpy. They need the build tag ros2.
package robot
