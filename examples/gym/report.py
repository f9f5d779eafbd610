"""Turns the benchmark's results into tables and plots."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import fmean

from exam import Answers, Result
from matplotlib.figure import Figure

# By the title of a trial, then by learner; one result a seed.
Results = Mapping[str, Mapping[str, Sequence[Result]]]

TABLE_CHECKPOINTS = (200, 1000, 5000)
TICKS = (50, *TABLE_CHECKPOINTS)
ABOUT_SEVEN_IN_TEN = (0.6, 0.8)
BINS = 10
# The share that came true of fewer bets than this is mostly noise.
FEWEST_BETS = 30


def markdown(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    lines = [
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |" for row in rows
    ]
    lines.insert(1, "|" + "|".join("-" * (width + 2) for width in widths) + "|")
    return "\n".join(lines)


def by_checkpoint(seeds: Sequence[Result]) -> dict[int, Sequence[Answers]]:
    return {same[0].experiences: same for same in zip(*(result.answers for result in seeds), strict=True)}


def percent(shares: Sequence[float], digits: int = 1) -> str:
    return f"{100 * fmean(shares):.{digits}f}" if shares else ""


def exact(seeds: Sequence[Result], digits: int = 1) -> str:
    curve = by_checkpoint(seeds)
    shown = [curve[n] for n in TABLE_CHECKPOINTS] if len(curve) > 1 else curve.values()
    return "/".join(percent([answers.exact for answers in same], digits) for same in shown)


def in_full(seeds: Sequence[Result]) -> list[str]:
    walks = [result.walks for result in seeds if result.walks]
    lengths = [walk.length for walk in walks if walk.length]
    return [
        exact(seeds),
        percent([result.answerable for result in seeds if result.answerable is not None]),
        percent([walk.reached for walk in walks]),
        percent([walk.reachable for walk in walks]),
        f"{fmean(lengths):.2f}" if lengths else "",
        f"{fmean(result.laws for result in seeds):.0f}" if seeds else "",
    ]


def in_short(seeds: Sequence[Result]) -> str:
    goals = percent([result.walks.reached for result in seeds if result.walks], digits=0)
    return "; ".join(filter(None, [exact(seeds, digits=0), goals])) or "not run"


def table(results: Results, learners: Sequence[str]) -> str:
    """Gives all of the first learner's figures, and the main ones of the others."""
    first, *others = learners
    rows = [["World", f"{first}: exact", "True laws' exact", "Goals", "True laws' goals", "Moves / fewest", "Laws"]]
    rows[0] += [f"{other}: exact; goals" for other in others]
    for title, row in results.items():
        rows.append([title, *in_full(row.get(first, [])), *(in_short(row.get(other, [])) for other in others)])
    return markdown(rows)


def calibration(answers: Iterable[Answers]) -> list[tuple[float, float, int]]:
    """Groups bets by their chance, rounded to a tenth: the mean chance, the share that came true, and the count."""
    bins: dict[int, list[tuple[float, bool]]] = {}
    for chance, came_true in (bet for some in answers for bet in some.bets):
        bins.setdefault(round(chance * BINS), []).append((chance, came_true))
    return [
        (fmean(chance for chance, _ in bets), fmean(came_true for _, came_true in bets), len(bets))
        for _, bets in sorted(bins.items())
        if len(bets) >= FEWEST_BETS
    ]


def calibration_table(results: Results, learner: str) -> str:
    low, high = ABOUT_SEVEN_IN_TEN
    rows = [["World", "Experiences", f"Answers given {low} to {high}", "Their mean chance, %", "Came true, %"]]
    for title, learners in results.items():
        for experiences in TABLE_CHECKPOINTS:
            answers = by_checkpoint(learners[learner])[experiences]
            bets = [bet for some in answers for bet in some.bets if low <= bet[0] <= high]
            chances, came_true = [chance for chance, _ in bets], [true for _, true in bets]
            rows.append([title, f"{experiences:,}", str(len(bets)), percent(chances), percent(came_true)])
    return markdown(rows)


def plot_curves(results: Results, path: Path) -> None:
    columns = min(4, len(results))
    rows = math.ceil(len(results) / columns)
    figure = Figure(figsize=(3.2 * columns, 2.6 * rows + 0.4), layout="constrained")
    for number, (title, learners) in enumerate(results.items(), start=1):
        axes = figure.add_subplot(rows, columns, number)
        for learner, seeds in learners.items():
            curve = {n: [100 * answers.exact for answers in same] for n, same in by_checkpoint(seeds).items()}
            axes.plot(list(curve), [fmean(shares) for shares in curve.values()], marker=".", label=learner)
            axes.fill_between(list(curve), list(map(min, curve.values())), list(map(max, curve.values())), alpha=0.2)
        axes.set(title=title, xscale="log", ylim=(0, 102))
        axes.set_xticks(TICKS, [f"{n:,}" for n in TICKS])
    figure.axes[0].legend(loc="lower right")
    figure.supxlabel("Experiences (a band spans the seeds)")
    figure.supylabel("Exact answers, %")
    figure.savefig(path)


def plot_calibration(results: Results, learner: str, path: Path) -> None:
    figure = Figure(figsize=(4.2 * len(results), 4.2), layout="constrained")
    for number, (title, learners) in enumerate(results.items(), start=1):
        axes = figure.add_subplot(1, len(results), number)
        axes.plot([0, 1], [0, 1], color="grey", linestyle=":", label="perfect")
        for experiences in TABLE_CHECKPOINTS:
            points = calibration(by_checkpoint(learners[learner])[experiences])
            axes.plot([p[0] for p in points], [p[1] for p in points], marker="o", label=f"after {experiences:,}")
        axes.set(title=title, xlabel="Chance given", ylabel="Share that came true")
    figure.axes[0].legend()
    figure.savefig(path)
