"""The example's robot, for tests. Its clock runs as fast as cmd_vel answers it, it takes commands on /script,
and it ends with its ground truth as a line of JSON."""

import argparse
import itertools
import json
import math
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[3] / "examples" / "mujoco_robot"))

import numpy as np
from robot import SECOND, TICK, Robot, main, stamp
from rosgraph_msgs.msg import Clock
from simulation import Pose
from std_msgs.msg import String

CELL, MARGIN = 0.5, 0.18
AWAY, CRATE = Pose(2.5, 0), Pose(-1, -1)
ABREAST = 0.26  # from the crate's centre to that of a robot that just touches its side
POSTS = {35: 0.10, 125: 0.13, 235: 0.13, 325: 0.10}  # metres from the laser, by the first of their eight beams


def parse_habits():
    """Takes its own options out of the example's."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("--posts", action="store_true", help="around the laser, as on a TurtleBot 4")
    parser.add_argument("--reverse-limit", type=float, default=math.inf, help="in metres, as on a Create 3")
    parser.add_argument("--skew", type=int, default=0, help="seconds by which the stamps are ahead of /clock")
    parser.add_argument("--exact", action="store_true", help="an odometry that neither drifts nor slips")
    habits, sys.argv[1:] = parser.parse_known_args()
    return habits


HABITS = parse_habits()
SKEW = HABITS.skew * SECOND


class SkewedClock:
    def __init__(self, publisher):
        self.publisher = publisher

    def publish(self, message):
        message.clock.sec -= HABITS.skew
        self.publisher.publish(message)


class Tested(Robot):
    def __init__(self, node, options):
        super().__init__(node, options)
        self.clock = SkewedClock(self.clock)
        self.reversed = 0.0
        self.labels = node.create_publisher(String, "labels", 5)
        node.create_subscription(String, "script", self.on_script, 10)
        self.due = None  # a fault that is to strike while the robot drives
        self.fault, self.struck = None, 0
        self.overlap = 0.0  # by which the crate is to stand in the robot's path
        self.last_motion = 0
        self.truth = {"cells": [], "touches": [], "faults": [], "refusals": 0}
        model = self.simulation.model
        self.floor = model.geom("floor").id
        model.geom_size[model.body("left wheel").geomadr[0]] *= 1.02  # a worn tyre is a fact of life
        Tested.instance = self

    def on_script(self, message):
        match message.data.split():
            case ["open", "door"]:
                self.truth["open"] = list(self.open_moves())  # what was possible all along
                self.put("door", Pose(3, -1))
            case ["person" | "hold" | "cover" | "freeze" as fault]:
                self.due = fault
            case ["graze", overlap]:
                self.due, self.overlap = "graze", float(overlap)
            case _:
                raise ValueError(message.data)

    def put(self, body, pose):
        index = self.simulation.model.body(body).mocapid[0]
        self.simulation.data.mocap_pos[index][:2], self.simulation.data.mocap_quat[index] = pose[:2], pose.quaternion()

    def strike(self):
        """Each fault begins early in a drive, and lasts four seconds."""
        pose = self.simulation.pose()
        east, north = (math.remainder(x, CELL) for x in pose[:2])
        # A drive also ends near a centre, where a person would stand beyond its goal.
        leaving = east * math.cos(pose.yaw) + north * math.sin(pose.yaw) > 0.03
        setting_out = self.command[0] > 0.14 and leaving and math.hypot(east, north) < 0.1
        if self.due and not self.fault and setting_out:
            self.fault, self.due, self.struck = self.due, None, self.now
            self.truth["faults"].append({"name": self.fault, "began": self.now, "stopped": 0})
            if self.fault == "person":
                self.put("person", pose.compose(Pose(0.45)))
            if self.fault == "graze":
                self.put("low crate", pose.compose(Pose(0.35, ABREAST - self.overlap)))
        elif self.fault and self.now - self.struck >= 4 * SECOND:
            print(f"the {self.fault} is over")
            self.fault = None
            self.put("person", AWAY)
            self.put("low crate", CRATE)
        elif self.fault and abs(self.simulation.speed) < 0.005 and not self.truth["faults"][-1]["stopped"]:
            self.truth["faults"][-1]["stopped"] = self.now

    def velocity(self):
        self.reversed = max(self.reversed - self.simulation.speed * TICK / SECOND, 0)
        at_limit = self.command[0] < 0 and self.reversed >= HABITS.reverse_limit
        self.truth["refusals"] += at_limit
        return (0.0, 0.0) if self.fault == "hold" or at_limit else super().velocity()

    def scan(self):
        message = super().scan()
        for first, distance in POSTS.items() if HABITS.posts else ():
            for beam in range(first, min(first + 8, len(message.ranges))):
                message.ranges[beam] = distance if distance >= message.range_min else -math.inf
        if self.fault == "cover":
            message.ranges = [math.inf] * len(message.ranges)
        self.labels.publish(String())
        return message

    def publish_odometry(self):
        if HABITS.exact:
            self.simulation.odometry = Pose(*self.options.start).inverse().compose(self.simulation.pose())
        localiser = self.localiser
        if self.fault == "freeze":
            self.localiser = None
        super().publish_odometry()
        self.localiser = localiser

    def step(self):
        self.strike()
        super().step()
        simulation, cells = self.simulation, self.truth["cells"]
        if any(self.command):
            self.last_motion = self.now
        cell = [round(x / CELL) for x in simulation.pose()[:2]]
        if not cells or cells[-1][1:] != cell:
            cells.append([self.now, *cell])
        for pair in simulation.data.contact.geom.tolist():
            if self.floor not in pair:
                name = "".join(simulation.model.geom(g).name for g in pair).replace("chassis", "")
                self.truth["touches"].append({"at": self.now, "what": name})

    def wait(self, executor):
        """Waits long while the wheels turn, and otherwise lets time pass at no less than its real pace."""
        start = time.monotonic()
        if self.now - self.last_motion > 8 * SECOND:
            time.sleep(0.01)  # an agent that is stuck needs no fast clock
        while self.commanded + SKEW < self.now:
            waited = time.monotonic() - start
            if waited > (10 if any(self.command) else TICK / SECOND):
                return
            if waited > 0.05:
                self.clock.publish(Clock(clock=stamp(self.now)))  # it may have been lost
            executor.spin_once(timeout_sec=0.05)

    def open_moves(self):
        """Each pair of neighbouring cells between which the robot fits with its margin."""
        model, data = self.simulation.model, self.simulation.data
        solid = (model.geom_group == 0) & (model.geom_size[:, 2] > data.geom_xpos[:, 2] - 0.1)
        solid[self.floor] = False
        centres, sizes = data.geom_xpos[solid, :2], model.geom_size[solid, :2]
        for x, y, dx, dy in itertools.product(range(-2, 4), range(-2, 3), (-1, 0, 1), (-1, 0, 1)):
            path = np.linspace((x, y), (x + dx, y + dy), 40)[:, None] * CELL
            if np.linalg.norm(np.maximum(abs(path - centres) - sizes, 0), axis=2).min() >= MARGIN:
                yield [x, y, x + dx, y + dy]


if __name__ == "__main__":
    main(Tested)
    print(json.dumps({"open": list(Tested.instance.open_moves())} | Tested.instance.truth))
