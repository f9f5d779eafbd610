"""The least that stands in for the perception node."""

import rclpy
from snn_agent_msgs.msg import Detections, FeatureSet

rclpy.init()
node = rclpy.create_node("perception")
features = node.create_publisher(FeatureSet, "features", 10)


def perceive(seen):
    features.publish(FeatureSet(run=seen.run, step=seen.step, features=seen.labels))


node.create_subscription(Detections, "detections", perceive, 10)
rclpy.spin(node)
