package protocol

// The topics by which the motor node and the memory agree on a robot's cells. Both are latched.
const (
	// Grid is the motor node's: the cells that it drives by.
	Grid = "grid"
	// MemoryInfo is the semantic memory's: the activities and the cells that its knowledge is about.
	MemoryInfo = "memory_info"
)
