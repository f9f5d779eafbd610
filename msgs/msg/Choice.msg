# Why the decision node chose the activity of a step.

std_msgs/Header header
uint32 run
uint64 step
# exploration, exploitation, planning or waiting. With waiting there is no move and no prediction, and a later choice may be for the same step.
string mode
Prediction prediction
