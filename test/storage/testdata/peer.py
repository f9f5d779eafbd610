"""Reads and writes bags with rosbags and mcap-ros2-support, for the Go tests."""

import dataclasses
import json
import struct
import sys
import time
from pathlib import Path

import numpy as np
from mcap.reader import make_reader
from mcap.writer import CompressionType
from mcap_ros2.decoder import DecoderFactory
from mcap_ros2.writer import Writer as McapWriter
from rosbags.highlevel import AnyReader
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

SAMPLE = "lab_msgs/msg/Sample"
SAMPLE_FIELDS = """
std_msgs/Header header
bool flag
int8 small
uint64 large
float32 ratio
float64[] readings
uint8[3] colour
string[] labels
geometry_msgs/Point[] path
"""

# The types and names of the fields of type byte, which rosbags reads as signed.
signed_bytes: set[tuple[str, str]] = set()


def sample(i):
    return {
        "header": {"stamp": {"sec": i, "nanosec": 7}, "frame_id": "x" * (i % 9)},
        "flag": i % 2 == 0,
        "small": -(i % 128),
        "large": 2**64 - 1 - i,
        "ratio": i % 64 + 0.25,
        "readings": [i + 0.1] * (i % 3),
        "colour": [i % 256, 0, 255],
        "labels": ["门", "", 'a "b"\n'][: i % 4],
        "path": [{"x": 0.5, "y": -1.5, "z": i + 0.75}] * (i % 2),
    }


def sample_store():
    store = get_typestore(Stores.ROS2_JAZZY)
    store.register(get_types_from_msg(SAMPLE_FIELDS, SAMPLE))
    return store


def serialize(store, values, little_endian):
    types, header = store.types, values["header"]
    stamp = types["builtin_interfaces/msg/Time"](**header["stamp"])
    typed = {
        "header": types["std_msgs/msg/Header"](stamp, header["frame_id"]),
        "readings": np.array(values["readings"], dtype=np.float64),
        "colour": np.array(values["colour"], dtype=np.uint8),
        "path": [types["geometry_msgs/msg/Point"](**p) for p in values["path"]],
    }
    message = types[SAMPLE](**(values | typed))
    return store.serialize_cdr(message, SAMPLE, little_endian=little_endian)


def write_bag(path, store, storage, version, compression, messages):
    writer = Writer(path, version=version, storage_plugin=StoragePlugin[storage])
    writer.set_compression(CompressionMode[compression], CompressionFormat.ZSTD)
    with writer:
        connection = writer.add_connection("/sample", SAMPLE, typestore=store)
        for i, data in enumerate(messages):
            writer.write(connection, i, data)


def write_layouts(folder, count):
    """Writes the same messages in every layout, and prints them as `bag cat` should."""
    folder, store = Path(folder), sample_store()
    samples = [sample(i) for i in range(int(count))]
    messages = [serialize(store, s, i % 5 > 0) for i, s in enumerate(samples)]
    layouts = [(s, c) for s in ("MCAP", "SQLITE3") for c in ("NONE", "FILE", "MESSAGE")]
    for storage, compression in [*layouts, ("MCAP", "STORAGE")]:
        for version in (8, 9):
            path = folder / f"rosbags-{storage}-{compression}-{version}"
            write_bag(path, store, storage, version, compression, messages)
    definition, _ = store.generate_msgdef(SAMPLE, ros_version=2)
    for compression in CompressionType:
        with (folder / f"mcap-{compression.name}.mcap").open("wb") as file:
            writer = McapWriter(file, chunk_size=4096, compression=compression)
            schema = writer.register_msgdef(SAMPLE, definition)
            for i, values in enumerate(samples):
                writer.write_message("/sample", schema, values, log_time=i)
            writer.finish()
    for i, values in enumerate(samples):
        line = {"topic": "/sample", "type": SAMPLE, "time_ns": i, "message": values}
        print(json.dumps(line, ensure_ascii=False, separators=(",", ":")))


def write_many(path, storage, count):
    store = sample_store()
    pool = [serialize(store, sample(i), True) for i in range(1000)]
    messages = (pool[i % len(pool)] for i in range(int(count)))
    write_bag(path, store, storage, 9, "NONE", messages)


def leaves(value):
    """Yields a message's values in order as text, floats by their bits."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, bool):
        yield str(value).lower()
    elif isinstance(value, int | str):
        yield str(value)
    elif isinstance(value, float):
        yield struct.pack(">d", value).hex()
    elif isinstance(value, list | bytes | tuple):
        yield f"[{len(value)}]"
        for item in value:
            yield from leaves(item)
    else:
        for name in field_names(value):
            field = getattr(value, name)
            if (getattr(value, "__msgtype__", None), name) in signed_bytes:
                field = np.asarray(field).astype(np.uint8)
            yield from leaves(field)


def field_names(message):
    if not dataclasses.is_dataclass(message):
        return message.__slots__
    filler = "structure_needs_at_least_one_member"
    names = (field.name for field in dataclasses.fields(message))
    return [name for name in names if name[0].islower() and name != filler]


def print_message(topic, log_time, message):
    print(json.dumps([topic, str(log_time), *leaves(message)]))


def read_with_rosbags(path):
    with AnyReader([Path(path)]) as reader:
        for owner, (_, fields) in reader.typestore.fielddefs.items():
            signed_bytes.update((owner, f[0]) for f in fields if "'byte'" in str(f[1]))
        for connection, log_time, data in reader.messages():
            message = reader.deserialize(data, connection.msgtype)
            print_message(connection.topic, log_time, message)


def read_with_mcap(path):
    """Goes by the summary and the indexes, and checks the checksums."""
    for name in sorted(Path(path).glob("*.mcap")):
        with name.open("rb") as file:
            decoders = [DecoderFactory()]
            reader = make_reader(file, validate_crcs=True, decoder_factories=decoders)
            assert reader.get_summary().chunk_indexes
            assert [record.name for record in reader.iter_metadata()] == ["rosbag2"] * 2
            for _, channel, record, message in reader.iter_decoded_messages():
                print_message(channel.topic, record.log_time, message)


def time_rosbags(path, work):
    """Prints the messages that rosbags reads, and the seconds that it takes."""
    began, count = time.process_time(), 0
    with AnyReader([Path(path)]) as reader:
        for connection, _, data in reader.messages():
            count += 1
            if work == "decode":
                reader.deserialize(data, connection.msgtype)
    print(count, time.process_time() - began)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
