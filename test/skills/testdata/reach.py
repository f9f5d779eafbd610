"""A client of decision/reach. It prints its feedback, and then how the goal ended.

usage: reach.py "FEATURE, ..." [cancel]
"""

import sys

import rclpy
from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient, get_action_names_and_types
from rclpy.qos import DurabilityPolicy, QoSProfile
from snn_agent_msgs.action import Reach
from snn_agent_msgs.msg import Plan

STATUSES = {GoalStatus.STATUS_SUCCEEDED: "succeeded", GoalStatus.STATUS_CANCELED: "canceled"}


def finish(future):
    rclpy.spin_until_future_complete(node, future)
    return future.result()


def on_feedback(message):
    print("feedback", message.feedback.status, *message.feedback.plan)


rclpy.init()
node = rclpy.create_node("script")
client = ActionClient(node, Reach, "decision/reach")
client.wait_for_server()
# ROS 2 loses the reply to a client that the server has not yet discovered. It discovers subscribers in order.
plan, latched = rclpy.Future(), QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
node.create_subscription(Plan, "plan", lambda message: plan.done() or plan.set_result(message), latched)
finish(plan)
assert ("/decision/reach", ["snn_agent_msgs/action/Reach"]) in get_action_names_and_types(node)
handle = finish(client.send_goal_async(Reach.Goal(features=sys.argv[1].split(", ")), on_feedback))
assert handle.accepted
result = handle.get_result_async()
if sys.argv[2:] == ["cancel"]:
    assert len(finish(handle.cancel_goal_async()).goals_canceling) == 1
end = finish(result)
print(f"{STATUSES.get(end.status, 'aborted')} after {end.result.moves} moves: {end.result.message}")
