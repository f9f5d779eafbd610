package protocol

// The topics that say where a robot's cells lie. Both are latched.
const (
	// Grid is the motor node's: the cells that it drives by.
	Grid = "grid"
	// MemoryGrid is the semantic memory's: the cells that its knowledge is about.
	MemoryGrid = "memory_grid"
)
