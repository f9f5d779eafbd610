# Where the agent really is, and how the simulator runs. The agent never reads it.

std_msgs/Header header
# The last command that was carried out, or 0 and 0 before the first.
uint32 run
uint64 step
# The steps of all runs together. A World counts in these.
uint64 total_steps
# Both are 0 in a house.
int32 x
int32 y
bool paused
# Most steps a second; 0 is full speed.
float64 rate
