"""Drives the example's robot round the inner wall, as a person with a joystick might. It knows nothing of cells."""

import cmath
import math

import rclpy
from geometry_msgs.msg import TwistStamped
from tf2_msgs.msg import TFMessage

POINTS = [-0.55 - 0.4j, -0.9 + 0.1j, -0.4 + 0.45j, 0.05 + 0.58j, 0.6 + 0.55j, 1.1 + 0.3j, 1.4 - 0.1j]
POINTS += [0.9 - 0.45j, 0.6 - 0.9j, 1.1 - 1.0j, 1.5 - 0.55j]

rclpy.init()
node = rclpy.create_node("wander")
velocities = node.create_publisher(TwistStamped, "cmd_vel", 1)
frames = {}


def steer(message):
    for link in message.transforms:
        shift, turn = link.transform.translation, link.transform.rotation
        frames[link.child_frame_id] = complex(shift.x, shift.y), complex(turn.w, turn.z) ** 2
    if len(frames) < 2:
        return
    (origin, axis), (position, facing) = frames["odom"], frames["base_link"]
    ahead = (POINTS[0] - origin - axis * position) / (axis * facing)
    command = TwistStamped(header=message.transforms[0].header)
    command.twist.angular.z = max(-1.0, min(1.0, 2 * cmath.phase(ahead)))
    command.twist.linear.x = 0.18 * max(0.0, math.cos(cmath.phase(ahead))) ** 4
    velocities.publish(command)
    if abs(ahead) < 0.08:
        print("passed", POINTS.pop(0))


node.create_subscription(TFMessage, "/tf", steer, 1)
while POINTS:
    rclpy.spin_once(node)
