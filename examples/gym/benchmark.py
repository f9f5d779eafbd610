"""Runs the agent and its peers in public worlds, prints the table, and plots the curves. See docs/measurements.md."""

import argparse
import contextlib
import dataclasses
import functools
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path

import further
import report
from adapters import Situation
from exam import Answers, Learner, Prediction, Result, Walks
from peers import ACS2, Table
from trials import Trial, learn_from_random_moves, trials
from world import World

from snnagent import Agent, AgentError

AGENT = "snnagent"
PEERS: dict[str, Callable[[World, int], Learner]] = {"table": Table, "acs2": ACS2}
# The paper's network, which has fewer concepts than the larger worlds have situations. -p overrides these.
SIZES = ["feature_neurons:=256", "object_neurons:=100", "action_neurons:=400", "evidence.experiences:=4500"]
CALIBRATED = ("lake", "room-all")
# Pairs of a learner and a group that run only if --learners asks for them.
TOO_SLOW = {("acs2", "faults")}


class Examinee:
    """The agent, with its answers in the form that the examiner takes."""

    def __init__(self, agent: Agent) -> None:
        self.agent = agent
        self.episode, self.learn, self.laws, self.close = agent.episode, agent.learn, agent.laws, agent.close

    def predict(self, situation: Situation, activity: str) -> Prediction:
        answer = self.agent.predict(situation, activity)
        return Prediction(situation if answer.fails else frozenset(answer.features), answer.chance)

    def act(self, situation: Situation, goal: Iterable[str] = (), avoid: Iterable[str] = ()) -> str:
        choice = self.agent.act(situation, goal, avoid)
        if choice.activity is None:
            raise AgentError(f"the agent waits: {choice.why}")
        return choice.activity


def parse_arguments() -> tuple[argparse.Namespace, dict[str, Trial]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--worlds",
        nargs="+",
        metavar="NAME",
        help=f"run only these rows: {', '.join(trials([]))}, a maze's name, or a group: worlds, faults, lives, further",
    )
    parser.add_argument("--further", action="store_true", help="add CliffWalking, LavaGapS7 and KeyCorridorS3R1")
    parser.add_argument("--learners", nargs="+", choices=[AGENT, *PEERS], help="default: all, but no acs2 in faults")
    parser.add_argument("--seeds", nargs="+", type=int, default=[501, 502, 503, 504, 505], metavar="N")
    parser.add_argument("--mazes", nargs="+", type=Path, default=[], metavar="FILE", help="maps of # . and F")
    parser.add_argument("-p", action="append", default=[], metavar="NAME:=VALUE", help="a parameter of the agent")
    parser.add_argument("--snnagent", default="snnagent", metavar="PROGRAM", help="the binary, if not on the PATH")
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="where to write curves.png and calibration.png")
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="where results are kept and reused")
    args = parser.parse_args()
    args.p = SIZES + args.p
    args.skipped = set() if args.learners else TOO_SLOW
    args.learners = args.learners or [AGENT, *PEERS]

    known = trials(args.mazes) | (further.TRIALS if args.further else {})
    names = [*dict.fromkeys(trial.group for trial in known.values()), *known]
    args.worlds = args.worlds or names
    for name in args.worlds:
        if name not in names:
            parser.error(f"there is no world {name!r}; choose from {', '.join(names)}, or see --mazes and --further")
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
    return Result([Answers(**answers) for answers in kept["answers"]], walks, kept["laws"], kept.get("answerable"))


def keep(result: Result, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_text(json.dumps(dataclasses.asdict(result)))
    partial.replace(path)


def agent_version(args: argparse.Namespace) -> str:
    """Names the binary and its parameters, so that the cache never answers for another."""
    program = Path(shutil.which(args.snnagent) or args.snnagent).read_bytes()
    return f"{AGENT}-{hashlib.sha256(program + repr(args.p).encode()).hexdigest()[:12]}"


def run(name: str, trial: Trial, args: argparse.Namespace) -> dict[str, list[Result]]:
    world = functools.cache(trial.world)

    def make(learner: str, seed: int) -> Learner:
        if learner != AGENT:
            return PEERS[learner](world(), seed)
        options = [f"--param={setting}" for setting in args.p]
        return Examinee(Agent(world().activities, seed=seed, options=options, program=args.snnagent))

    def run_one(learner: str, version: str, seed: int) -> Result:
        path = args.cache and args.cache / version / trial.group / f"{name}-{seed}.json"
        if path and path.exists():
            return load(path)
        began = sum(os.times()[:4])
        result = examine(trial, world(), make(learner, seed), seed)
        print(f"{name}: {learner}, seed {seed}, {sum(os.times()[:4]) - began:.1f} s of processor", file=sys.stderr)
        if path:
            keep(result, path)
        return result

    learners = [learner for learner in args.learners if (learner, trial.group) not in args.skipped]
    versions = {learner: agent_version(args) if learner == AGENT else learner for learner in learners}
    return {learner: [run_one(learner, version, seed) for seed in args.seeds] for learner, version in versions.items()}


def present(chosen: Mapping[str, Trial], results: report.Results, args: argparse.Namespace) -> None:
    def titled(names: Collection[str]) -> report.Results:
        return {trial.title: results[name] for name, trial in chosen.items() if name in names}

    curves = titled([name for name, trial in chosen.items() if trial.life is learn_from_random_moves])
    calibrated = titled(CALIBRATED if AGENT in args.learners else ())
    print(f"Means of the seeds {', '.join(map(str, args.seeds))}.\n")
    print(report.table(titled(chosen), args.learners))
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
