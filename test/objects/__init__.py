"""The benchmark of laws with variables. docs/measurements.md has the figures.

A situation is the true atoms, static ones too, with is_TYPE(x) for each type of each object.

Lessons are episodes of ten moves in a domain's first three learning problems. Each starts at some step of a true plan,
and goes on at random. Half the moves fail. Of those, half miss by one condition, a quarter have random arguments of the
right types, and a quarter have any objects. The questions are drawn in the same way from the problems.

The problems are the last five of the domain's test problems that Fast Downward solves with the true laws in 2 s.
Every object but the domain's constants has a new name. The agent has 10 s for all the moves of one.

The variants:

    plain   as above
    slip    one move in five that should work does nothing, in lessons and problems
    faults  in lessons, 2% of the atoms are missed, and each absent one of the right types is seen 0.5% of the time
    chancy  PDDLGym's domains; 20 trials count out of as many as the true laws solve with the same dice
    short   an activity names only what the agent chooses, as board(car) does, and the state fixes the rest
    fifty   towers of fifty blocks, after lessons with at most five
    own     the learner makes 200 moves with no goal, is told each argument's type, and is moved on at a dead end
    told    the agent is told the domain, and has no lesson
    flawed  it is told the domain with one condition or effect missing from each action, and has 200 lessons

A flaw shows if its action gets one of those lessons wrong. It is named if `memory diff` has that very condition or
effect, and any other line counts as false.

SAM, OffLAM and NOLAM learn from the lessons that truly succeeded, in one batch, and NOLAM is told the rate of faults.
OLAM makes up to 200 moves of its own. Fast Downward searches their domains for 2 s after at most 20 s of translation,
and again after a surprise. They need every object as an argument, so they do not take short or chancy. A run that stops
with an error or needs more than 100 s is left out of that peer's means.

The learner was designed in blocksworld, childsnack, depots, ferry, miconic, satellite, sokoban, spanner, tpp and
tireworld. Faults that showed in explodingblocks, rovers and barman were mended later.
"""
