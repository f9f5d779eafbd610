"""Hands a DataFrame to `snnagent memory learn`, which alone knows the shapes of tables."""

import json
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from ._answers import TableReport, read
from ._arguments import flags, strings, to_json
from ._program import FilePath, run

# What Python writes for these numbers is not JSON.
NOT_JSON = {"NaN": None, "Infinity": "inf", "-Infinity": "-inf"}


def learn_table(
    frame: Any,
    memory: FilePath,
    *,
    activities: Iterable[str] | None = None,
    steps: bool = False,
    columns: Mapping[str, str | Iterable[str]] | None = None,
    lists: Literal["vectors", "sets"] | None = None,
    **parameters: object,
) -> TableReport:
    """Teaches the file `memory` a DataFrame of pandas or Polars. Agent(memory=...) then uses what was learned.

    The memory is made if there is none, and is saved only if every row can be learned. `steps` says that each row is a
    time step, `columns` maps roles such as "action" to the names of columns, and `lists` says whether a place in a
    list matters. Further keywords are the memory's parameters.
    """
    arguments = flags(activities, parameters) + ["--steps"] * steps + ([f"--lists={lists}"] if lists else [])
    for role, names in (columns or {}).items():
        arguments.append(f"--column={role}={names if isinstance(names, str) else ','.join(strings(role, names))}")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "DataFrame.jsonl")
        with file.open("w", encoding="utf-8") as lines:
            for row in rows(frame):
                print(to_json(json.loads(to_json(row), parse_constant=NOT_JSON.get)), file=lines)
        report = json.loads(run("memory", "learn", "--json", f"--from={file}", *arguments, "--", memory))
    return read(TableReport, report | report["overall"])


def rows(frame: Any) -> Any:
    if hasattr(frame, "iter_rows"):
        return frame.iter_rows(named=True)
    if not hasattr(frame, "itertuples"):
        raise TypeError(f"the table must be a DataFrame of pandas or Polars, not a {type(frame).__name__}")
    if not frame.columns.is_unique or frame.columns.nlevels > 1:
        raise ValueError(f"each column needs one name of its own, unlike {list(frame.columns)}")
    # An index with a name, such as the episode, is a column that has been moved.
    frame = frame.reset_index([name for name in frame.index.names if name and name not in frame.columns])
    return frame.astype(object).where(frame.notna(), None).to_dict("records")
