"""Reads a JSON list of exports, and writes a list with the plan of each, or null where there is none.

unified-planning parses each task, Fast Downward solves it from the same files, and unified-planning validates the plan.
"""

import json
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from unified_planning.engines import SequentialPlanValidator, ValidationResultStatus
from unified_planning.io import PDDLReader

FAST_DOWNWARD = Path(sysconfig.get_path("purelib"), "up_fast_downward", "downward", "fast-downward.py")
SEARCH = ["--search", "let(h,ff(),lazy_greedy([h],preferred=[h]))"]
UNSOLVABLE = {10, 11, 12}


def solve(domain: str, problem: str, folder: Path) -> list[str] | None:
    reader = PDDLReader()
    task = reader.parse_problem_string(domain, problem)
    (folder / "domain.pddl").write_text(domain)
    (folder / "problem.pddl").write_text(problem)
    command = [sys.executable, str(FAST_DOWNWARD), "domain.pddl", "problem.pddl", *SEARCH]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode in UNSOLVABLE:
        return None
    if run.returncode != 0:
        sys.exit(f"Fast Downward ended with status {run.returncode}:\n{run.stdout}{run.stderr}")
    steps = [line for line in (folder / "sas_plan").read_text().splitlines() if line.startswith("(")]
    result = SequentialPlanValidator().validate(task, reader.parse_plan_string(task, "\n".join(steps)))
    if result.status != ValidationResultStatus.VALID:
        sys.exit(f"unified-planning refuses {steps}: {result.log_messages}")
    return steps


def main() -> None:
    plans = []
    for export in json.load(sys.stdin):
        with tempfile.TemporaryDirectory() as folder:
            try:
                plans.append(solve(export["domain"], export["problem"], Path(folder)))
            except BaseException:
                print(export["domain"], export["problem"], file=sys.stderr)
                raise
    json.dump(plans, sys.stdout)


if __name__ == "__main__":
    main()
