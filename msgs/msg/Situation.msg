# Where the agent is after a step, and what it expects of each activity from there.

std_msgs/Header header
uint32 run
uint64 step
string[] features
# With objects only some activities are predicted, and in a large situation none.
Prediction[] predictions
