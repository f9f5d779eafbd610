"""Calls /toggle, and leaves without the reply when it is interrupted."""

import rclpy
from rclpy.executors import ExternalShutdownException
from std_srvs.srv import SetBool

rclpy.init()
node = rclpy.create_node("caller")
client = node.create_client(SetBool, "/toggle")
client.wait_for_service()
try:
    client.call_async(SetBool.Request(data=True))
    rclpy.spin(node)
except (KeyboardInterrupt, ExternalShutdownException):
    node.destroy_node()
