"""Calls /toggle, and leaves without the reply when it is interrupted."""

import signal
import time

import rclpy
from rclpy.signals import SignalHandlerOptions
from std_srvs.srv import SetBool

interrupts = []
signal.signal(signal.SIGINT, lambda *_: interrupts.append(True))
rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
node = rclpy.create_node("caller")
client = node.create_client(SetBool, "/toggle")
client.wait_for_service()
client.call_async(SetBool.Request(data=True))
while not interrupts:
    time.sleep(0.01)
node.destroy_node()
rclpy.shutdown()
