# Asks the base for one move. The motor node repeats its last command while the loop stands still.

std_msgs/Header header
uint32 run
# Step 0 opens a run and asks for no move.
uint64 step
# The activity's name, such as NE or pick(cup). Empty at step 0.
string activity
