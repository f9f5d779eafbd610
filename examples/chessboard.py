"""A detector that needs no camera: it imagines the floor as a chessboard, and reports KO on the dark squares.

The squares are fixed in the frame map, or in the odometry's if there is no map. One is centred on the origin,
so they match the agent's cells unless those are laid along askew walls.
"""

import contextlib

import rclpy
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import String
from tf2_msgs.msg import TFMessage

CELL_SIZE = 0.5  # metres, as the motor node's cell_size


def main() -> None:
    rclpy.init()
    node = rclpy.create_node("chessboard")
    labels = node.create_publisher(String, "labels", qos_profile_sensor_data)

    shift, turn = 0j, 1 + 0j  # of the odometry's frame on the map

    def follow_map(message: TFMessage) -> None:
        nonlocal shift, turn
        for link in message.transforms:
            if link.header.frame_id == "map":
                translation, rotation = link.transform.translation, link.transform.rotation
                shift, turn = complex(translation.x, translation.y), complex(rotation.w, rotation.z) ** 2

    def detect(odometry: Odometry) -> None:
        position = odometry.pose.pose.position
        place = (shift + turn * complex(position.x, position.y)) / CELL_SIZE
        dark = (round(place.real) + round(place.imag)) % 2 == 1
        # Seeing nothing is a reading too. Silence would mean that the detector is dead.
        labels.publish(String(data="KO" if dark else ""))

    node.create_subscription(TFMessage, "/tf", follow_map, 10)
    node.create_subscription(Odometry, "odom", detect, qos_profile_sensor_data)
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(node)


if __name__ == "__main__":
    main()
