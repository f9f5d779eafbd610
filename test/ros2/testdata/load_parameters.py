"""Loads parameter files into a node as `ros2 param load` does, and prints what the node accepts."""

import sys

import rclpy
from rclpy.parameter_client import AsyncParameterClient


class Client(AsyncParameterClient):
    def set_parameters(self, parameters, callback=None):
        self.sent = parameters
        return super().set_parameters(parameters, callback)


target, *paths = sys.argv[1:]
rclpy.init(args=[])
node = rclpy.create_node("loader")
client = Client(node, target)
client.wait_for_services()
# ROS 2 loses the reply to a client that the server has not yet discovered.
while True:
    future = client.set_parameters([])
    rclpy.spin_until_future_complete(node, future, timeout_sec=3)
    if future.done():
        break
for path in paths:
    future = client.load_parameter_file(path, True)
    rclpy.spin_until_future_complete(node, future)
    for parameter, result in zip(client.sent, future.result().results, strict=True):
        if result.successful:
            print(path, "sets", parameter.name)
rclpy.shutdown()
