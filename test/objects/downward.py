"""Plans by Fast Downward: lazy greedy search with the FF heuristic."""

import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from .cache import cached
from .pddl import write_domain, write_problem
from .strips import Domain, Move, Problem

PACKAGES = Path(sysconfig.get_path("purelib"))
DRIVER = PACKAGES / "up_fast_downward/downward/fast-downward.py"
# The times are the processor's.
LIMITS = ["--translate-time-limit", "20s", "--search-time-limit", "2s", "--overall-memory-limit", "4G"]
SEARCH = ["--search", "let(h,ff(),lazy_greedy([h],preferred=[h]))"]
# The exit statuses for a problem with no solution, and for a limit that was met. The last is -SIGXCPU.
NO_PLAN = {10, 11, 12, 20, 21, 22, 23, 24, 232}


def search(domain: str, problem: str) -> list[list[str]] | None:
    with tempfile.TemporaryDirectory() as work:
        Path(work, "domain.pddl").write_text(domain)
        Path(work, "problem.pddl").write_text(problem)
        command = [sys.executable, str(DRIVER), *LIMITS, "domain.pddl", "problem.pddl", *SEARCH]
        run = subprocess.run(command, cwd=work, capture_output=True, text=True)
        if run.returncode in NO_PLAN:
            return None
        if run.returncode != 0:
            raise RuntimeError(f"Fast Downward ended with status {run.returncode}: {(run.stdout + run.stderr)[-500:]}")
        lines = Path(work, "sas_plan").read_text().splitlines()
        return [line.strip("()").split() for line in lines if line.startswith("(")]


def plan(domain: Domain, problem: Problem, cache: Path) -> list[Move] | None:
    """It counts on each action's likeliest outcome."""
    texts = write_domain(domain), write_problem(problem, domain)
    steps = cached(cache, "plans", (texts, LIMITS, SEARCH), lambda: search(*texts))
    if steps is None:
        return None
    actions = [(domain.actions[name], objects) for name, *objects in steps]
    return [action.move(dict(zip(action.parameters, objects, strict=True))) for action, objects in actions]
