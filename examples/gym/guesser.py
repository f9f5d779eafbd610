"""The best answers that faulty sensors allow, which the benchmark prints beside a learner's."""

import numpy as np
from adapters import Situation
from exam import Prediction
from world import World, add_up

# States that are less likely than this are left out, which saves most of the time.
NEGLIGIBLE = 1e-4


class Guesser:
    """Knows the true laws, the states and the rates of faults, but sees only the reading, as a learner does."""

    def __init__(self, world: World) -> None:
        self._world = world
        holds = np.array([[label in world.situations[state] for label in world.labels] for state in world.states])
        # The chance that a label is read, by state and label.
        self._read = np.where(holds, 1 - world.sensors.missed, world.sensors.false)

    def predict(self, situation: Situation, activity: str) -> Prediction:
        """Weighs the states, all alike beforehand, by Bayes' rule. Its chance is that of being exact."""
        world = self._world
        seen = np.array([label in situation for label in world.labels])
        weights = np.where(seen, self._read, 1 - self._read).prod(axis=1)
        weights /= weights.sum()
        chances = add_up(
            (answer, float(weights[i]))
            for i in np.flatnonzero(weights > NEGLIGIBLE)
            for answer in world.likeliest(world.states[i], activity)
        )
        return Prediction(*max(chances.items(), key=lambda answer: answer[1]))
