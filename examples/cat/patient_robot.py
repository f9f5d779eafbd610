"""The example robot, with a clock that waits for the detector. On a slow computer the whole world then slows down."""

import argparse
import time

import robot
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from vision_msgs.msg import Detection2DArray

# Simulated time from an image to its detections. At the robot's rate of turn, everything is then in two images.
LONGEST_DELAY = robot.SECOND * 9 // 20
# Real seconds after which an image is taken to be lost.
PATIENCE = 10.0


class PatientRobot(robot.Robot):
    def __init__(self, node: Node, options: argparse.Namespace) -> None:
        super().__init__(node, options)
        self.unanswered: int | None = None  # the time of the image that the detector is working on
        node.create_subscription(Detection2DArray, "camera/detections", self.on_detections, 1)

    def on_detections(self, _: Detection2DArray) -> None:
        self.unanswered = None

    def publish_camera(self) -> None:
        if self.unanswered is None and self.images.get_subscription_count():
            self.unanswered = self.now
            super().publish_camera()

    def wait(self, executor: SingleThreadedExecutor) -> None:
        deadline = time.monotonic() + PATIENCE
        while self.unanswered is not None and self.now - self.unanswered >= LONGEST_DELAY:
            executor.spin_once(timeout_sec=0.1)
            if time.monotonic() > deadline:
                self.unanswered = None
        super().wait(executor)


if __name__ == "__main__":
    robot.main(PatientRobot)
