"""The agent, with a method for each request of `snnagent serve`."""

import contextlib
import weakref
from collections.abc import Iterable
from typing import Any

from ._answers import Choice, Completion, Departure, Plan, Prediction, read
from ._arguments import flags, strings
from ._program import AgentError, FilePath, find
from ._server import Server

LISTS = frozenset({"before", "after", "situation", "goal", "avoid", "never"})


class Agent:
    """An agent that learns the laws of its `activities`. A situation is a list or a set of labels.

    It runs as a process of its own, until its `with` block ends or it is closed. It loads the file `memory`, if that
    exists, and saves to it. A saved memory knows its activities. Further keywords are parameters, such as `seed=2`,
    `plasticity="paper"` or `explore=False`. `options` are arguments of `snnagent serve` as one would type them, and
    `program` is a binary to run in place of the package's own.

    A request that is refused raises AgentError, and has changed nothing. Threads may share an agent.
    """

    def __init__(
        self,
        activities: Iterable[str] | None = None,
        *,
        memory: FilePath | None = None,
        options: Iterable[str] = (),
        program: FilePath | None = None,
        **parameters: object,
    ) -> None:
        arguments = [*flags(activities, parameters), *strings("options", options)]
        if memory is not None:
            arguments.append(f"--memory={memory}")
        self._server = Server([program or find(), "serve", *arguments])
        weakref.finalize(self, self._server.close)  # an agent that is never closed still saves
        try:
            self.set()  # it changes nothing, and shows that the program has started
        except BaseException:
            with contextlib.suppress(AgentError):
                self.close()
            raise

    def __enter__(self) -> "Agent":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Saves the memory, if it has a file, and ends the process."""
        self._server.close()

    @property
    def pid(self) -> int:
        """The id of the agent's process, by which to watch or limit it."""
        return self._server.pid

    def learn(
        self, before: Iterable[str], activity: str, after: Iterable[str] | None = None, *, failed: bool = False
    ) -> None:
        """Teaches one experience. A move that `failed` changed nothing, and needs no `after`."""
        self._ask("learn", before=before, activity=activity, after=after, failed=failed)

    def predict(self, situation: Iterable[str], activity: str) -> Prediction:
        """Gives the likeliest outcome of a move, judged from this situation alone."""
        return read(Prediction, self._ask("predict", situation=situation, activity=activity))

    def act(self, situation: Iterable[str], goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> Choice:
        """Chooses the next move towards all of `goal`. It explores if there is no goal or no way, or the goal holds."""
        return read(Choice, self._ask("act", situation=situation, goal=goal, avoid=avoid))

    def plan(self, situation: Iterable[str], goal: Iterable[str], avoid: Iterable[str] = ()) -> Plan:
        """Says what `act` would do to reach the goal, and changes nothing."""
        return read(Plan, self._ask("plan", situation=situation, goal=goal, avoid=avoid))

    def set(
        self, *, explore: bool | None = None, never: Iterable[str] | None = None, goal_moves: int | None = None
    ) -> None:
        """Changes the parameters that hold the agent back. `never` replaces the whole list of guards."""
        self._ask("set", explore=explore, never=never, goal_moves=goal_moves)

    def complete(self, situation: Iterable[str]) -> Completion:
        """Gives the likeliest whole situation that has these labels."""
        return read(Completion, self._ask("complete", situation=situation))

    def episode(self) -> None:
        """Says that the agent has been put somewhere else. It forgets the recent past, and keeps what it knows."""
        self._ask("episode")

    def laws(self) -> list[str]:
        """Lists the laws, such as `[dark] + press -> [lit, not dark]`."""
        return list(self._ask("laws")["laws"])

    def tell(self, law: str) -> None:
        """Gives it a law in the words of `laws`. It is used at once, and experience can refine or refute it."""
        self._ask("tell", law=law)

    def diff(self) -> list[Departure]:
        """Lists where experience departs from the laws that were told."""
        return [read(Departure, each) for each in self._ask("diff")["departures"]]

    def forget(self, activity: str) -> None:
        """Drops what is known of one activity, as after a repair."""
        self._ask("forget", activity=activity)

    def _ask(self, op: str, **keys: Any) -> dict[str, Any]:
        given = {
            key: strings(key, value) if key in LISTS else value for key, value in keys.items() if value is not None
        }
        return self._server.ask({"op": op, **given})
