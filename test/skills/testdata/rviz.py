"""Sends Nav2 to the window as an operator would, and prints whether it got there."""

import rclpy
from action_msgs.msg import GoalStatus, GoalStatusArray
from nav2_msgs.action import NavigateToPose
from rclpy.action import ActionClient
from rclpy.qos import qos_profile_action_status_default

rclpy.init()
node = rclpy.create_node("rviz")
client = ActionClient(node, NavigateToPose, "navigate_to_pose")
client.wait_for_server()
# ROS 2 loses the reply to a client that the server has not yet discovered. It discovers subscribers in order.
heard = rclpy.Future()
node.create_subscription(
    GoalStatusArray,
    "navigate_to_pose/_action/status",
    lambda message: heard.done() or heard.set_result(message),
    qos_profile_action_status_default,
)
rclpy.spin_until_future_complete(node, heard)
goal = NavigateToPose.Goal()
goal.pose.header.frame_id, goal.pose.pose.position.x, goal.pose.pose.position.y = "odom", 1.0, 0.5
accepted = client.send_goal_async(goal)
rclpy.spin_until_future_complete(node, accepted)
result = accepted.result().get_result_async()
rclpy.spin_until_future_complete(node, result)
print("succeeded" if result.result().status == GoalStatus.STATUS_SUCCEEDED else "failed")
