std_msgs/Header header
string name
geometry_msgs/Pose pose
float64 battery_level
bool executing_action
bool holding_object
string manipulated_object
string last_visited_location
