# The decision node's goal, and the way there that it means to take.

std_msgs/Header header
# The situation that the plan starts from. The first of the moves is the next step.
uint32 run
uint64 step
# Features that must all hold. Empty if there is no goal.
string[] goal
# none: there is no goal.
# pending: the goal is new, and the next situation is awaited.
# following: a way is known.
# exploring: no way is known.
# cut_short: the search met search_limit before it found a way, so the agent explores.
# reached: the goal held, and has ended.
string status
# While following, the moves that remain: each activity, with the situation that is expected after it.
Prediction[] moves
