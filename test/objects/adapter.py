"""Runs one of AMLGym's learners in each of some folders. It is a script, for the peers' own Python environment.

A folder has true.pddl, of which the learner is told the signatures, and either traces or problems. It gets
learned.pddl and the processor's seconds, or else an error.
"""

import argparse
import importlib
import multiprocessing
import os
import re
import signal
import sys
import time
import types
from pathlib import Path
from typing import Any
from unittest import mock

from amlgym.util.util import empty_domain
from unified_planning.io import PDDLReader
from unified_planning.shortcuts import SequentialSimulator


def import_adapter(name: str) -> Any:
    """The package itself would import every learner, and one of them needs PyTorch."""
    package = types.ModuleType("amlgym.algorithms")
    package.__path__ = [f"{folder}/algorithms" for folder in importlib.import_module("amlgym").__path__]
    sys.modules[package.__name__] = package
    return getattr(importlib.import_module(f"amlgym.algorithms.{name}"), name)


def restore_constants(path: Path) -> None:
    """AMLGym's signatures have none. SAM then misses conditions, but OLAM stops if there are any."""
    constants = "".join(re.findall(r"\(:constants.*\n", Path("true.pddl").read_text()))
    path.write_text(path.read_text().replace("(:predicates", f"{constants}(:predicates"))


def learn_from_traces(learner: Any) -> None:
    restore_constants(Path("signatures.pddl"))
    traces = sorted(map(str, Path().glob("*.trace")))
    start = time.process_time()
    learned = learner.learn("signatures.pddl", traces)
    Path("seconds").write_text(str(time.process_time() - start))
    Path("learned.pddl").write_text(learned)


def learn_by_acting(learner: Any, moves: int) -> None:
    """It stops when it can learn no more in a problem, and is then put in the next."""
    from olam.modeling.PDDLenv import PDDLEnv

    with mock.patch.object(PDDLEnv, "step", autospec=True, side_effect=PDDLEnv.step) as step:
        for path in sorted(Path().glob("*.problem")):
            if step.call_count < moves:
                simulator = SequentialSimulator(PDDLReader().parse_problem("true.pddl", str(path)))
                Path("learned.pddl").write_text(learner.learn(simulator, moves - step.call_count)[0])


def work(adapter: Any, folder: Path, options: argparse.Namespace) -> None:
    def check_time(*_: object) -> None:
        if sum(os.times()[:4]) > options.seconds:
            (folder / "error").write_text(f"it did not end within {options.seconds:g} s")
            # The group is this process and the planners that it has started.
            os.killpg(os.getpid(), signal.SIGKILL)

    os.chdir(folder)
    os.setpgid(0, 0)
    signal.signal(signal.SIGALRM, check_time)
    signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)
    empty_domain("true.pddl", "signatures.pddl")
    try:
        if options.moves:
            learn_by_acting(adapter("signatures.pddl"), options.moves)
        else:
            learn_from_traces(adapter(noise=options.noise) if options.noise else adapter())
    except Exception as error:
        (folder / "error").write_text(repr(error)[:200])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, required=True, help="of the processor, for each folder")
    parser.add_argument("--noise", type=float, default=0)
    parser.add_argument("--moves", type=int, default=0, help="how many to make, if it learns by acting")
    options = parser.parse_args()
    adapter = import_adapter(options.peer)
    for folder in options.folders:
        # The imports are paid for once, and nothing that is learned carries over.
        process = multiprocessing.get_context("fork").Process(target=work, args=(adapter, folder.resolve(), options))
        process.start()
        process.join()


if __name__ == "__main__":
    main()
