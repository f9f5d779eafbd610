"""The physics of a differential robot in a furnished room, with its sensors. It knows nothing of ROS."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import mujoco
import numpy as np
from numpy.typing import NDArray

ROOM = Path(__file__).with_name("room.xml")
WHEEL_RADIUS, TRACK = 0.033, 0.16  # metres, as in the room's file
IMAGE_WIDTH, IMAGE_HEIGHT = 320, 240
PICTURE_SIZE = 0.4  # metres along the longer side


class Pose(NamedTuple):
    """A pose on the floor, in metres and radians."""

    x: float = 0.0
    y: float = 0.0
    yaw: float = 0.0

    def compose(self, inner: "Pose") -> "Pose":
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return Pose(
            self.x + cos * inner.x - sin * inner.y,
            self.y + sin * inner.x + cos * inner.y,
            math.remainder(self.yaw + inner.yaw, math.tau),
        )

    def inverse(self) -> "Pose":
        return Pose(yaw=-self.yaw).compose(Pose(-self.x, -self.y))

    def quaternion(self) -> NDArray[np.float64]:
        """In MuJoCo's order: w, x, y, z."""
        return np.array([math.cos(self.yaw / 2), 0, 0, math.sin(self.yaw / 2)])


@dataclass
class Laser:
    """A scanner with one beam a degree, and a little noise."""

    yaw: float = 0.0
    upside_down: bool = False
    field: float = math.tau
    position: tuple[float, float, float] = (-0.03, 0.0, 0.16)
    step: float = math.radians(1)
    range_min: float = 0.12
    range_max: float = 3.5

    def quaternion(self) -> NDArray[np.float64]:
        w, _, _, z = Pose(yaw=self.yaw).quaternion()
        return np.array([0, w, z, 0] if self.upside_down else [w, 0, 0, z])

    def directions(self) -> NDArray[np.float64]:
        """The beams in the robot's frame."""
        angles = np.arange(round(self.field / self.step)) * self.step - self.field / 2
        angles = self.yaw + (-angles if self.upside_down else angles)
        return np.stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)], axis=1)


def hang(spec: mujoco.MjSpec, pictures: list[Path]) -> None:
    """Puts PNG files on the walls."""
    places = [site for site in spec.sites if site.name.startswith("picture")]
    if len(pictures) > len(places):
        raise ValueError(f"there are {len(pictures)} pictures, but the room has places for {len(places)}")
    for place, picture in zip(places, pictures, strict=False):
        header = picture.read_bytes()[:24]
        if not header.startswith(b"\x89PNG"):
            raise ValueError(f"{picture} is not a PNG file")
        width, height = int.from_bytes(header[16:20], "big"), int.from_bytes(header[20:24], "big")
        scale = PICTURE_SIZE / 2 / max(width, height)
        spec.add_texture(name=place.name, type=mujoco.mjtTexture.mjTEXTURE_2D, file=str(picture.resolve()))
        spec.add_material(name=place.name).textures[mujoco.mjtTextureRole.mjTEXROLE_RGB] = place.name
        spec.worldbody.add_geom(
            type=mujoco.mjtGeom.mjGEOM_PLANE,
            size=[width * scale, height * scale, 1],
            pos=place.pos,
            xyaxes=place.alt.xyaxes,
            material=place.name,
            group=2,
            contype=0,
            conaffinity=0,
        )


class Simulation:
    def __init__(self, start: Pose, laser: Laser, pictures: list[Path], seed: int) -> None:
        spec = mujoco.MjSpec.from_file(str(ROOM))
        hang(spec, pictures)
        self.model = spec.compile()
        self.data = mujoco.MjData(self.model)
        self.data.qpos[:7] = [start.x, start.y, 0, *start.quaternion()]
        mujoco.mj_forward(self.model, self.data)
        self.laser, self.beams = laser, laser.directions()
        self.rng = np.random.default_rng(seed)
        self.renderer: mujoco.Renderer | None = None

        # The odometry counts the wheels' turns from zero, so it drifts, and runs on when they slip.
        self.odometry = Pose()
        self.speed = self.turn_rate = 0.0

    def pose(self) -> Pose:
        """The truth."""
        base = self.data.body("base_link")
        return Pose(float(base.xpos[0]), float(base.xpos[1]), math.atan2(base.xmat[3], base.xmat[0]))

    def advance(self, speed: float, turn_rate: float, seconds: float) -> None:
        self.data.ctrl[:] = (speed + np.array([-1, 1]) * turn_rate * TRACK / 2) / WHEEL_RADIUS
        before = self.data.qpos[7:9].copy()
        mujoco.mj_step(self.model, self.data, round(seconds / self.model.opt.timestep))
        left, right = ((self.data.qpos[7:9] - before) * WHEEL_RADIUS).tolist()
        distance, turn = (left + right) / 2, (right - left) / TRACK
        self.odometry = self.odometry.compose(Pose(distance * math.cos(turn / 2), distance * math.sin(turn / 2), turn))
        self.speed, self.turn_rate = distance / seconds, turn / seconds

    def scan(self) -> NDArray[np.float32]:
        """The ranges, marked as REP 117 says."""
        base, laser = self.data.body("base_link"), self.laser
        rotation = base.xmat.reshape(3, 3)
        ranges = np.empty(len(self.beams))
        mujoco.mj_multiRay(
            self.model,
            self.data,
            pnt=base.xpos + rotation @ laser.position,
            vec=(self.beams @ rotation.T).ravel(),
            geomgroup=np.array([1, 0, 0, 0, 0, 0], np.uint8),
            flg_static=True,
            bodyexclude=-1,
            geomid=np.empty(len(ranges), np.int32),
            dist=ranges,
            normal=None,
            nray=len(ranges),
            cutoff=mujoco.mjMAXVAL,
        )
        ranges[(ranges < 0) | (ranges > laser.range_max)] = math.inf
        ranges += self.rng.normal(0, 0.007, len(ranges))
        ranges[ranges < laser.range_min] = -math.inf
        ranges[self.rng.random(len(ranges)) < 0.02] = math.nan
        return ranges.astype(np.float32)

    def image(self) -> bytes:
        """The camera's view, as rows of RGB. Only this needs OpenGL."""
        if self.renderer is None:
            self.renderer = mujoco.Renderer(self.model, IMAGE_HEIGHT, IMAGE_WIDTH)
        self.renderer.update_scene(self.data, "camera")
        return bytes(self.renderer.render())

    def close(self) -> None:
        if self.renderer is not None:
            self.renderer.close()
