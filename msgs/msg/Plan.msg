# The decision node's goal, and the way there that it means to take.

std_msgs/Header header
# The situation that the plan starts from. The first of the moves is the next step.
uint32 run
uint64 step
# Items that must all hold: Docked, not Docked, or with objects lies(?x,desk). Empty if there is no goal.
string[] goal
# none: there is no goal. With explore false the agent waits.
# pending: the goal is new, and the next situation is awaited.
# following: a way is known.
# exploring: no way is known.
# cut_short: the search met search_limit before it found a way, so the agent explores if it may, and else waits.
# no_plan: no way is known, and the parameters explore and never allow no other move. The agent waits.
# gave_up: the goal has had all its goal_moves, and has ended.
# reached: the goal held, and has ended.
string status
# While following, the moves that remain: each activity, with the situation that is expected after it.
# With objects, that has only the atoms that the plan depends on.
Prediction[] moves
