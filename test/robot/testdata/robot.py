"""A round differential-drive robot in a walled room. It knows none of the agent's messages.

Its clock runs as fast as cmd_vel answers it, so a busy machine slows the robot
down instead of making its controller late. It has no timeout of its own: its
wheels keep turning until they are told to stop.

It takes commands on /script, prints what a test waits for, and ends with a line of JSON.
"""

import argparse
import array
import json
import math
import signal
import time

import numpy as np
import rclpy
from builtin_interfaces.msg import Time
from geometry_msgs.msg import TwistStamped
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import QoSProfile, qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from std_msgs.msg import String
from vision_msgs.msg import Classification, ObjectHypothesis

CELL = 0.5
WALL = 2.5 * CELL  # the room has five cells a side, around the origin
RADIUS = 0.11
BRAKING, TURN_BRAKING = 4.0, 20.0  # m/s² and rad/s²
BEAMS, REACH = 120, 2.0
FLICKER = 0.1  # the share of wrong classifications
SECOND = 10**9


def toward(value, target, most):
    return min(max(target, value - most), value + most)


class Body:
    """The truth."""

    def __init__(self, rng):
        self.rng = rng
        self.x, self.y, self.heading = 0.08, -0.06, 0.4
        self.speed = self.turn = 0.0
        self.drift = np.zeros(2)  # of the odometry
        self.clearance = math.inf

    def move(self, speed, turn, dt):
        self.speed = toward(self.speed, speed * self.rng.normal(0.96, 0.03), BRAKING * dt)
        self.turn = toward(self.turn, turn * self.rng.normal(1.03, 0.03) + 0.05 * speed, TURN_BRAKING * dt)
        way, midway = self.speed * dt, self.heading + self.turn * dt / 2
        self.x += way * math.cos(midway)
        self.y += way * math.sin(midway)
        self.heading += self.turn * dt
        self.drift += self.rng.normal(0, 0.001 * math.sqrt(abs(way)), 2)
        self.clearance = min(self.clearance, WALL - RADIUS - max(abs(self.x), abs(self.y)))

    def cell(self):
        return round(self.x / CELL), round(self.y / CELL)

    def ranges(self, laser_x):
        angles = self.heading + np.arange(BEAMS) * (2 * math.pi / BEAMS)
        x, y = self.x + laser_x * math.cos(self.heading), self.y + laser_x * math.sin(self.heading)
        cos, sin = np.cos(angles), np.sin(angles)
        with np.errstate(divide="ignore"):
            ranges = np.minimum((np.copysign(WALL, cos) - x) / cos, (np.copysign(WALL, sin) - y) / sin)
        ranges += self.rng.normal(0, 0.008, BEAMS)
        ranges[ranges > REACH] = math.inf
        luck = self.rng.random(BEAMS)
        ranges[luck < 0.04] = math.nan
        ranges[luck < 0.02] = 0.0
        return ranges


