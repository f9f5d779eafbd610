"""Chores: goals that are drawn at random for a house as it stands, and that can be reached there."""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

from house import House, Situation


class Chore(NamedTuple):
    goal: list[str]
    things: int = 1  # How many have to be moved.

    def done(self, house: House) -> bool:
        """Whether the goal holds, with some thing for `?x`."""
        situation = house.situation()
        return any(
            all(holds(item.replace("?x", thing), situation) for item in self.goal)
            for thing in house.world.get_object_names()
        )


def holds(item: str, situation: Situation) -> bool:
    return (item.removeprefix("not ") in situation) != item.startswith("not ")


def one_thing(house: House, rng: Random) -> Chore:
    return Chore([f"lies({thing.name},{place})" for thing, place in errands(house, rng, 1)])


def three_things(house: House, rng: Random) -> Chore:
    return Chore([f"lies({thing.name},{place})" for thing, place in errands(house, rng, 3)], things=3)


def any_of_a_category(house: House, rng: Random) -> Chore:
    [(thing, place)] = errands(house, rng, 1, lambda thing, to: all(o.category != thing.category for o in to.children))
    return Chore([f"lies(?x,{place})", f"is_{thing.category}(?x)"])


def shut_away(house: House, rng: Random) -> Chore:
    [(thing, place)] = errands(house, rng, 1, lambda _, to: not to.parent.is_locked)
    return Chore([f"lies({thing.name},{place})", f"not open({place})"])


KINDS = {
    "one thing": one_thing,
    "three things": three_things,
    "any of a category": any_of_a_category,
    "shut away": shut_away,
}


class NoRoom(Exception):
    """The places that would suit a chore are full."""


def errands(
    house: House, rng: Random, count: int, suits: Callable[[Any, Any], bool] = lambda thing, to: True
) -> list[tuple[Any, str]]:
    """Pairs `count` things with other places that have room for them."""
    pairs = [(thing, place) for thing in house.world.objects for place in house.places]
    rng.shuffle(pairs)
    chosen: dict[Any, str] = {}
    for thing, place in pairs:
        to = house.places[place]
        if thing not in chosen and thing.parent not in (to, house.robot) and suits(thing, to):
            bound_there = [other for other in chosen if chosen[other] == place]
            # Things are put down at random, so ask for room for one more.
            if fits(house, [*bound_there, thing, thing], to):
                chosen[thing] = place
        if len(chosen) == count:
            return list(chosen.items())
    raise NoRoom


def fits(house: House, things: list[Any], surface: Any) -> bool:
    """Whether pyrobosim finds room on a surface for copies of the things."""
    copies = [house.world.add_object(category=thing.category, parent=surface) for thing in things]
    for copy in filter(None, copies):
        house.world.remove_object(copy)
    return all(copies)
