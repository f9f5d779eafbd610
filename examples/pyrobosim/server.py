"""Serves a pyrobosim world as pyrobosim_ros does, for where that cannot be built. It knows nothing of the agent.

It has the action execute_action and the service request_world_state, whose poses it leaves empty.
"""

import contextlib
import sys
from typing import Any

import rclpy
from house import House
from pyrobosim.planning.actions import TaskAction
from pyrobosim_msgs.action import ExecuteTaskAction
from pyrobosim_msgs.msg import ExecutionResult, LocationState, ObjectState, RobotState
from pyrobosim_msgs.srv import RequestWorldState
from rclpy.action import ActionServer
from rclpy.executors import ExternalShutdownException


class Server:
    def __init__(self, world: Any) -> None:
        self.world = world
        self.node = rclpy.create_node("pyrobosim")
        self.action = ActionServer(self.node, ExecuteTaskAction, "execute_action", self.execute)
        self.node.create_service(RequestWorldState, "request_world_state", self.tell_state)

    def execute(self, handle: Any) -> Any:
        """A goal that the robot has tried succeeds, whatever came of it."""
        asked = handle.request.action
        robot = self.world.get_robot_by_name(asked.robot)
        if robot is None:
            handle.abort()
            return ExecuteTaskAction.Result(execution_result=ExecutionResult(status=ExecutionResult.INVALID_ACTION))
        action = TaskAction(asked.type, object=asked.object or None, target_location=asked.target_location or None)
        result = robot.execute_action(action, handle.request.realtime_factor)
        print("things", *(f"{thing.name}:{thing.parent.name}" for thing in self.world.objects), flush=True)
        handle.succeed()
        return ExecuteTaskAction.Result(
            execution_result=ExecutionResult(status=int(result.status), message=result.message or "")
        )

    def tell_state(self, request: Any, response: Any) -> Any:
        """A named robot is told only of what it has detected, and an unknown one of nothing."""
        things = self.world.objects
        if request.robot:
            robot = self.world.get_robot_by_name(request.robot)
            if robot is None:
                return response
            things = robot.get_known_objects()
        response.state.objects = [ObjectState(name=t.name, category=t.category, parent=t.parent.name) for t in things]
        response.state.locations = [location_state(location) for location in self.world.locations]
        response.state.robots = [robot_state(robot) for robot in self.world.robots]
        return response


def location_state(location: Any) -> Any:
    return LocationState(
        name=location.name,
        category=location.category,
        spawns=[surface.name for surface in location.children],
        parent=location.get_room_name(),
        is_open=location.is_open,
        is_locked=location.is_locked,
    )


def robot_state(robot: Any) -> Any:
    return RobotState(
        name=robot.name,
        battery_level=float(robot.battery_level),
        holding_object=robot.manipulated_object is not None,
        manipulated_object=getattr(robot.manipulated_object, "name", ""),
        last_visited_location=getattr(robot.location, "name", robot.location or ""),
    )


if __name__ == "__main__":
    rclpy.init(args=sys.argv)
    server = Server(House("test_world", seed=1).world)
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(server.node)
