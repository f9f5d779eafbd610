"""Prints, for each parameter file, a line of JSON with the values that rcl gives the node /left/motor."""

import json
import sys

import rclpy
from rclpy.node import Node


def typed(value):
    """JSON has no integers of its own."""
    if isinstance(value, list):
        return [typed(item) for item in value]
    return f"integer {value}" if type(value) is int else value


rclpy.init(args=[])
for path in sys.argv[1:]:
    node = Node(
        "motor",
        namespace="/left",
        cli_args=["--ros-args", "--params-file", path],
        automatically_declare_parameters_from_overrides=True,
    )
    parameters = node.get_parameters_by_prefix("")
    built_in = ("use_sim_time", "start_type_description_service")
    print(json.dumps({name: typed(p.value) for name, p in parameters.items() if name not in built_in}))
    node.destroy_node()
rclpy.shutdown()
