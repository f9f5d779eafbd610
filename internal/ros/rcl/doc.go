// Package rcl is the ROS 2 transport: a thin binding to the C library under
// rclcpp and rclpy. It needs the build tag ros2; without it [Open] fails.
//
// The binding knows no message type. Go does the CDR, and a type's support is
// loaded by name from the sourced installation. No C struct is mirrored in Go,
// so one source serves every release, though each needs its own build.
//
// rcl is given no arguments and publishes no /rosout: names, parameters and
// logging belong to the node API, which works the same on every transport.
package rcl
