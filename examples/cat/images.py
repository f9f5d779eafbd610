"""Turns the images that cameras publish into pictures, without cv_bridge."""

import io

import numpy as np
from PIL import Image as Pillow
from sensor_msgs.msg import CompressedImage, Image

# For each encoding: the bytes of a pixel, and which of them are red, green and blue.
LAYOUTS = {
    "rgb8": (3, [0, 1, 2]),
    "bgr8": (3, [2, 1, 0]),
    "8UC3": (3, [2, 1, 0]),  # OpenCV's order
    "rgba8": (4, [0, 1, 2]),
    "bgra8": (4, [2, 1, 0]),
    "mono8": (1, [0, 0, 0]),
    "8UC1": (1, [0, 0, 0]),
}
# Webcams send two pixels in four bytes. These are the places of the first Y, of U and of V.
YUV_LAYOUTS = {"yuv422": (1, 0, 2), "uyvy": (1, 0, 2), "yuv422_yuy2": (0, 1, 3), "yuyv": (0, 1, 3)}


def picture_of(message: Image | CompressedImage) -> Pillow.Image:
    """Returns the image in RGB. A ValueError says why it cannot."""
    if isinstance(message, CompressedImage):
        try:
            return Pillow.open(io.BytesIO(message.data)).convert("RGB")
        except OSError as error:
            raise ValueError(f"its {message.format!r} data cannot be read: {error}") from None
    if message.encoding in LAYOUTS:
        depth, colours = LAYOUTS[message.encoding]
        return Pillow.fromarray(pixels(message, depth)[:, :, colours])
    if message.encoding in YUV_LAYOUTS:
        if message.width % 2:
            raise ValueError(f"{message.encoding} needs an even width")
        y, u, v = YUV_LAYOUTS[message.encoding]
        rows = pixels(message, 2).reshape(message.height, -1)
        planes = [rows[:, y::2], rows[:, u::4].repeat(2, axis=1), rows[:, v::4].repeat(2, axis=1)]
        return Pillow.merge("YCbCr", [Pillow.fromarray(plane.copy()) for plane in planes]).convert("RGB")
    known = ", ".join([*LAYOUTS, *YUV_LAYOUTS])
    raise ValueError(f"its encoding {message.encoding!r} is not one of {known}; image_proc can convert it")


def pixels(message: Image, depth: int) -> np.ndarray:
    """The rows may be padded."""
    height, width, step = message.height, message.width, message.step
    if not height or not width or step < width * depth or len(message.data) < height * step:
        raise ValueError(f"{len(message.data)} bytes are not {height} rows of {width} pixels, at {step} bytes a row")
    rows = np.frombuffer(message.data, np.uint8, height * step).reshape(height, step)
    return rows[:, : width * depth].reshape(height, width, depth)
