"""make test-cat runs this. It needs ROS 2 and the packages of requirements.txt, and downloads the model."""

import contextlib
import io
import math
import os
import re
import subprocess
import sys
import time
import unittest
from pathlib import Path

# The test's nodes keep to this computer, and to a domain of their own.
os.environ |= {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST", "ROS_DOMAIN_ID": str(1 + os.getpid() % 100)}

import numpy as np
import rclpy
import skimage.data
from detector import Model
from images import picture_of
from PIL import Image as Pillow
from rclpy.qos import QoSProfile
from run import Progress
from sensor_msgs.msg import CompressedImage, Image
from snn_agent_msgs.action import Reach
from tf2_msgs.msg import TFMessage

CAT = 1.745, -0.5  # where its picture hangs
# The shortest path from the start, round the inner wall, has four moves. A known one may be longer.
MOST_MOVES = 8


class Images(unittest.TestCase):
    def test_what_cameras_publish_gives_the_same_picture(self) -> None:
        picture = Pillow.fromarray(skimage.data.chelsea()[:100, :120])
        rgb, yuv = np.asarray(picture), np.asarray(picture.convert("YCbCr"))
        y, u, v = yuv[:, :, 0], yuv[:, ::2, 1], yuv[:, ::2, 2]
        encodings = {
            "rgb8": rgb,
            "bgr8": rgb[:, :, ::-1],
            "bgra8": np.dstack([rgb[:, :, ::-1], y]),
            "yuv422": np.dstack([u, y[:, ::2], v, y[:, 1::2]]),
            "yuv422_yuy2": np.dstack([y[:, ::2], u, y[:, 1::2], v]),
        }
        messages = {}
        for encoding, pixels in encodings.items():
            rows = np.pad(pixels.reshape(100, -1), ((0, 0), (0, 8)))
            messages[encoding] = Image(height=100, width=120, encoding=encoding, step=len(rows[0]), data=rows.tobytes())
        jpeg = io.BytesIO()
        picture.save(jpeg, "JPEG", quality=95)
        messages["jpeg"] = CompressedImage(format="bgr8; jpeg compressed bgr8", data=jpeg.getvalue())
        for name, message in messages.items():
            with self.subTest(name):
                self.assertLess(np.abs(np.asarray(picture_of(message), float) - rgb).mean(), 3)

    def test_what_cannot_be_read_is_named(self) -> None:
        for says, message in {
            "'32FC1' is not one of": Image(encoding="32FC1"),
            "2 bytes are not 1 rows": Image(height=1, width=1, encoding="rgb8", step=3, data=b"12"),
            "cannot be read": CompressedImage(format="h264", data=b"12"),
        }.items():
            with self.assertRaisesRegex(ValueError, says):
                picture_of(message)

    def test_the_model_finds_what_is_in_the_photographs(self) -> None:
        model = Model("facebook/detr-resnet-50", 320, 0.9)
        for name, photograph in {"cat": "chelsea", "person": "astronaut", "cup": "coffee"}.items():
            picture = Pillow.fromarray(getattr(skimage.data, photograph)())
            boxes = {found.results[0].hypothesis.class_id: found.bbox for found in model.detect(picture)}
            self.assertGreater(boxes[name].size_y, picture.height / 2)


class Terminal(unittest.TestCase):
    def test_repeated_feedback_is_printed_once(self) -> None:
        progress = Progress()
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            for moves in 0, 0, 1, 1:
                feedback = Reach.Feedback(moves=moves, situation=["a", "b"], status="following", plan=["N", "E"])
                progress.show(Reach.Impl.FeedbackMessage(feedback=feedback))
        self.assertEqual(printed.getvalue(), "    0 [a, b] following N E\n    1 [a, b] following N E\n")


class Example(unittest.TestCase):
    def setUp(self) -> None:
        rclpy.init()
        self.addCleanup(rclpy.shutdown)
        self.node = rclpy.create_node("witness")
        command = [sys.executable, str(Path(__file__).with_name("run.py")), "dashboard_address:=127.0.0.1:0"]
        command += ["--agent", os.getenv("SNNAGENT", "snnagent")]
        self.example = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.addCleanup(self.example.communicate)
        self.addCleanup(self.example.terminate)

    def order(self, words: str) -> int:
        """Returns the number of moves that it took."""
        assert self.example.stdin and self.example.stdout
        print(words, file=self.example.stdin, flush=True)
        began = time.monotonic()
        for line in self.example.stdout:
            print(line, end="", flush=True)
            if reached := re.match(r"Reached \S+ in (\d+) moves", line):
                print(f"That took {time.monotonic() - began:.0f} s.", flush=True)
                return int(reached[1])
        self.fail(f"the example ended before it did {words!r}")

    def distance_to(self, x: float, y: float) -> float:
        """The example's localiser looks at the truth, so tf gives that."""
        links = {}

        def note(message: TFMessage) -> None:
            links.update({link.child_frame_id: link.transform for link in message.transforms})

        subscription = self.node.create_subscription(TFMessage, "/tf", note, QoSProfile(depth=10))
        while not {"odom", "base_link"} <= links.keys():
            rclpy.spin_once(self.node)
        self.node.destroy_subscription(subscription)
        odom, base = links["odom"], links["base_link"].translation
        turn = complex(odom.rotation.w, odom.rotation.z) ** 2
        position = complex(odom.translation.x, odom.translation.y) + turn * complex(base.x, base.y)
        print(f"The robot is at {position.real:.2f}, {position.imag:.2f}.", flush=True)
        return math.dist((position.real, position.imag), (x, y))

    def test_it_finds_the_cat_and_then_knows_the_path(self) -> None:
        self.order("go to the cat")
        self.assertLess(self.distance_to(*CAT), 0.65)
        self.order("go to cell_0_0")
        self.assertLess(self.distance_to(0, 0), 0.1)
        self.assertLessEqual(self.order("Go to the cat!"), MOST_MOVES)
        self.assertLess(self.distance_to(*CAT), 0.65)


if __name__ == "__main__":
    unittest.main()
