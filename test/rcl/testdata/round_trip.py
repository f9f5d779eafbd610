"""rclpy's two ends of the round trip: round_trip.py ping|pong WARM_UP TRIPS."""

import contextlib
import statistics
import sys
import time

import rclpy
from rclpy.executors import ExternalShutdownException, SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile
from snn_agent_msgs.msg import FeatureSet

QOS = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def pong(node, executor):
    out = node.create_publisher(FeatureSet, "pong", QOS)
    node.create_subscription(FeatureSet, "ping", out.publish, QOS)
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        executor.spin()


def ping(node, executor, warm_up, trips):
    out = node.create_publisher(FeatureSet, "ping", QOS)
    message = FeatureSet(features=["OK", "NorthWall", "Sound"])
    arrivals = []

    def returned(_):
        arrivals.append(time.perf_counter_ns())
        out.publish(message)

    node.create_subscription(FeatureSet, "pong", returned, QOS)
    out.publish(message)
    while len(arrivals) <= warm_up + trips:
        executor.spin_once()
    times = [arrivals[i + 1] - arrivals[i] for i in range(warm_up, warm_up + trips)]
    print(int(statistics.median(times)))


def main(role, warm_up, trips):
    rclpy.init()
    node = rclpy.create_node(role)
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    if role == "ping":
        ping(node, executor, int(warm_up), int(trips))
    else:
        pong(node, executor)


main(*sys.argv[1:])
