string name
string category
string parent
geometry_msgs/Pose pose
