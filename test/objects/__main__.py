"""Sets the agent beside other learners of laws with variables. docs/benchmark.md has the method."""

import argparse
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .runs import run
from .tables import report
from .worlds import VARIANTS, World

DOMAINS = sorted({name for names in VARIANTS.values() for name in names})
LEARNERS = ["snnagent", "oracle"]


def add_list(parser: argparse.ArgumentParser, flag: str, known: list[str], default: str) -> None:
    def parse(text: str) -> list[str]:
        names = known if text == "all" else list(dict.fromkeys(text.split(",")))
        if unknown := [name for name in names if name not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]!r} is none of {', '.join(known)}")
        return names

    parser.add_argument(
        flag, type=parse, default=default, help=f"all, or some of {', '.join(known)}; {default} unless set"
    )


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="objects", description=__doc__)
    parser.add_argument("--snnagent", default="snnagent", help="the program")
    add_list(parser, "--learners", LEARNERS, "snnagent")
    add_list(parser, "--variants", list(VARIANTS), "plain")
    add_list(parser, "--domains", DOMAINS, "all")
    parser.add_argument("--development", action="store_true", help="leave out the unseen domains")
    parser.add_argument("--seeds", type=positive, default=1, help="how many; 1 unless set")
    parser.add_argument("--jobs", type=positive, default=1, help="how many runs at a time; 1 unless set")
    parser.add_argument(
        "--patience", type=positive, default=10, help="the agent's seconds for a problem; 10 unless set"
    )
    parser.add_argument("--explain", action="store_true", help="print the laws, wrong answers and unsolved problems")
    parser.add_argument("--requests", type=Path, help="a folder for each run's requests, with a script to replay them")
    parser.add_argument("--cache", type=Path, default=Path(sys.prefix, "cache"), help="a folder for plans and courses")
    options = parser.parse_args()
    worlds = (World(name, variant) for variant in options.variants for name in VARIANTS[variant])
    options.worlds = [w for w in worlds if w.name in options.domains and not (options.development and w.is_unseen)]
    if not options.worlds:
        parser.error("none of these domains has any of these variants")
    if "snnagent" in options.learners and not shutil.which(options.snnagent):
        parser.error(f"there is no program {options.snnagent}")
    return options


def main() -> None:
    options = parse_options()
    seeds = range(1, options.seeds + 1)
    runs = [(world, seed, learner) for world in options.worlds for seed in seeds for learner in options.learners]
    scores = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for future in [pool.submit(run, *one, options) for one in runs]:
            scores.append(score := future.result())
            title = f"{score.world}, seed {score.seed}, {score.learner}"
            if options.explain:
                print(f"=== {title}", *score.notes, "", sep="\n", flush=True)
            if score.error:
                print(f"{title}: {score.error}", file=sys.stderr)
    print(report(scores))
    if any(score.error for score in scores if score.learner == "snnagent"):
        sys.exit("the agent refused a request, or ended")


if __name__ == "__main__":
    main()
