# When data was made, and in which coordinate frame.

builtin_interfaces/Time stamp
string frame_id
