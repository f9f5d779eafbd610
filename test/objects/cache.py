"""Results on disk, each under a hash of all that it depends on."""

import hashlib
import pickle
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")


def cached(folder: Path, kind: str, inputs: object, make: Callable[[], T]) -> T:
    path = folder / kind / hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]
    if path.exists():
        found: T = pickle.loads(path.read_bytes())
        return found
    made = make()
    path.parent.mkdir(parents=True, exist_ok=True)
    # Another job may be reading or writing the same entry.
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        pickle.dump(made, file)
    Path(file.name).replace(path)
    return made
