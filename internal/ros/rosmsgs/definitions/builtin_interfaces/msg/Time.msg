# A moment, counted from the epoch of the clock in use.

int32 sec
uint32 nanosec
