"""The scores as Markdown tables."""

from collections.abc import Iterable
from statistics import mean

from .exam import Score, stages

# The rows of the summary, each with its variants.
WORK = {
    "AMLGym's domains": ("plain",),
    "Slips, faults and chancy domains": ("slip", "faults", "chancy"),
    "Short activities and fifty blocks": ("short", "fifty"),
    "Its own moves": ("own",),
    "Told the domain": ("told",),
    "Told it with flaws": ("flawed",),
}
COLUMNS = ("Learner", "After", "Exact on changes, %", "Exact on failures, %", "Solved, %", "Solved", "Errors")


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    header = list(header)
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows]) + "\n"


def percent(shares: list[float]) -> str:
    return f"{100 * mean(shares):.1f}" if shares else "-"


def cells(scores: list[Score]) -> list[str]:
    """Means over worlds and seeds. They leave out the runs in which a peer gave no domain."""
    counts = stages(scores[0].world)
    tried = [(score.solved, score.solvable) for score in scores if score.solved is not None]
    return [
        scores[0].learner,
        " / ".join(map(str, counts)),
        " / ".join(percent([score.changes[n] for score in scores if n in score.changes]) for n in counts),
        " / ".join(percent([score.failures[n] for score in scores if n in score.failures]) for n in counts),
        percent([solved / solvable for solved, solvable in tried]),
        f"{sum(solved for solved, _ in tried)} of {sum(solvable for _, solvable in tried)}",
        str(sum(bool(score.error) for score in scores) or ""),
    ]


def by_learner(scores: list[Score]) -> list[list[Score]]:
    return [[s for s in scores if s.learner == learner] for learner in dict.fromkeys(s.learner for s in scores)]


def world_table(scores: list[Score]) -> str:
    rows = [
        [world.variant, world.title, *cells(some)]
        for world in dict.fromkeys(score.world for score in scores)
        for some in by_learner([score for score in scores if score.world == world])
    ]
    return table(["Variant", "Domain", *COLUMNS], rows)


def summary_table(scores: list[Score], work: dict[str, tuple[str, ...]]) -> str:
    """A learner has a row only if it took all the worlds of that row."""
    rows = []
    for title, variants in work.items():
        every = [score for score in scores if score.world.variant in variants]
        seen, unseen = ([s for s in every if s.world.is_unseen == flag] for flag in (False, True))
        for name, part in {"all": every if seen and unseen else [], "development": seen, "unseen": unseen}.items():
            worlds = {score.world for score in part}
            whole = [some for some in by_learner(part) if {score.world for score in some} == worlds]
            rows += [[title, f"{name} ({len(worlds)})", *cells(some)] for some in whole]
    return table(["Work", "Worlds", *COLUMNS], rows)


def flaw_table(scores: list[Score]) -> str:
    parts = {world.title: [s for s in scores if s.world == world] for world in dict.fromkeys(s.world for s in scores)}
    for name, flags in {"all": (False, True), "development": (False,), "unseen": (True,)}.items():
        if set(flags) <= {score.world.is_unseen for score in scores}:
            parts[name] = [score for score in scores if score.world.is_unseen in flags]
    counts = {name: [(s.flaws, s.shown, s.named, s.false) for s in part] for name, part in parts.items()}
    rows = [[name, *(str(sum(column)) for column in zip(*each, strict=True))] for name, each in counts.items()]
    return table(["Domain", "Flaws", "That the lessons show", "Named", "Named falsely"], rows)


def report(scores: list[Score]) -> str:
    apart = {variant: (variant,) for variants in WORK.values() if len(variants) > 1 for variant in variants}
    parts = ["## Each world\n", world_table(scores)]
    if any(score.world.variant in apart for score in scores):
        parts += ["## Each variant\n", summary_table(scores, dict(apart))]
    if flawed := [score for score in scores if score.flaws]:
        parts += ["## The flaws that memory diff names\n", flaw_table(flawed)]
    return "\n".join([*parts, "## Summary\n", summary_table(scores, WORK)])
