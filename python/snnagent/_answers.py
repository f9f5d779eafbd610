"""The answers of the program. Each field has the name of its key."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeVar


@dataclass(frozen=True)
class Prediction:
    """The likeliest next situation. If the move `fails`, nothing changes. With no `features` either, it is unknown."""

    fails: bool
    features: list[str]
    confidences: list[float]
    chance: float


@dataclass(frozen=True)
class Choice:
    """The next move. An agent that is held back may wait: then `activity` is None, and `why` gives the reason."""

    activity: str | None
    mode: Literal["planning", "exploration", "exploitation", "waiting"]
    why: str = ""


@dataclass(frozen=True)
class Plan:
    """A way to a goal, with the chance that every move goes as expected. It is false if none was found."""

    found: bool
    activities: list[str] = field(default_factory=list)
    chance: float = 0.0
    why: str = ""

    def __bool__(self) -> bool:
        return self.found


@dataclass(frozen=True)
class Completion:
    """The likeliest whole situation, with a confidence for each feature."""

    features: list[str]
    confidences: list[float]


@dataclass(frozen=True)
class Departure:
    """One way in which experience departs from a law that was `told`, as seen in `count` moves out `of` so many."""

    told: str
    activity: str
    kind: Literal["needs_more", "needs_less", "does_more", "does_less", "unreliable", "other_law"]
    count: int
    of: int
    text: str
    item: str = ""


@dataclass(frozen=True)
class TableReport:
    """How a table was read. `exact` is the percentage of its experiences that were predicted before being learned."""

    rows: int
    experiences: int
    episodes: int
    reading: list[str]
    unused_columns: list[str]
    exact: float


Answer = TypeVar("Answer", Prediction, Choice, Plan, Completion, Departure, TableReport)


def read(kind: type[Answer], answer: dict[str, Any]) -> Answer:
    """Ignores the keys that a later program may add."""
    return kind(**{each.name: answer[each.name] for each in fields(kind) if each.name in answer})
