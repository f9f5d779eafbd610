string name
string room_start
string room_end
bool is_open
bool is_locked
