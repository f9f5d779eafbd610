"""Tests the example on the real pyrobosim. `snnagent` must be on the PATH."""

import logging
from random import Random

import pytest
from battery import GUARDS, shift
from chores import KINDS, Chore
from house import ACTIVITIES, House
from housework import AWAY, HOME, Results, live

from snnagent import Agent

logging.disable(logging.WARNING)


def test_the_atoms_follow_what_pyrobosim_does() -> None:
    house = House(HOME, seed=1)
    for activity, works, changes in [
        ("pick(fuji)", False, set()),
        ("go(trash)", True, {"at(kitchen)", "at(trash)"}),
        ("pick(fuji)", False, set()),
        ("open", True, {"open(trash)"}),
        ("pick(fuji)", True, {"lies(fuji,trash)", "holding(fuji)"}),
        ("close", False, set()),
        ("go(counter0_right)", True, {"at(trash)", "at(counter0_right)"}),
        ("go(table0)", True, {"at(counter0_right)", "at(table0)"}),
        ("pick(gala)", False, set()),
        ("place", True, {"holding(fuji)", "lies(fuji,table0)"}),
        ("close", False, set()),
    ]:
        before = house.situation()
        assert house.perform(activity) == works, activity
        assert before ^ house.situation() == changes, activity
    assert {"locked(table0)", "is_table(table0)", "is_place(table0)", "is_apple(fuji)", "is_thing(fuji)"} <= before


def test_one_action_in_five_fails() -> None:
    house = House(AWAY, seed=1, slip=0.2)
    worked = [house.perform(activity) for activity in ["go(desk)", "close", "go(bin)", "open"] * 100]
    assert worked.count(False) == pytest.approx(80, abs=25)


def test_a_chore_is_done_if_one_thing_meets_the_whole_goal() -> None:
    house = House(HOME, seed=1)
    assert Chore(["lies(?x,trash)", "is_apple(?x)", "not open(trash)"]).done(house)
    assert not Chore(["lies(?x,trash)", "is_banana(?x)"]).done(house)
    assert not Chore(["lies(gala,table0)", "not open(table0)"]).done(house)


def test_a_chore_is_not_done_already_and_drawing_it_changes_nothing() -> None:
    for name in (HOME, AWAY):
        house, rng = House(name, seed=1), Random(1)
        before = house.situation()
        for draw in list(KINDS.values()) * 3:
            assert not draw(house, rng).done(house)
        assert house.situation() == before


def test_300_moves_in_one_house_prepare_for_chores_in_both() -> None:
    for slip in (0, 0.2):
        results = Results()
        for seed in (1, 2):
            with Agent(ACTIVITIES, seed=seed) as agent:
                live(agent, seed, slip, moves=300, chores=2, results=results)
        for name in (HOME, AWAY):
            attempts = [moves for kind in KINDS for moves in results.chores[name, kind]]
            assert attempts.count(None) <= 0.1 * len(attempts), (slip, name, attempts)
        for known, new in results.apples:
            assert known and new and new <= known, (slip, known, new)


def test_guards_keep_the_robot_from_being_stranded() -> None:
    with Agent(ACTIVITIES) as agent:
        assert shift(agent, seed=1, length=100)["stranded"] > 0
    with Agent(ACTIVITIES, never=GUARDS) as agent:
        tally = shift(agent, seed=1)
    assert tally["stranded"] == 0
    assert tally["done"] > 9 * tally["missed"]
