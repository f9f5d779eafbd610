// Package msgs holds the messages, services and action of the ROS 2 package
// snn_agent_msgs as plain Go structs, generated from msg/, srv/ and action/.
package msgs
