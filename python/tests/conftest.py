import re
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

import snnagent

ROOT = Path(__file__).parents[2]


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("filterwarnings", "error")


@pytest.fixture
def lamp() -> Iterator[snnagent.Agent]:
    with snnagent.Agent(["press", "wait"]) as agent:
        agent.learn(["dark"], "press", ["lit"])
        agent.learn(["dark"], "wait", ["dark"])
        yield agent


@pytest.fixture(scope="session")
def examples() -> Callable[[str], list[tuple[str, list[str]]]]:
    """Gives a page's Python blocks, each with the lines that it must print: the comments after its calls of print."""

    def find(page: str) -> list[tuple[str, list[str]]]:
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        return [(block, re.findall(r"print\(.*\) +# (.*)", block)) for block in blocks]

    return find
