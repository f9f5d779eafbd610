"""An object detector for any camera. It publishes vision_msgs/Detection2DArray on camera/detections.

    python3 detector.py --ros-args -p image_topic:=/oakd/rgb/preview/image_raw

It publishes for each image that it has time for, also when it finds nothing. Its parameters are:

    image_topic  in RGB, BGR, mono8 or YUV 4:2:2; a name that ends in /compressed is a CompressedImage
    model        an object detector of the transformers library; only the default has been run
    size         the longer side, in pixels, to which an image is scaled
    min_score    the least score of a detection that is published
    threads      the processor's threads that the model uses
"""

import contextlib

import rclpy
import torch
from images import picture_of
from PIL import Image as Pillow
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy
from sensor_msgs.msg import CompressedImage, Image
from transformers import AutoImageProcessor, AutoModelForObjectDetection
from vision_msgs.msg import Detection2D, Detection2DArray, ObjectHypothesisWithPose

# The model is slower than a camera, so only the newest image waits. Best effort hears every publisher.
NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)


class Model:
    """A pretrained detector from the Hugging Face hub, or from a folder."""

    def __init__(self, name: str, size: int, min_score: float) -> None:
        self.processor = AutoImageProcessor.from_pretrained(name, size={"shortest_edge": size, "longest_edge": size})
        self.network = AutoModelForObjectDetection.from_pretrained(name).eval()
        self.min_score = min_score

    def detect(self, picture: Pillow.Image) -> list[Detection2D]:
        """The boxes are in the picture's own pixels."""
        with torch.inference_mode():
            outputs = self.network(**self.processor(images=picture, return_tensors="pt"))
        sizes = [(picture.height, picture.width)]
        (found,) = self.processor.post_process_object_detection(outputs, self.min_score, sizes)
        return [
            detection(self.network.config.id2label[int(label)], float(score), *box.tolist())
            for label, score, box in zip(found["labels"], found["scores"], found["boxes"], strict=True)
        ]


def detection(name: str, score: float, left: float, top: float, right: float, bottom: float) -> Detection2D:
    result = ObjectHypothesisWithPose()
    result.hypothesis.class_id, result.hypothesis.score = name, score
    message = Detection2D(results=[result])
    box = message.bbox
    box.center.position.x, box.center.position.y = (left + right) / 2, (top + bottom) / 2
    box.size_x, box.size_y = right - left, bottom - top
    return message


class Detector(Node):
    def __init__(self) -> None:
        super().__init__("detector")
        topic = self.declare_parameter("image_topic", "camera/image_raw").value
        name = self.declare_parameter("model", "facebook/detr-resnet-50").value
        size = self.declare_parameter("size", 320).value
        min_score = self.declare_parameter("min_score", 0.5).value
        torch.set_num_threads(self.declare_parameter("threads", 1).value)
        self.model = Model(name, size, min_score)
        self.detections = self.create_publisher(Detection2DArray, "camera/detections", 10)
        self.create_subscription(CompressedImage if topic.endswith("/compressed") else Image, topic, self.look, NEWEST)
        self.get_logger().info(f"{name} is ready for images on {topic}")

    def look(self, image: Image | CompressedImage) -> None:
        try:
            picture = picture_of(image)
        except ValueError as error:
            # No message is sent, since an empty one would say that nothing is there.
            self.get_logger().error(f"an image is left out: {error}", throttle_duration_sec=5)
            return
        detections = self.model.detect(picture)
        # With the image's stamp, the agent knows where the robot was when it saw this.
        for found in detections:
            found.header = image.header
        self.detections.publish(Detection2DArray(header=image.header, detections=detections))


def main() -> None:
    rclpy.init()
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(Detector())


if __name__ == "__main__":
    main()
