"""A robot in a room of three by two cells. It goes where it is put, and its clock runs four times as fast.

SIGUSR1 stops the clock, and SIGUSR2 lets it go on.
"""

import math
import signal
import time

import rclpy
from geometry_msgs.msg import Point
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan
from std_msgs.msg import String

CELL = 0.5
NAMES = [["Dock", "Hall", "Desk"], ["Sofa", "Crate", "Window"]]
ANGLES = [math.radians(degrees + 0.5) for degrees in range(0, 360, 5)]
TICK = 0.05

rclpy.init()
node = rclpy.create_node("room")
here, stops = Point(), set()
signal.signal(signal.SIGUSR1, lambda *_: stops.add(True))
signal.signal(signal.SIGUSR2, lambda *_: stops.clear())


def put(point):
    here.x, here.y = point.x, point.y


def distance(angle):
    east, north = math.cos(angle), math.sin(angle)
    across = ((2.5 if east > 0 else -0.5) * CELL - here.x) / east
    along = ((1.5 if north > 0 else -0.5) * CELL - here.y) / north
    return min(across, along)


node.create_subscription(Point, "put", put, 10)
topics = {Clock: "clock", Odometry: "odom", LaserScan: "scan", String: "labels"}
out = {kind: node.create_publisher(kind, topic, 10) for kind, topic in topics.items()}
ticks = 20
try:
    while True:
        while stops:
            time.sleep(TICK)
        ticks += 1
        now = rclpy.time.Time(seconds=ticks * TICK).to_msg()
        odometry = Odometry(child_frame_id="base_link")
        odometry.header.stamp, odometry.header.frame_id, odometry.pose.pose.position = now, "odom", here
        scan = LaserScan(angle_min=ANGLES[0], angle_max=ANGLES[-1], angle_increment=math.radians(5))
        scan.header.stamp, scan.header.frame_id = now, "base_link"
        scan.range_min, scan.range_max, scan.ranges = 0.05, 5.0, [distance(angle) for angle in ANGLES]
        name = NAMES[round(here.y / CELL)][round(here.x / CELL)]
        for message in (Clock(clock=now), odometry, scan, String(data=name)):
            out[type(message)].publish(message)
        rclpy.spin_once(node, timeout_sec=0)
        time.sleep(TICK / 4)
except (KeyboardInterrupt, rclpy.executors.ExternalShutdownException):
    pass
