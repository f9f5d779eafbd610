"""Serves navigate_to_pose for room.py as Nav2 does, and prints what becomes of each goal.

usage: navigator.py [FAULT...]

The first goals meet the faults in turn: reject, hang until canceled, or an error code. For the others
it drives round the crate, which is too low for the laser. A blocked goal nearby succeeds on the spot.
A new goal aborts the present one.
"""

import contextlib
import itertools
import math
import sys
import threading
import time

import rclpy
from geometry_msgs.msg import Point
from nav2_msgs.action import NavigateToPose
from nav_msgs.msg import Odometry
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.executors import ExternalShutdownException, MultiThreadedExecutor
from rclpy.wait_for_message import wait_for_message

CELL, STEP, TICK = 0.5, 0.05, 0.02
FREE = [(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)]  # in the order of the only way through them
PLANNER_TOLERANCE, GOAL_TOLERANCE = 0.6, 0.125
NO_VALID_PATH = 208

faults = sys.argv[1:]
rclpy.init()
node = rclpy.create_node("bt_navigator")
watcher = rclpy.create_node("pose_watcher")
put = node.create_publisher(Point, "put", 10)
settling = threading.Lock()
goals: list[ServerGoalHandle] = []
# Where the robot is, and then the rest of its path. That outlasts a goal, as in Nav2.
path: list[complex] = [0j]


def cell_of(point: complex) -> tuple[int, int]:
    return round(point.real / CELL), round(point.imag / CELL)


def plan(start: complex, goal: complex) -> list[complex] | None:
    if cell_of(goal) not in FREE:
        return [start] if abs(goal - start) <= PLANNER_TOLERANCE else None
    first, last = FREE.index(cell_of(start)), FREE.index(cell_of(goal))
    between = FREE[first + 1 : last] or FREE[last + 1 : first][::-1]
    points = [start]
    for a, b in itertools.pairwise([start, *(complex(*cell) * CELL for cell in between), goal]):
        steps = math.ceil(abs(b - a) / STEP)
        points += [a + (b - a) * (i + 1) / steps for i in range(steps)]
    return points


def report(handle: ServerGoalHandle) -> None:
    feedback = NavigateToPose.Feedback(distance_remaining=float(sum(abs(b - a) for a, b in itertools.pairwise(path))))
    feedback.current_pose.header.frame_id, feedback.current_pose.pose.position = "odom", position()
    handle.publish_feedback(feedback)
    time.sleep(TICK)


def position() -> Point:
    return Point(x=path[0].real, y=path[0].imag)


def settle() -> None:
    put.publish(position())
    while wait_for_message(Odometry, watcher, "odom")[1].pose.pose.position != position():
        put.publish(position())


def on_goal(_: NavigateToPose.Goal) -> GoalResponse:
    while not node.count_subscribers("navigate_to_pose/_action/feedback"):  # or the reply would be lost
        time.sleep(TICK)
    if faults[:1] == ["reject"]:
        print(f"goal {faults.pop(0)}")
        return GoalResponse.REJECT
    return GoalResponse.ACCEPT


def fail(handle: ServerGoalHandle, fault: str) -> NavigateToPose.Result:
    print(f"goal {fault}")
    if fault != "hang":
        handle.abort()
        return NavigateToPose.Result(error_code=int(fault))
    while rclpy.ok() and not handle.is_cancel_requested:
        time.sleep(TICK)
    print("canceled")
    handle.canceled()
    return NavigateToPose.Result()


def execute(handle: ServerGoalHandle) -> NavigateToPose.Result:
    if faults:
        return fail(handle, faults.pop(0))
    assert handle.request.pose.header.frame_id == "odom"
    goals.append(handle)
    for _ in range(2):  # the planner takes its time
        report(handle)
    target = handle.request.pose.pose.position
    planned = plan(path[0], complex(target.x, target.y))
    if planned is None:
        del path[1:]
        return fail(handle, str(NO_VALID_PATH))
    path[:] = planned
    while True:
        report(handle)
        if handle is not goals[-1]:
            handle.abort()
            return NavigateToPose.Result()
        if handle.is_cancel_requested or abs(path[-1] - path[0]) <= GOAL_TOLERANCE:
            break
        del path[0]
        put.publish(position())
    with settling:
        settle()
    if handle.is_cancel_requested:
        print("goal canceled")
        handle.canceled()
    else:
        print("reached {},{}".format(*cell_of(path[0])))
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
    rclpy.spin(node, MultiThreadedExecutor(num_threads=4))
