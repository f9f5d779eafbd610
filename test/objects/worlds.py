"""The benchmark's worlds: a domain of AMLGym or PDDLGym in one variant, with its problems."""

from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from .downward import PACKAGES
from .pddl import read_domain, read_problem
from .short import SHORT
from .strips import Atom, Domain, Problem, State, from_label, ground

AMLGYM, PDDLGYM = PACKAGES / "amlgym/benchmarks", PACKAGES / "pddlgym/pddl"

# The learner was designed in these domains, and the others were left unseen.
DEVELOPMENT = ("blocksworld", "childsnack", "depots", "ferry", "miconic", "satellite", "sokoban", "spanner", "tpp")
DEVELOPMENT_CHANCY = ("tireworld",)
UNSEEN = ("barman", "elevators", "floortile", "goldminer", "grippers", "matchingbw", "nomystery", "npuzzle")
PLAIN = (*DEVELOPMENT, *UNSEEN, "parking", "rovers", "transport", "visitall")
NOISY = ("blocksworld", "depots", "ferry", "satellite", "grippers", "parking")
VARIANTS: dict[str, tuple[str, ...]] = {
    "plain": PLAIN,
    "slip": NOISY,
    "faults": NOISY,
    "chancy": (*DEVELOPMENT_CHANCY, "explodingblocks", "river"),
    "short": tuple(SHORT),
    "fifty": ("blocksworld",),
    "own": PLAIN,
    "told": PLAIN,
    "flawed": PLAIN,
}

SLIP = 0.2
# With faults, the chances that an atom is missed, and that an absent one is seen.
MISSED, IMAGINED = 0.02, 0.005


@dataclass(frozen=True)
class World:
    name: str
    variant: str

    def __str__(self) -> str:
        return f"{self.name}-{self.variant}"

    @property
    def is_unseen(self) -> bool:
        return self.name not in DEVELOPMENT + DEVELOPMENT_CHANCY

    @property
    def title(self) -> str:
        return f"{self.name} (unseen)" if self.is_unseen else self.name

    @property
    def slip(self) -> float:
        return SLIP if self.variant == "slip" else 0

    def domain(self) -> Domain:
        folder = PDDLGYM if self.variant == "chancy" else AMLGYM / "domains"
        domain = read_domain((folder / f"{self.name}.pddl").read_text())
        if self.variant != "short":
            return domain
        activities = map(from_label, SHORT[self.name].split())
        return replace(domain, actions={a[0]: replace(domain.actions[a[0]], arguments=a[1:]) for a in activities})

    def learning_problems(self, domain: Domain) -> list[Problem]:
        folder = PDDLGYM if self.variant == "chancy" else AMLGYM / "problems/learning"
        return read_problems(folder / self.name, domain, 3)

    def solving_problems(self, domain: Domain) -> list[Problem]:
        """The largest is first, and every object has a new name."""
        if self.variant == "fifty":
            problems = [blocks(50, number) for number in range(10)]
        elif self.variant == "chancy":
            problems = read_problems(PDDLGYM / f"{self.name}_test", domain)
        else:
            problems = read_problems(AMLGYM / "problems/solving" / self.name, domain)
        return [rename(problem, "new_") for problem in reversed(problems)]


def read_problems(folder: Path, domain: Domain, count: int | None = None) -> list[Problem]:
    paths = sorted(folder.glob("*.pddl"), key=lambda path: int("".join(filter(str.isdigit, path.stem))))
    return [read_problem(path.stem, path.read_text(), domain) for path in paths[:count]]


def rename(problem: Problem, prefix: str) -> Problem:
    names = {name: prefix + name for name in problem.objects}

    def renamed(state: State) -> State:
        return frozenset((atom[0], *ground(atom[1:], names)) for atom in state)

    objects = {names[name]: kind for name, kind in problem.objects.items()}
    return Problem(problem.name, objects, renamed(problem.start), renamed(problem.goal))


def towers(names: list[str], random: Random) -> State:
    atoms: set[Atom] = set()
    tops: list[str] = []
    for name in random.sample(names, len(names)):
        below = tops.pop(random.randrange(len(tops))) if tops and random.random() < 0.8 else None
        atoms.add(("on", name, below) if below else ("ontable", name))
        tops.append(name)
    return frozenset(atoms | {("clear", name) for name in tops})


def blocks(count: int, number: int) -> Problem:
    """Blocks in random towers, to be stacked into others."""
    random, names = Random(number), [f"b{i}" for i in range(count)]
    start = towers(names, random) | {("handempty",), *(("is_block", name) for name in names)}
    goal = frozenset(atom for atom in towers(names, random) if atom[0] == "on")
    return Problem(f"{number}_of_{count}_blocks", dict.fromkeys(names, "block"), start, goal)
