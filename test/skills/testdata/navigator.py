"""Serves navigate_to_pose for room.py, and prints what becomes of each goal.

usage: navigator.py [FAULT...]

The first goals meet the faults in turn: reject, or hang until canceled. It aborts the
others if they lie outside the room or in the crate, which is too low for the laser.
"""

import contextlib
import sys
import time

import rclpy
from geometry_msgs.msg import Point
from nav2_msgs.action import NavigateToPose
from nav_msgs.msg import Odometry
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import ExternalShutdownException, MultiThreadedExecutor
from rclpy.wait_for_message import wait_for_message

FREE = {(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)}
NO_VALID_PATH = 208

faults = sys.argv[1:]
rclpy.init()
node = rclpy.create_node("bt_navigator")
watcher = rclpy.create_node("pose_watcher")
put = node.create_publisher(Point, "put", 10)


def on_goal(_):
    while not node.count_subscribers("navigate_to_pose/_action/feedback"):  # or the reply would be lost
        time.sleep(0.02)
    if faults[:1] == ["reject"]:
        print(f"goal {faults.pop(0)}")
        return GoalResponse.REJECT
    return GoalResponse.ACCEPT


def execute(handle):
    if faults:
        print(f"goal {faults.pop(0)}")
        while rclpy.ok() and not handle.is_cancel_requested:
            time.sleep(0.02)
        print("canceled")
        handle.canceled()
        return NavigateToPose.Result()
    assert handle.request.pose.header.frame_id == "odom"
    target = handle.request.pose.pose.position
    cell = round(target.x / 0.5), round(target.y / 0.5)
    if cell not in FREE:
        print("goal abort")
        handle.abort()
        return NavigateToPose.Result(error_code=NO_VALID_PATH)
    while True:
        put.publish(target)
        if wait_for_message(Odometry, watcher, "odom")[1].pose.pose.position == target:
            break
    print(f"goal {cell[0]},{cell[1]}")
    handle.succeed()
    return NavigateToPose.Result()


server = ActionServer(
    node,
    NavigateToPose,
    "navigate_to_pose",
    execute,
    goal_callback=on_goal,
    cancel_callback=lambda _: CancelResponse.ACCEPT,
    callback_group=ReentrantCallbackGroup(),
)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    rclpy.spin(node, MultiThreadedExecutor(num_threads=3))
