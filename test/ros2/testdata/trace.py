"""Prints the first COUNT messages on experience, in hexadecimal: trace.py COUNT."""

import sys

import rclpy
from rclpy.qos import DurabilityPolicy, QoSProfile
from snn_agent_msgs.msg import Experience

count = int(sys.argv[1])
trace = []


def keep(data):
    trace.append(data.hex())
    if len(trace) == 50:
        print("under way", file=sys.stderr)


rclpy.init()
node = rclpy.create_node("tracer")
history = QoSProfile(depth=count, durability=DurabilityPolicy.TRANSIENT_LOCAL)
node.create_subscription(Experience, "experience", keep, history, raw=True)
while not node.count_publishers("experience"):
    rclpy.spin_once(node, timeout_sec=0.05)
print("listening", file=sys.stderr)
while len(trace) < count:
    rclpy.spin_once(node)
print("\n".join(trace))
