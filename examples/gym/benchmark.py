"""Runs the agent and its peers in public worlds, prints the table, and plots the curves. See docs/benchmark.md."""

import argparse
import contextlib
import dataclasses
import json
import shutil
import sys
from collections.abc import Callable, Collection, Mapping
from pathlib import Path

import report
from client import Agent, AgentError
from exam import Answers, Learner, Result, Walks
from peers import ACS2, Table
from trials import Trial, learn_from_random_moves, trials
from world import World

AGENT = "snnagent"
PEERS: dict[str, Callable[[World, int], Learner]] = {"table": Table, "acs2": ACS2}
CALIBRATED = ("lake", "room-all")


def parse_arguments() -> tuple[argparse.Namespace, dict[str, Trial]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--worlds",
        nargs="+",
        default=["worlds", "lives"],
        metavar="NAME",
        help=f"rows to run, or groups of them (default: worlds lives): {', '.join(trials([]))}, and each maze's name",
    )
    parser.add_argument("--learners", nargs="+", choices=[AGENT, *PEERS], default=[AGENT, *PEERS])
    parser.add_argument("--seeds", nargs="+", type=int, default=[101, 102, 103, 104, 105], metavar="N")
    parser.add_argument("--mazes", nargs="+", type=Path, default=[], metavar="FILE", help="maps of # . and F")
    parser.add_argument("-p", action="append", default=[], metavar="NAME:=VALUE", help="a parameter of the agent")
    parser.add_argument("--snnagent", default="snnagent", metavar="PROGRAM", help="the binary, if not on the PATH")
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="where to write curves.png and calibration.png")
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="where the peers' results are kept and reused")
    args = parser.parse_args()

    known = trials(args.mazes)
    names = [*dict.fromkeys(trial.group for trial in known.values()), *known]
    for name in args.worlds:
        if name not in names:
            parser.error(f"there is no world {name!r}; choose from {', '.join(names)}, or give a map with --mazes")
    for path in args.mazes:
        if not path.is_file():
            parser.error(f"there is no map {path}")
    if AGENT in args.learners and not shutil.which(args.snnagent):
        parser.error(f"cannot find {args.snnagent}; install it with `go install ./cmd/snnagent`, or give --snnagent")
    return args, {name: trial for name, trial in known.items() if {name, trial.group} & set(args.worlds)}


def examine(trial: Trial, world: World, learner: Learner, seed: int) -> Result:
    with contextlib.closing(learner):
        result = trial.life(world, learner, seed)
        result.laws = len(learner.laws())
    return result


def load(path: Path) -> Result:
    kept = json.loads(path.read_text())
    walks = kept["walks"] and Walks(**kept["walks"])
    return Result([Answers(**answers) for answers in kept["answers"]], walks, kept["laws"])


def keep(result: Result, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_text(json.dumps(dataclasses.asdict(result)))
    partial.replace(path)


def run(name: str, trial: Trial, args: argparse.Namespace) -> dict[str, list[Result]]:
    world = trial.world()

    def run_one(learner: str, seed: int) -> Result:
        path = args.cache / f"{name}-{learner}-{seed}.json" if args.cache and learner != AGENT else None
        if path and path.exists():
            return load(path)
        print(f"{name}: {learner}, seed {seed}", file=sys.stderr)
        if learner == AGENT:
            options = [f"--seed={seed}", *(f"--param={setting}" for setting in args.p)]
            return examine(trial, world, Agent(world.activities, options, args.snnagent), seed)
        result = examine(trial, world, PEERS[learner](world, seed), seed)
        if path:
            keep(result, path)
        return result

    return {learner: [run_one(learner, seed) for seed in args.seeds] for learner in args.learners}


def present(chosen: Mapping[str, Trial], results: report.Results, args: argparse.Namespace) -> None:
    def titled(names: Collection[str]) -> report.Results:
        return {trial.title: results[name] for name, trial in chosen.items() if name in names}

    curves = titled([name for name, trial in chosen.items() if trial.life is learn_from_random_moves])
    calibrated = titled(CALIBRATED if AGENT in args.learners else ())
    print(f"Means of {len(args.seeds)} seeds. Three exact shares are after 200, 1,000 and 5,000 random moves.\n")
    print(report.table(titled(chosen)))
    if calibrated:
        print("\n" + report.calibration_table(calibrated, AGENT))
    if args.plots and curves:
        report.plot_curves(curves, args.plots / "curves.png")
    if args.plots and calibrated:
        report.plot_calibration(calibrated, AGENT, args.plots / "calibration.png")


def main() -> None:
    args, chosen = parse_arguments()
    try:
        if args.plots:
            args.plots.mkdir(parents=True, exist_ok=True)
        present(chosen, {name: run(name, trial, args) for name, trial in chosen.items()}, args)
    except (AgentError, OSError, ValueError) as error:
        sys.exit(f"benchmark: {error}")


if __name__ == "__main__":
    main()
