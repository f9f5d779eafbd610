# The simulator's world, for display. It is sent again after each change. The agent never reads it.

std_msgs/Header header
string name
# The step at which the story ends, or 0 if it has no end.
uint64 last_step
# The activities that move the agent, and the direction of each: north, northeast, east, ...
string[] moves
string[] directions
# A house has no boxes, moves or directions.
Box[] boxes
# The changes that have happened, in order, and then those that have not.
Change[] changes
