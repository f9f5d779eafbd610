string name
string category
string[] spawns
string parent
geometry_msgs/Pose pose
bool is_open
bool is_locked