class Robot:
    def __init__(self, node, options):
        self.options = options
        self.rng = np.random.default_rng(options.seed)
        self.body = Body(self.rng)
        self.now, self.tick = 1000 * SECOND, round(options.tick * SECOND)
        self.command, self.answered, self.last_motion = (0.0, 0.0), 0, 0
        self.fastest = [0.0, 0.0]
        self.cells = []  # each time of entry, with the cell
        self.cut, self.cone, self.slow_motion = set(), False, False
        self.cut_due, self.cut_at, self.stopped_after = False, None, None

        self.clock = node.create_publisher(Clock, "/clock", 1)
        self.odometry = node.create_publisher(Odometry, "odom", 10)
        self.laser = node.create_publisher(LaserScan, "scan", qos_profile_sensor_data)
        self.classifier = node.create_publisher(Classification, "floor", qos_profile_sensor_data)
        node.create_subscription(TwistStamped, "cmd_vel", self.on_velocity, QoSProfile(depth=1))
        node.create_subscription(String, "script", self.on_script, 10)
        self.odometry_message = Odometry(child_frame_id="base_link")
        self.scan_message = LaserScan(angle_increment=2 * math.pi / BEAMS, range_min=0.1, range_max=REACH)

    def on_velocity(self, message):
        self.command = message.twist.linear.x, message.twist.angular.z
        self.answered = message.header.stamp.sec * SECOND + message.header.stamp.nanosec
        self.fastest = [max(most, abs(now)) for most, now in zip(self.fastest, self.command, strict=True)]

    def on_script(self, message):
        match message.data.split():
            case ["cut", "odometry"]:
                self.cut_due = True  # when it hurts most
            case ["cut", sensor]:
                self.cut.add(sensor)
            case ["restore", sensor]:
                self.cut.remove(sensor)
            case ["add", "cones"]:
                self.cone = True
            case ["slow", "down"]:
                self.slow_motion = True
            case ["report"]:
                print(f"commanded {self.command[0]} {self.command[1]}")
            case _:
                raise ValueError(message.data)

    def stamp(self):
        return Time(sec=self.now // SECOND, nanosec=self.now % SECOND)

    def step(self):
        body = self.body
        self.now += self.tick
        body.move(*self.command, self.tick / SECOND)
        if any(self.command):
            self.last_motion = self.now
        if not self.cells or self.cells[-1][1:] != body.cell():
            self.cells.append((self.now, *body.cell()))
        self.time_the_stop()

        stamp = self.stamp()
        if "odometry" not in self.cut:
            self.publish_odometry(stamp)
        if self.now % round(self.options.scan_period * SECOND) == 0:
            self.publish_scan(stamp)
        if "classifier" not in self.cut:
            self.publish_classification(stamp)
        self.clock.publish(Clock(clock=stamp))

    def time_the_stop(self):
        if self.cut_due and self.body.speed > 0.25:
            self.cut.add("odometry")
            self.cut_due, self.cut_at = False, self.now - self.tick  # the last that was sent
        elif self.cut_at and self.body.speed == self.body.turn == 0:
            self.stopped_after, self.cut_at = (self.now - self.cut_at) / SECOND, None
            print("the wheels have stopped")

    def publish_odometry(self, stamp):
        body, message = self.body, self.odometry_message
        noise = self.rng.normal(0, 0.001, 3)
        pose, twist = message.pose.pose, message.twist.twist
        message.header.stamp = stamp
        pose.position.x, pose.position.y = ((body.x, body.y) + body.drift + noise[:2]).tolist()
        half = (body.heading + 3 * noise[2]) / 2
        pose.orientation.z, pose.orientation.w = math.sin(half), math.cos(half)
        twist.linear.x, twist.angular.z = body.speed, body.turn
        self.odometry.publish(message)

    def publish_scan(self, stamp):
        self.scan_message.header.stamp = stamp
        self.scan_message.ranges = array.array("f", self.body.ranges(self.options.laser_x))
        self.laser.publish(self.scan_message)

    def publish_classification(self, stamp):
        x, y = self.body.cell()
        truths = {"dark tile": (x + y) % 2 == 1, "dust": True}
        if self.cone:
            truths["cone"] = x == 0
        message = Classification()
        message.header.stamp = stamp
        for label, truth in truths.items():
            seen = truth != (self.rng.random() < FLICKER)
            score = self.rng.uniform(0.7, 1) if seen else self.rng.uniform(0, 0.4)
            message.results.append(ObjectHypothesis(class_id=label, score=score))
        self.classifier.publish(message)

    def await_command(self, executor):
        """Waits long while the wheels turn, and otherwise lets time pass at no less than its real pace."""
        if self.slow_motion and self.command[0] > 0.3:
            print("in slow motion")
            time.sleep(0.3)
        start = time.monotonic()
        if self.now - self.last_motion > 3 * SECOND:
            time.sleep(0.01)  # an agent that is stuck needs no fast clock
        while self.answered < self.now:
            waited = time.monotonic() - start
            if waited > (10 if any(self.command) else self.tick / SECOND):
                return
            if waited > 0.05:
                self.clock.publish(Clock(clock=self.stamp()))  # it may have been lost
            executor.spin_once(timeout_sec=0.05)

    def summary(self):
        return {
            "clearance": self.body.clearance,
            "speed": self.fastest[0],
            "turn_rate": self.fastest[1],
            "stopped_after": self.stopped_after,
            "cells": self.cells,
        }


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tick", type=float, default=0.1, help="the motor node's control period")
    parser.add_argument("--scan-period", type=float, default=0.1)
    parser.add_argument("--laser-x", type=float, default=0.0)
    options = parser.parse_args()

    interrupts = []
    signal.signal(signal.SIGINT, lambda *_: interrupts.append(True))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("robot", start_parameter_services=False)
    robot, executor = Robot(node, options), SingleThreadedExecutor()
    executor.add_node(node)
    while not interrupts:
        robot.step()
        robot.await_command(executor)
    print(json.dumps(robot.summary()))
    node.destroy_node()
    rclpy.shutdown()


if __name__ == "__main__":
    main()
