"""A switch, a door that needs power, and a dock behind the door. It prints each request.

The switch is a topic, the door a service, and the dock an action. Without power
the door falls shut, and the dock lets go.
"""

import contextlib

import rclpy
from rclpy.action import ActionServer
from rclpy.executors import ExternalShutdownException
from std_msgs.msg import Float64MultiArray, String
from std_srvs.srv import SetBool
from test_msgs.action import Fibonacci

rclpy.init()
node = rclpy.create_node("house")
state = {"Dark"}
labels = node.create_publisher(String, "labels", 10)


def on_switch(message):
    global state
    assert list(message.data) == [0.5, 2.0] and message.layout.dim[0].label == "hall", message
    print("did switch")
    state = {"Power"} if "Dark" in state else {"Dark"}


def on_door(request, response):
    assert request.data
    print("did door")
    response.success = "Power" in state
    if response.success:
        state.add("Open")
    return response


def on_dock(handle):
    assert handle.request.order == 7
    print("did dock")
    if "Open" in state:
        state.add("Docked")
        handle.succeed()
    else:
        handle.abort()
    return Fibonacci.Result()


node.create_subscription(Float64MultiArray, "switch", on_switch, 10)
node.create_service(SetBool, "door/open", on_door)
server = ActionServer(node, Fibonacci, "dock", on_dock)
with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
    # The agent acts once it has labels. A request or a reply is held up or lost unless both ends know each other.
    while not (node.count_publishers("switch") and node.count_subscribers("dock/_action/feedback")):
        rclpy.spin_once(node, timeout_sec=0.02)
    while True:  # a timer that is late would tell the state before the request that has come meanwhile
        rclpy.spin_once(node, timeout_sec=0.02)
        labels.publish(String(data=", ".join(sorted(state))))
