"""A simulated robot for those who have none. It speaks only ROS 2's common messages.

It takes cmd_vel, and publishes odom, scan, camera/image_raw, camera/camera_info, /tf, /tf_static and /clock.
It stops when the last command is 0.5 s old. Its odometry is counted from the wheels, so it drifts.
A stand-in for AMCL corrects that after each 0.25 m or 0.2 rad, and dates its transform a second ahead.
room.xml describes the room, and docs/robots.md is the guide.
"""

import argparse
import array
import math
import os
import signal
import time
from collections.abc import Iterable
from pathlib import Path

os.environ.setdefault("MUJOCO_GL", "egl")  # which needs no display; MuJoCo reads this as it is imported

import rclpy
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Quaternion, TransformStamped, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import CameraInfo, Image, LaserScan
from simulation import IMAGE_HEIGHT, IMAGE_WIDTH, Laser, Pose, Simulation
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

SECOND = 10**9
TICK = SECOND // 20
SCAN_PERIOD, IMAGE_PERIOD = SECOND // 10, SECOND // 4
COMMAND_TIMEOUT = SECOND // 2  # as diff_drive_controller's
CAMERA_FRAME = "camera_optical_frame"


def stamp(nanoseconds: int) -> Time:
    return Time(sec=nanoseconds // SECOND, nanosec=nanoseconds % SECOND)


def quaternion(numbers: Iterable[float]) -> Quaternion:
    w, x, y, z = map(float, numbers)
    return Quaternion(x=x, y=y, z=z, w=w)


def transform(
    parent: str, child: str, when: int, position: Iterable[float], rotation: Iterable[float]
) -> TransformStamped:
    message = TransformStamped(header=Header(stamp=stamp(when), frame_id=parent), child_frame_id=child)
    shift = message.transform.translation
    shift.x, shift.y, shift.z = map(float, position)
    message.transform.rotation = quaternion(rotation)
    return message


class Localiser:
    """Stands in for AMCL: it corrects the odometry in jumps, after some motion. It looks at the truth."""

    def __init__(self, simulation: Simulation) -> None:
        self.simulation = simulation
        self.correct()

    def correct(self) -> None:
        self.odometry = self.simulation.odometry
        self.correction = self.simulation.pose().compose(self.odometry.inverse())

    def transform(self, now: int) -> TransformStamped:
        moved = self.odometry.inverse().compose(self.simulation.odometry)
        if math.hypot(moved.x, moved.y) > 0.25 or abs(moved.yaw) > 0.2:  # AMCL's defaults
            self.correct()
        pose = self.correction
        return transform("map", "odom", now + SECOND, (pose.x, pose.y, 0), pose.quaternion())


class Robot:
    def __init__(self, node: Node, options: argparse.Namespace) -> None:
        self.options = options
        laser = Laser(math.radians(options.laser_yaw), options.upside_down, math.radians(options.laser_field))
        pictures = sorted(options.pictures.glob("*.png")) if options.pictures else []
        if options.pictures and not pictures:
            raise ValueError(f"there is no PNG file in {options.pictures}")
        self.simulation = Simulation(Pose(*options.start), laser, pictures, options.seed)
        self.localiser = None if options.no_map else Localiser(self.simulation)
        self.now, self.started = SECOND, time.monotonic()
        self.command, self.commanded = (0.0, 0.0), 0

        self.clock = node.create_publisher(Clock, "/clock", 1)
        self.tf = node.create_publisher(TFMessage, "/tf", 100)
        self.odometry = node.create_publisher(Odometry, "odom", 10)
        self.scans = node.create_publisher(LaserScan, "scan", qos_profile_sensor_data)
        self.images = node.create_publisher(Image, "camera/image_raw", 2)
        self.camera_info = node.create_publisher(CameraInfo, "camera/camera_info", 2)
        node.create_subscription(TwistStamped, "cmd_vel", self.on_velocity, 1)

        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        camera = self.simulation.model.camera("camera")
        mounts = [
            transform("base_link", "laser", self.now, laser.position, laser.quaternion()),
            transform("base_link", CAMERA_FRAME, self.now, camera.pos, (0.5, -0.5, 0.5, -0.5)),  # z ahead, y down
        ]
        node.create_publisher(TFMessage, "/tf_static", latched).publish(TFMessage(transforms=mounts))

    def on_velocity(self, message: TwistStamped) -> None:
        self.command = message.twist.linear.x, message.twist.angular.z
        self.commanded = message.header.stamp.sec * SECOND + message.header.stamp.nanosec or self.now

    def velocity(self) -> tuple[float, float]:
        return self.command if self.now - self.commanded <= COMMAND_TIMEOUT else (0.0, 0.0)

    def step(self) -> None:
        self.simulation.advance(*self.velocity(), TICK / SECOND)
        self.now += TICK
        self.publish_odometry()
        if self.now % SCAN_PERIOD == 0:
            self.scans.publish(self.scan())
        if self.now % IMAGE_PERIOD == 0:
            self.publish_camera()
        self.clock.publish(Clock(clock=stamp(self.now)))

    def publish_odometry(self) -> None:
        pose = self.simulation.odometry
        base = transform("odom", "base_link", self.now, (pose.x, pose.y, 0), pose.quaternion())
        transforms = [base]
        if self.localiser and self.now % SCAN_PERIOD == 0:
            transforms.append(self.localiser.transform(self.now))
        self.tf.publish(TFMessage(transforms=transforms))

        message = Odometry(header=base.header, child_frame_id=base.child_frame_id)
        message.pose.pose.position.x, message.pose.pose.position.y = pose.x, pose.y
        message.pose.pose.orientation = base.transform.rotation
        message.twist.twist.linear.x, message.twist.twist.angular.z = self.simulation.speed, self.simulation.turn_rate
        self.odometry.publish(message)

    def scan(self) -> LaserScan:
        laser = self.simulation.laser
        return LaserScan(
            header=Header(stamp=stamp(self.now), frame_id="laser"),
            angle_min=-laser.field / 2,
            angle_max=laser.field / 2 - laser.step,
            angle_increment=laser.step,
            scan_time=SCAN_PERIOD / SECOND,
            range_min=laser.range_min,
            range_max=laser.range_max,
            ranges=array.array("f", self.simulation.scan().tobytes()),
        )

    def publish_camera(self) -> None:
        """Rendering is slow, so it is done only while somebody looks."""
        header = Header(stamp=stamp(self.now), frame_id=CAMERA_FRAME)
        if self.camera_info.get_subscription_count():
            focal = IMAGE_HEIGHT / 2 / math.tan(math.radians(self.simulation.model.camera("camera").fovy[0]) / 2)
            x, y = IMAGE_WIDTH / 2, IMAGE_HEIGHT / 2
            info = CameraInfo(header=header, width=IMAGE_WIDTH, height=IMAGE_HEIGHT, distortion_model="plumb_bob")
            info.d, info.r = [0.0] * 5, [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
            info.k = [focal, 0.0, x, 0.0, focal, y, 0.0, 0.0, 1.0]
            info.p = [focal, 0.0, x, 0.0, 0.0, focal, y, 0.0, 0.0, 0.0, 1.0, 0.0]
            self.camera_info.publish(info)
        if self.images.get_subscription_count():
            image = Image(header=header, width=IMAGE_WIDTH, height=IMAGE_HEIGHT, encoding="rgb8", step=3 * IMAGE_WIDTH)
            image.data = array.array("B", self.simulation.image())
            self.images.publish(image)

    def wait(self, executor: SingleThreadedExecutor) -> None:
        """Takes commands until the next tick is due. After a delay the clock does not hurry to catch up."""
        due = self.started + TICK / SECOND / self.options.speed
        executor.spin_once(timeout_sec=0)
        while (left := due - time.monotonic()) > 0:
            executor.spin_once(timeout_sec=left)
        self.started = time.monotonic()


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not above zero")
    return float(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--start", type=float, nargs=3, default=(0, 0, 0), metavar=("X", "Y", "YAW"), help="in metres and radians")
    add("--speed", type=positive, default=1.0, help="the most simulated seconds to a real one")
    add("--pictures", type=Path, metavar="FOLDER", help="hang its PNG files on the walls")
    add("--laser-yaw", type=float, default=0.0, metavar="DEGREES", help="which way the laser is mounted")
    add("--laser-field", type=positive, default=360.0, metavar="DEGREES", help="how far round it sees")
    add("--upside-down", action="store_true", help="mount the laser upside down")
    add("--no-map", action="store_true", help="publish no map frame, so that nothing corrects the odometry")
    add("--seed", type=int, default=1, help="of the laser's noise")
    return parser.parse_args(rclpy.utilities.remove_ros_args()[1:])


def main(kind: type[Robot] = Robot) -> None:
    options = parse_arguments()
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: signals.append(number))
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node, executor = rclpy.create_node("robot"), SingleThreadedExecutor()
    executor.add_node(node)
    try:
        robot = kind(node, options)
    except ValueError as error:
        raise SystemExit(f"robot.py: {error}") from None
    while not signals:
        robot.step()
        robot.wait(executor)
    robot.simulation.close()
    node.destroy_node()
    rclpy.shutdown()


if __name__ == "__main__":
    main()
