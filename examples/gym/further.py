"""Three public worlds that are kept apart, so that a rule can be tried in them once it is finished."""

import gymnasium
from adapters import DOOR_STATES, Adapter, Overview, SeenFromAbove, minigrid_labels
from minigrid.core.constants import IDX_TO_OBJECT
from trials import Trial
from world import from_minigrid, from_toy_text

CLIFF = Adapter(
    make=lambda: gymnasium.make("CliffWalkingSlippery-v1"),
    actions={"up": 0, "right": 1, "down": 2, "left": 3},
    labels=lambda observation: {f"row={observation // 12}", f"col={observation % 12}"},
    goal=lambda _: {"row=3", "col=11"},
)

LAVA_GAP = Adapter(
    make=lambda: SeenFromAbove(gymnasium.make("MiniGrid-LavaGapS7-v0")),
    actions={"left": 0, "right": 1, "forward": 2},
    labels=minigrid_labels,
    avoid=frozenset({"tile=lava"}),
)


def corridor_labels(seen: Overview) -> set[str]:
    """There are two doors here, so each is named by its place."""
    labels = {label for label in minigrid_labels(seen) if not label.startswith("door")}
    for x, column in enumerate(seen.tiles):
        for y, (kind, _, state) in enumerate(column):
            if IDX_TO_OBJECT[kind] == "door":
                labels.add(f"door-{x}-{y}={DOOR_STATES[state]}")
    return labels


KEY_CORRIDOR = Adapter(
    make=lambda: SeenFromAbove(gymnasium.make("MiniGrid-KeyCorridorS3R1-v0")),
    actions={"left": 0, "right": 1, "forward": 2, "pickup": 3, "drop": 4, "toggle": 5},
    labels=corridor_labels,
    goal=lambda _: {"ball=held"},
)

ADAPTERS = [CLIFF, LAVA_GAP, KEY_CORRIDOR]
TRIALS = {
    "cliff": Trial("further", "Slippery cliff", lambda: from_toy_text(CLIFF, move_limit=200)),
    "lavagap": Trial("further", "LavaGapS7", lambda: from_minigrid(LAVA_GAP, move_limit=50)),
    "keycorridor": Trial("further", "KeyCorridorS3R1", lambda: from_minigrid(KEY_CORRIDOR, move_limit=50)),
}
