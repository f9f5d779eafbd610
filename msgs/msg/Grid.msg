# Where the cells lie on a robot's floor.

# Its frame_id is the frame that the cells are fixed in. An empty one means that there is no grid.
std_msgs/Header header
# A random number that the grid gets when the robot is first armed, and keeps for the life of the memory.
# It is 0 until then, and the grid may still change.
uint32 id
# The centre of the cell (0, 0), in metres, and the direction of east, in radians.
float64 x
float64 y
float64 heading
# The side of a cell, in metres.
float64 cell_size
# The robot's radius with its margin, in metres.
float64 radius
