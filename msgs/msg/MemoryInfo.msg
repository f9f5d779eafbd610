# What a memory's knowledge is about, so that the motor node can fit itself to it.

# The names of the activities, as they were declared: NE, pick(?is_thing).
string[] activities
# The cells in which it has learned. Its id is 0 if it has none.
Grid grid
