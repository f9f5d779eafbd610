"""The learners that the agent is compared with. Their memory is unbounded, and they share one planner."""

import random
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from adapters import Situation
from exam import Prediction
from lcs import Perception
from lcs.agents.acs2 import ClassifiersList, Configuration
from planner import plan
from world import World


class Peer(ABC):
    def __init__(self, world: World, seed: int) -> None:
        self._activities = world.activities
        self._rng = random.Random(seed)
        self._tries: Counter[tuple[Situation, str]] = Counter()
        # What has been worked out since the last lesson.
        self._moves: dict[Situation, dict[str, dict[Situation, float]]] = {}
        self._policies: dict[tuple[Situation, Situation], dict[Situation, str | None]] = {}

    @abstractmethod
    def _learn(self, before: Situation, activity: str, after: Situation) -> None: ...

    @abstractmethod
    def _weigh(self, situation: Situation, activity: str) -> Mapping[Situation, float]:
        """Returns a weight for each outcome that is expected, or nothing if there is no idea."""

    @abstractmethod
    def laws(self) -> list[str]: ...

    def _outcomes(self, situation: Situation, activity: str) -> dict[Situation, float]:
        weights = self._weigh(situation, activity) or {situation: 1.0}
        total = sum(weights.values())
        return {after: weight / total for after, weight in weights.items()}

    def learn(self, before: Situation, activity: str, after: Situation) -> None:
        self._learn(before, activity, after)
        self._moves.clear()
        self._policies.clear()

    def predict(self, situation: Situation, activity: str) -> Prediction:
        return Prediction(*max(self._outcomes(situation, activity).items(), key=lambda outcome: outcome[1]))

    def act(self, situation: Situation, goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> str:
        """Follows the plan, or, where there is none, tries what it has chosen least often here."""
        goal, avoid = frozenset(goal), frozenset(avoid)

        def moves(imagined: Situation) -> Mapping[str, dict[Situation, float]]:
            if imagined not in self._moves:
                self._moves[imagined] = {name: self._outcomes(imagined, name) for name in self._activities}
            return {} if imagined & avoid else self._moves[imagined]

        policy = self._policies.setdefault((goal, avoid), {})
        if situation not in policy:
            policy.update(plan(situation, moves, goal.issubset))
        shuffled = self._rng.sample(self._activities, len(self._activities))
        activity = policy[situation] or min(shuffled, key=lambda name: self._tries[situation, name])
        self._tries[situation, activity] += 1
        return activity

    def episode(self) -> None:  # noqa: B027 (no peer remembers the recent past)
        pass

    def close(self) -> None:  # noqa: B027
        pass


class Table(Peer):
    """Counts the outcomes of each whole situation and activity."""

    def __init__(self, world: World, seed: int) -> None:
        super().__init__(world, seed)
        self._counts: dict[tuple[Situation, str], Counter[Situation]] = defaultdict(Counter)

    def _learn(self, before: Situation, activity: str, after: Situation) -> None:
        self._counts[before, activity][after] += 1

    def _weigh(self, situation: Situation, activity: str) -> Mapping[Situation, float]:
        return self._counts.get((situation, activity), {})

    def laws(self) -> list[str]:
        return [f"{sorted(before)} + {activity}" for before, activity in self._counts]


ABSENT = "-"


class ACS2(Peer):
    """The anticipatory learning process of pyalcs, with its default settings.

    It needs a fixed row of attributes, so it is told the vocabulary: `row=2` is a value of
    the attribute `row`, and any other label is an attribute that is present or absent.
    """

    def __init__(self, world: World, seed: int) -> None:
        super().__init__(world, seed)
        random.seed(seed)  # pyalcs draws from the global generator
        self._attributes = sorted({label.partition("=")[0] for label in world.labels + world.blinking})
        self._config = Configuration(len(self._attributes), len(world.activities), classifier_wildcard="*")
        # Classifiers for different activities never meet, and short lists are faster.
        self._populations = {activity: ClassifiersList() for activity in world.activities}
        self._compiled: dict[str, list[tuple[Situation, Situation, Situation, float]]] = {}
        self._time = 0

    def _values(self, situation: Situation) -> list[str]:
        present = {label.partition("=")[0]: label for label in situation}
        return [present.get(name, ABSENT + name) for name in self._attributes]

    def _learn(self, before: Situation, activity: str, after: Situation) -> None:
        self._time += 1
        population, config = self._populations[activity], self._config
        first, second = Perception(self._values(before)), Perception(self._values(after))
        matching = population.form_match_set(first)
        action = self._activities.index(activity)
        ClassifiersList.apply_alp(
            population, None, matching, first, action, second, self._time, config.theta_exp, config
        )
        self._compiled.pop(activity, None)

    def _compile(self, activity: str) -> list[tuple[Situation, Situation, Situation, float]]:
        """Turns classifiers into sets, which match many times faster: condition, removed, added, quality."""
        if activity not in self._compiled:
            self._compiled[activity] = [
                (
                    frozenset(classifier.condition) - {"*"},
                    frozenset(
                        old for old, new in zip(classifier.condition, classifier.effect, strict=True) if new != "*"
                    ),
                    frozenset(new for new in classifier.effect if new != "*" and not new.startswith(ABSENT)),
                    classifier.q,
                )
                for classifier in self._populations[activity]
            ]
        return self._compiled[activity]

    def _weigh(self, situation: Situation, activity: str) -> Mapping[Situation, float]:
        """An outcome weighs as much as its best classifier. A reliable classifier overrules the others."""
        values = frozenset(self._values(situation))
        weights: dict[Situation, float] = {}
        for condition, removed, added, quality in self._compile(activity):
            if condition <= values:
                after = situation - removed | added
                weights[after] = max(weights.get(after, 0.0), quality)
        return {after: quality for after, quality in weights.items() if quality > self._config.theta_r} or weights

    def laws(self) -> list[str]:
        return [
            f"{c.condition} + {name} -> {c.effect}"
            for name, population in self._populations.items()
            for c in population
        ]
