// Package skills tests skills, Nav2 and the action decision/reach over real
// ROS 2, against rclpy programs that know nothing of the agent's code.
package skills
