"""Starts the example robot, the detector, the agent and its dashboard, and takes orders such as "go to the cat".

Further arguments, such as memory:=room.snn, go to the agent's launch file. With make, give them in ARGS.
An order may also name the person, the cup or a cell. Ctrl-D ends the example once the order under way is done.
The simulated clock waits for the detector, so the log may warn that it stands still.
"""

import argparse
import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import rclpy
import skimage.data
from PIL import Image
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from snn_agent_msgs.action import Reach
from std_srvs.srv import SetBool

HERE = Path(__file__).resolve().parent
# What the detector finds in each of scikit-image's photographs, in the order of their places on the walls.
PICTURES = {"cat": skimage.data.chelsea, "person": skimage.data.astronaut, "cup": skimage.data.coffee}
ORDER = re.compile(rf"(?:go to )?(?:the |a )?({'|'.join(PICTURES)}|cell_-?\d+_-?\d+)[.!]?")
HELP = 'Type "go to the cat", "go to the person", "go to the cup" or "go to cell_0_0". Ctrl-D ends.'


class Processes(contextlib.ExitStack):
    """Those of the example. All are stopped on the way out."""

    def __init__(self) -> None:
        super().__init__()
        self.running: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, *command: str | Path) -> None:
        path = os.pathsep.join(filter(None, [str(HERE.parent / "mujoco_robot"), os.getenv("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": path}
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=environment)
        except OSError as error:
            raise SystemExit(f"cannot start the {name}: {error}") from None
        self.running[name] = process
        self.callback(process.wait)
        self.callback(process.terminate)

    def check(self) -> None:
        for name, process in self.running.items():
            if process.poll() is not None:
                raise SystemExit(f"the {name} has ended, with status {process.returncode}")


class Progress:
    """Prints a goal's feedback when it changes. The agent repeats it every second."""

    def __init__(self) -> None:
        self.shown = ""

    def show(self, message: Any) -> None:
        feedback = message.feedback
        line = " ".join([f"{feedback.moves:5}", f"[{', '.join(feedback.situation)}]", feedback.status, *feedback.plan])
        if line != self.shown:
            print(line, flush=True)
        self.shown = line


class Commander:
    """Uses the agent as any program would: through a service and an action."""

    def __init__(self, node: Node, processes: Processes) -> None:
        self.node, self.processes = node, processes
        self.arming = node.create_client(SetBool, "motor/arm")
        self.reach = ActionClient(node, Reach, "decision/reach")

    def until(self, condition: Callable[[], object]) -> None:
        while not condition():
            self.processes.check()
            rclpy.spin_once(self.node, timeout_sec=0.2)

    def result(self, future: Any) -> Any:
        self.until(future.done)
        return future.result()

    def arm(self) -> None:
        self.until(lambda: self.node.count_publishers("camera/detections"))
        self.until(lambda: self.arming.service_is_ready() and self.reach.server_is_ready())
        while not self.result(self.arming.call_async(SetBool.Request(data=True))).success:
            time.sleep(1)  # the agent's log says what it still lacks

    def go_to(self, label: str) -> None:
        goal = self.result(self.reach.send_goal_async(Reach.Goal(features=[label]), Progress().show))
        result = self.result(goal.get_result_async()).result
        reached = result.outcome == Reach.Result.REACHED
        print(f"Reached {label} in {result.moves} moves." if reached else result.message, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--agent", default="snnagent", metavar="PROGRAM", help="a build of snnagent with ROS 2")
    options, launch_arguments = parser.parse_known_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    with contextlib.suppress(KeyboardInterrupt), tempfile.TemporaryDirectory() as folder, Processes() as processes:
        for number, (name, photograph) in enumerate(PICTURES.items()):
            Image.fromarray(photograph()).save(f"{folder}/{number}-{name}.png")
        processes.start("detector", sys.executable, HERE / "detector.py")
        processes.start("robot", sys.executable, HERE / "patient_robot.py", "--pictures", folder)
        agent = [options.agent, "launch", "robot", "--transport", "ros2", f"params_file:={HERE / 'cat.yaml'}"]
        processes.start("agent", *agent, "use_sim_time:=true", "dashboard:=true", *launch_arguments)
        commander = Commander(rclpy.create_node("commander"), processes)
        commander.arm()
        print(HELP, flush=True)
        for line in sys.stdin:
            if order := ORDER.fullmatch(" ".join(line.lower().split())):
                commander.go_to(order[1])
            else:
                print(HELP, flush=True)


if __name__ == "__main__":
    main()
