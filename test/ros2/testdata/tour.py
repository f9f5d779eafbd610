"""Uses all that running nodes offer, and fails if the graph has more: tour.py NODE..."""

import importlib
import sys
import time
from collections import defaultdict

import rclpy
from rcl_interfaces.msg import ParameterType
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import QoSProfile

PATIENCE, ASK_AGAIN_AFTER = 60, 3


def load(type_name):
    package, kind, name = type_name.split("/")
    return getattr(importlib.import_module(f"{package}.{kind}"), name)


class Tour:
    def __init__(self, names):
        self.names = names
        self.node = rclpy.create_node("tour", enable_rosout=False)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.heard = defaultdict(list)
        self.subscribed = {}
        self.clients = {}

    def until(self, what, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            assert time.monotonic() < deadline, f"waited in vain for {what}"
            self.executor.spin_once(timeout_sec=0.05)

    def offered(self, query):
        """Leaves out hidden names, which ROS marks with an underscore."""
        found = {}
        for name in set(self.names) & set(self.node.get_node_names()):
            found.update({key: types[0] for key, types in query(name, "/") if "/_" not in key})
        return found

    def topics(self):
        return self.offered(self.node.get_publisher_names_and_types_by_node)

    def services(self):
        return self.offered(self.node.get_service_names_and_types_by_node)

    def listen(self):
        for topic, type_name in self.topics().items() - self.subscribed.items():
            self.subscribed[topic] = type_name
            offer = self.node.get_publishers_info_by_topic(topic)[0].qos_profile
            qos = QoSProfile(depth=1, durability=offer.durability)
            self.node.create_subscription(load(type_name), topic, self.hearer(topic), qos)

    def hearer(self, topic):
        return lambda message: self.heard[topic].append(message)

    def connect(self, service):
        if service not in self.clients:
            self.until(service, lambda: service in self.services())
            self.clients[service] = self.node.create_client(load(self.services()[service]), service)
            self.until(service, self.clients[service].service_is_ready)
        return self.clients[service]

    def call(self, service, again=True, **fields):
        """ROS 2 loses the reply to a client that the server has not yet discovered."""
        client, replies, start = self.connect(service), [], time.monotonic()

        def answered():
            if not replies or (again and time.monotonic() > start + len(replies) * ASK_AGAIN_AFTER):
                replies.append(client.call_async(client.srv_type.Request(**fields)))
            return any(reply.done() for reply in replies)

        self.until(f"the reply of {service}", answered)
        return next(reply.result() for reply in replies if reply.done())

    def set(self, node, name, value):
        change = Parameter(name, value=value).to_parameter_msg()
        return self.call(f"/{node}/set_parameters", parameters=[change]).results[0]

    def await_run_of(self, topic, count, holds):
        """Waits until the last few messages on a topic all meet a condition, and returns one."""
        self.until(topic, lambda: topic in self.topics())
        self.listen()
        heard = self.heard[topic]
        self.until(topic, lambda: len(heard) >= count and all(map(holds, heard[-count:])))
        return heard[-1]


def describe_parameters(tour, node):
    names = tour.call(f"/{node}/list_parameters").result.names
    assert "use_sim_time" in names
    values = tour.call(f"/{node}/get_parameters", names=names).values
    types = tour.call(f"/{node}/get_parameter_types", names=names).types
    descriptors = tour.call(f"/{node}/describe_parameters", names=names).descriptors
    for name, value, kind, descriptor in zip(names, values, types, descriptors, strict=True):
        assert descriptor.name == name and descriptor.description, descriptor
        assert value.type == kind == descriptor.type != ParameterType.PARAMETER_NOT_SET, name

    assert tour.set(node, "use_sim_time", False).successful
    changes = [Parameter(name, value=True).to_parameter_msg() for name in ("use_sim_time", "none")]
    result = tour.call(f"/{node}/set_parameters_atomically", parameters=changes).result
    assert not result.successful and "none" in result.reason, result
    assert not tour.call(f"/{node}/get_parameters", names=["use_sim_time"]).values[0].bool_value
    return dict(zip(names, descriptors, strict=True))


def change_parameters(tour):
    descriptors = {node: describe_parameters(tour, node) for node in tour.names}
    share = descriptors["decision"]["exploration_share"].floating_point_range[0]
    assert (share.from_value, share.to_value) == (0, 1), share
    assert not tour.set("decision", "exploration_share", 1.5).successful
    assert not tour.set("decision", "seed", 2).successful

    for value, mode in ((1, "exploration"), (0.0, "exploitation")):
        assert tour.set("decision", "exploration_share", value).successful
        tour.await_run_of("/choice", 30, lambda choice, mode=mode: choice.mode == mode)

    assert tour.set("semantic_memory", "learning", False).successful
    tour.await_run_of("/experience", 1, lambda e: not e.learned)


def ask_memory(tour):
    concepts = tour.call("/semantic_memory/list_concepts").concepts
    assert any("OK" in concept.features for concept in concepts), concepts
    assert "OK" in tour.call("/semantic_memory/list_labels").labels
    laws = tour.call("/semantic_memory/list_laws").laws
    assert laws and all("->" in law.text for law in laws), laws

    situation = tour.heard["/situation"][-1]
    answer = tour.call("/semantic_memory/predict", features=situation.features)
    assert answer.success and answer.predictions == situation.predictions, answer
    answer = tour.call("/semantic_memory/predict", features=["OK"], activity="Fly")
    assert not answer.success and "Fly" in answer.message, answer

    answer = tour.call("/semantic_memory/complete", features=situation.features[:1])
    assert answer.success and len(answer.features) == len(answer.confidences) > 0, answer

    assert [law.text for law in tour.call("/semantic_memory/explain").laws] == [law.text for law in laws]

    sets = load("snn_agent_msgs/msg/FeatureSets")
    count = len(situation.features)
    start = sets(labels=situation.features, sizes=[count], features=list(range(count)))
    answer = tour.call("/semantic_memory/predict_ahead", starts=start, limit=1)
    assert list(answer.fails) == [prediction.fails for prediction in situation.predictions], answer
    answer = tour.call("/semantic_memory/imagine", reading=situation.features, limit=10)
    assert answer.success and not answer.keys, answer  # the rule is paper
    answer = tour.call("/semantic_memory/choose", situation=situation.features, goal=situation.features)
    assert answer.status == "reached" and answer.prediction in situation.predictions, answer

    answer = tour.call("/semantic_memory/plan", situation=situation.features, goal=["Unheard"])
    assert not answer.found and "Unheard" in answer.why, answer
    for service, fields in (("tell", {"laws": ["[] + N -> Failure"]}), ("forget", {"activity": "N"})):
        answer = tour.call(f"/semantic_memory/{service}", **fields)
        assert not answer.success and "learning" in answer.message, answer
    assert not tour.call("/semantic_memory/diff").departures

    assert any(tour.call("/semantic_memory/list_ages").actions)
    assert tour.call("/semantic_memory/save").success
    assert tour.call("/semantic_memory/reset").success
    assert not tour.call("/semantic_memory/list_laws").laws


def set_goal(tour):
    assert tour.call("/decision/set_goal", features=["Sound"]).success
    tour.await_run_of("/plan", 1, lambda plan: plan.goal == ["Sound"])
    assert tour.call("/decision/set_goal").success


def steer_simulator(tour):
    tour.await_run_of("/world_status", 1, lambda status: not status.paused)
    assert tour.call("/gridworld/pause", data=True).success
    paused = tour.await_run_of("/world_status", 1, lambda status: status.paused)
    assert tour.call("/gridworld/step", again=False).success
    tour.await_run_of("/situation", 1, lambda situation: situation.step == paused.step + 1)


def open_door(tour):
    """Needs a world that has not begun, as the door opens by itself in the end."""

    def walls(world):
        return next(len(marker.points) for marker in world.markers if marker.ns == "walls")

    closed = walls(tour.await_run_of("/markers/world", 1, walls))
    assert not tour.call("/gridworld/apply_change", name="none").success
    assert tour.call("/gridworld/apply_change", name="door opens").success
    tour.await_run_of("/markers/world", 1, lambda world: walls(world) < closed)


def main(*names):
    rclpy.init()
    tour = Tour(names)
    tour.connect("/gridworld/step")  # a server discovers clients in the order in which they were made
    for name in names:
        tour.call(f"/{name}/list_parameters")
    open_door(tour)
    assert tour.call("/gridworld/pause", data=False).success
    tour.await_run_of("/experience", 1, lambda e: e.step > 200)
    assert tour.set("gridworld", "rate", 100).successful
    change_parameters(tour)
    set_goal(tour)
    steer_simulator(tour)
    ask_memory(tour)

    for topic in tour.topics():
        tour.await_run_of(topic, 1, lambda _: True)
    assert set(tour.clients) == set(tour.services()), set(tour.services()) - set(tour.clients)
    print(f"read {len(tour.heard)} topics and called {len(tour.clients)} services")


main(*sys.argv[1:])
