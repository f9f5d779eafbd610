"""Sets the agent beside other learners of laws with variables. docs/measurements.md has the method."""

import argparse
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .course import load_course
from .exam import Score
from .peers import PEERS
from .runs import run
from .tables import report
from .timing import TIMINGS
from .worlds import VARIANTS, World

DOMAINS = sorted({name for names in VARIANTS.values() for name in names})


def add_list(parser: argparse.ArgumentParser, flag: str, known: list[str], default: str) -> None:
    def parse(text: str) -> list[str]:
        names = {"all": known, "none": []}.get(text, list(dict.fromkeys(text.split(","))))
        if unknown := [name for name in names if name not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]!r} is none of {', '.join(known)}")
        return names

    choices = f"all, none, or some of {', '.join(known)}; {default} unless set"
    parser.add_argument(flag, type=parse, default=default, help=choices)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="objects", description=__doc__)
    add = parser.add_argument
    add("--snnagent", default="snnagent", help="the program")
    add_list(parser, "--learners", ["snnagent", "oracle", *PEERS], "snnagent")
    add_list(parser, "--variants", list(VARIANTS), "plain")
    add_list(parser, "--domains", DOMAINS, "all")
    add_list(parser, "--timings", list(TIMINGS), "none")
    add("--development", action="store_true", help="leave out the unseen domains")
    add("--seeds", type=positive, default=1, help="how many; 1 unless set")
    add("--jobs", type=positive, default=1, help="how many runs at a time; 1 unless set")
    add("--patience", type=positive, default=10, help="the agent's seconds for a problem; 10 unless set")
    add("--explain", action="store_true", help="print the laws, wrong answers and unsolved problems")
    add("--requests", type=Path, help="a folder for each run's requests, with a script to replay them")
    add("--cache", type=Path, help="a folder that keeps what the peers learn, besides the true plans and the lessons")
    add("--peers-python", default=f"{sys.prefix}-peers/bin/python", help="the Python that has the peers")
    options = parser.parse_args()

    worlds = (World(name, variant) for variant in options.variants for name in VARIANTS[variant])
    options.worlds = [w for w in worlds if w.name in options.domains and not (options.development and w.is_unseen)]
    options.runs = [
        (world, seed, learner)
        for seed in range(1, options.seeds + 1)
        for world in options.worlds
        for learner in options.learners
        if world.variant in PEERS.get(learner, VARIANTS)
    ]
    if not options.runs and not options.timings:
        parser.error("none of these learners takes any of these domains in any of these variants")
    if options.timings and not any(world.variant == "plain" for world in options.worlds):
        parser.error("--timings needs a domain in the variant plain")
    if ("snnagent" in options.learners or options.timings) and not shutil.which(options.snnagent):
        parser.error(f"there is no program {options.snnagent}")
    if (PEERS.keys() & options.learners or "learn" in options.timings) and not shutil.which(options.peers_python):
        parser.error(f"there is no {options.peers_python}; make bench-objects installs it")
    return options


def run_all(options: argparse.Namespace) -> list[Score]:
    scores = []
    with ProcessPoolExecutor(options.jobs) as pool:
        try:
            for future in [pool.submit(run, world, seed, name, options) for world, seed, name in options.runs]:
                scores.append(score := future.result())
                title = f"{score.world}, seed {score.seed}, {score.learner}"
                if options.explain:
                    print(f"=== {title}", *score.notes, "", sep="\n", flush=True)
                if score.error:
                    print(f"{title}: {score.error}", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
    return scores


def main() -> None:
    options = parse_options()
    with tempfile.TemporaryDirectory() as work:
        options.peers_cache = options.cache or Path(work)
        options.cache = options.cache or Path(sys.prefix, "cache")
        scores = run_all(options)
    if scores:
        print(report(scores), flush=True)
    for title, make_table in map(TIMINGS.__getitem__, options.timings):
        courses = [load_course(world, 1, options.cache) for world in options.worlds if world.variant == "plain"]
        print(f"## {title}\n\n{make_table(courses, options)}", flush=True)
    if any(score.error for score in scores if score.learner == "snnagent"):
        sys.exit("the agent refused a request, or ended")


if __name__ == "__main__":
    main()
