"""Takes one learner through one course."""

import warnings
from argparse import Namespace
from contextlib import closing
from itertools import cycle, pairwise
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from snnagent import AgentError, AgentWarning

from . import peers
from .cache import cached
from .course import Course, load_course
from .exam import Score, examine, stages
from .learners import Model
from .served import Served
from .told import Told
from .walks import Experience
from .worlds import World


def teach(agent: Served, lessons: list[Experience]) -> None:
    for lesson in lessons:
        if lesson.begins_episode:
            agent.ask("episode")
        agent.learn(lesson)


def let_explore(agent: Served, course: Course, moves: int) -> str:
    """It starts in the last learning problem, and is put in the one before when nothing can change any more."""
    problems, random = cycle(reversed(course.learning_problems)), Random(f"own {course.seed}")
    state, episodes, worked = next(problems).start, 1, 0
    for _ in range(moves):
        if course.domain.is_stuck(state):
            state, episodes = next(problems).start, episodes + 1
            agent.ask("episode")
        move = agent.explore(state)
        after = course.domain.step(state, move, random)
        agent.learn(Experience(state, move, after or state, after is None, False))
        state, worked = after or state, worked + (after is not None)
    return f"{worked} of its {moves} moves worked, in {episodes} episodes"


def run_agent(agent: Served, course: Course, score: Score, options: Namespace) -> None:
    try:
        with closing(agent), warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("default", AgentWarning)
            agent.start()
            for done, stage in pairwise((0, *stages(course.world))):
                if course.world.variant == "own":
                    score.notes.append(let_explore(agent, course, stage - done))
                else:
                    teach(agent, course.lessons[done:stage])
                if isinstance(agent, Told) and agent.is_flawed:
                    agent.score_diff(course.lessons[:stage], score)
                examine(agent, course, stage, score)
    except AgentError as error:
        score.error = f"request {len(agent.requests)}: {error}"
        for stage in stages(course.world):
            score.changes.setdefault(stage, 0)
            score.failures.setdefault(stage, 0)
        score.solved = score.solved or 0
    score.notes += [f"warning: {warning}" for warning in sorted({str(each.message) for each in warned})]
    if options.requests:
        agent.save_requests(options.requests, f"{course.world}-{course.seed}")


def run_peer(course: Course, score: Score, options: Namespace) -> None:
    counts = stages(course.world)
    task = score.learner, [peers.told(course, n) for n in counts], peers.flags(score.learner, course, counts[-1])
    inputs = task, peers.SECONDS, peers.PINS.read_text(), peers.ADAPTER.read_text()
    results = cached(options.peers_cache, "peers", inputs, lambda: peers.learn(options.peers_python, *task))
    for stage, learned in zip(counts, results, strict=True):
        if learned.pddl:
            model = Model(peers.learned_domain(learned.pddl, course.domain), options.peers_cache)
            examine(model, course, stage, score)
        else:
            score.error = f"with {stage} experiences: {learned.error or 'it was killed'}"


def run(world: World, seed: int, learner: str, options: Namespace) -> Score:
    course = load_course(world, seed, options.cache)
    score = Score(world, seed, learner, course.solvable)
    if learner == "snnagent" and world.variant in ("told", "flawed"):
        with TemporaryDirectory() as folder:
            run_agent(Told(course, options.snnagent, options.patience, Path(folder)), course, score, options)
    elif learner == "snnagent":
        run_agent(Served(course, options.snnagent, options.patience), course, score, options)
    elif learner in peers.PEERS:
        run_peer(course, score, options)
    else:
        for stage in stages(world):
            examine(Model(course.domain, options.cache), course, stage, score)
    return score
