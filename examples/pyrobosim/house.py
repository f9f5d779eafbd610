"""One of pyrobosim's worlds, as the agent meets it: atoms to read, and activities to perform."""

from collections.abc import Iterator
from typing import Any
from unittest import mock

import numpy
import yaml
from pyrobosim.core import WorldYamlLoader
from pyrobosim.planning.actions import TaskAction
from pyrobosim.utils.general import get_data_folder

Situation = frozenset[str]

ACTIVITIES = ["go(?is_place)", "pick(?is_thing)", "place", "open", "close"]


def name_of(entity: Any) -> str:
    """A surface takes the name of its furniture, unless that has several."""
    only_surface = entity.parent is not None and entity.parent.children == [entity]
    return str(entity.parent.name if only_surface else entity.name)


def band(percent: float) -> str:
    return "high" if percent > 75 else "medium" if percent > 50 else "low" if percent > 0 else "dead"


class House:
    """A shipped world, in which the share `slip` of the actions that should work do nothing.

    Each metre, and each action of the arm, takes `drain` percent of the battery.
    """

    def __init__(self, name: str, seed: int, slip: float = 0, drain: float = 0) -> None:
        description = yaml.safe_load((get_data_folder() / f"{name}.yaml").read_text())
        description["robots"][0].update(
            sensors={},
            path_planner={"type": "world_graph", "collision_check_step_dist": 0.1},  # Walls are twice as thick.
            # Long steps are quick, but they cut corners, which would spare the battery.
            path_executor={"type": "constant_velocity", "dt": 0.5 if drain else 10},
            action_execution_options={
                action: {"success_probability": 1 - slip, "battery_usage": drain, "rng_seed": [seed, number]}
                for number, action in enumerate(["navigate", "pick", "place", "open", "close"])
            },
        )
        numpy.random.seed(seed)  # pyrobosim draws its poses and grasps from the global generator.
        self.world = WorldYamlLoader().from_yaml(description, get_data_folder())
        self.robot = self.world.robots[0]
        self.drain = drain
        self.places = {name_of(surface): surface for surface in self.world.object_spawns}

    def situation(self) -> Situation:
        return frozenset(self.atoms())

    def atoms(self) -> Iterator[str]:
        yield f"at({name_of(self.robot.location)})"
        if self.drain:
            yield f"battery={band(self.robot.battery_level)}"
        for name, place in self.places.items():
            yield f"is_place({name})"
            yield f"is_{place.category}({name})"
            if place.is_open:
                yield f"open({name})"
            if place.parent.is_locked:
                yield f"locked({name})"
        for thing in self.world.objects:
            yield f"is_thing({thing.name})"
            yield f"is_{thing.category}({thing.name})"
            if thing is self.robot.manipulated_object:
                yield f"holding({thing.name})"
            else:
                yield f"lies({thing.name},{name_of(thing.parent)})"

    def perform(self, activity: str) -> bool:
        """Has the robot try an activity, such as `pick(gala)`, and says whether pyrobosim calls it a success."""
        match activity.removesuffix(")").split("("):
            case ["go", place]:
                action = TaskAction("navigate", target_location=self.places[place])
            case ["pick", thing]:
                action = TaskAction("pick", object=thing)
            case _:
                action = TaskAction(activity)
        with mock.patch("time.sleep"):  # Even at full speed, each drive ends with a pause for a display.
            return bool(self.robot.execute_action(action, realtime_factor=-1).is_success())
