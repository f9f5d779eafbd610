"""A detector that needs no camera: it imagines the floor as a chessboard, and reports KO on the dark squares.

The squares are fixed in the odometry's frame. They match the agent's cells if the robot starts at a cell's centre,
facing east.
"""

import contextlib

import rclpy
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import String

CELL_SIZE = 0.5  # metres, as the motor node's cell_size


def main() -> None:
    rclpy.init()
    node = rclpy.create_node("chessboard")
    labels = node.create_publisher(String, "labels", qos_profile_sensor_data)

    def detect(odometry: Odometry) -> None:
        position = odometry.pose.pose.position
        dark = (round(position.x / CELL_SIZE) + round(position.y / CELL_SIZE)) % 2 == 1
        # Seeing nothing is a reading too. Silence would mean that the detector is dead.
        labels.publish(String(data="KO" if dark else ""))

    node.create_subscription(Odometry, "odom", detect, qos_profile_sensor_data)
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(node)


if __name__ == "__main__":
    main()
