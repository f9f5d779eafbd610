"""Runs the manual's examples."""

import subprocess
import sys
from pathlib import Path
from typing import Any


def test_each_example_prints_what_its_comments_say(examples: Any, tmp_path: Path) -> None:
    assert len(examples("docs/python.md")) >= 3
    for example, printed in examples("docs/python.md"):
        output = subprocess.check_output([sys.executable, "-c", example], cwd=tmp_path, text=True)
        assert output.splitlines() == printed != []
