"""rclpy's side of the comparison of CDR. It knows the types as ROS 2 installed them.

usage: cdr_peer.py write SEED COUNT TYPE...   prints samples of random values
       cdr_peer.py read                       reads samples, and prints them with their values

A sample is a line of JSON: "type", "cdr" in base64, and "value", whose keys have no underscores.
"""

import base64
import importlib
import json
import random
import struct
import sys

from rclpy.serialization import deserialize_message, serialize_message
from rosidl_parser import definition as idl

LETTERS = 'aZ #"\\\n\té世🤖'


def load(name):
    package, kind, short = name.split("/")
    module = importlib.import_module(f"{package}.{kind}")
    if kind != "msg":
        whole, part = short.rsplit("_", 1)
        return getattr(getattr(module, whole), part)
    return getattr(module, short)


def fields(message):
    return zip(message.get_fields_and_field_types(), message.SLOT_TYPES, strict=True)


def random_message(rng, cls):
    return cls(**{name: random_value(rng, slot) for name, slot in fields(cls)})


def random_value(rng, slot):
    if isinstance(slot, idl.Array):
        return [random_value(rng, slot.value_type) for _ in range(slot.size)]
    if isinstance(slot, idl.AbstractSequence):
        length = rng.randint(0, min(3, getattr(slot, "maximum_size", 3)))
        return [random_value(rng, slot.value_type) for _ in range(length)]
    if isinstance(slot, idl.NamespacedType):
        return random_message(rng, load("/".join(slot.namespaced_name())))
    if isinstance(slot, idl.AbstractString):
        return "".join(rng.choices(LETTERS, k=rng.randint(0, 9)))
    return random_primitive(rng, slot.typename)


def random_primitive(rng, name):
    if name == "boolean":
        return rng.random() < 0.5
    if name == "octet":
        return rng.randbytes(1)
    if name == "double":
        return rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300)
    if name == "float":
        value = rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 30)
        return struct.unpack("f", struct.pack("f", value))[0]
    bits = int(name.removeprefix("u").removeprefix("int"))
    low = 0 if name.startswith("u") else -(2 ** (bits - 1))
    high = low + 2**bits - 1
    return rng.choice([low, high, rng.randint(low, high), rng.randint(low, high)])


def plain(value):
    if hasattr(value, "SLOT_TYPES"):
        return {name.replace("_", ""): plain(getattr(value, name)) for name, _ in fields(value)}
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list):
        return [plain(element) for element in value]
    return value[0] if isinstance(value, bytes) else value


def emit(name, message):
    cdr = base64.b64encode(serialize_message(message)).decode()
    print(json.dumps({"type": name, "cdr": cdr, "value": plain(message)}))


def write(seed, count, *names):
    rng = random.Random(int(seed))
    for name in names:
        for _ in range(int(count)):
            emit(name, random_message(rng, load(name)))


def read():
    for sample in map(json.loads, sys.stdin):
        cdr = base64.b64decode(sample["cdr"])
        emit(sample["type"], deserialize_message(cdr, load(sample["type"])))


{"write": write, "read": read}[sys.argv[1]](*sys.argv[2:])
