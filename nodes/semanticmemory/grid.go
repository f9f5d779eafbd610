package semanticmemory

import (
	"encoding/json"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/protocol"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/planar"
	"github.com/snn-agent/snn-ros/snnagent"
)

// gridNote names the memory's note that holds its cells.
const gridNote = "grid"

// noteOfGrid is the note's JSON. It is stored in files, so its keys stay.
type noteOfGrid struct {
	ID       uint32  `json:"id"`
	Frame    string  `json:"frame"`
	X        float64 `json:"x"`
	Y        float64 `json:"y"`
	Heading  float64 `json:"heading"`
	CellSize float64 `json:"cell_size"`
}

// StoreGrid keeps a robot's cells with the memory that learns in them.
func StoreGrid(memory *snnagent.Memory, m *msgs.Grid) error {
	if _, err := planar.GridOf(m); err != nil {
		return err
	}
	text, err := json.Marshal(noteOfGrid{m.ID, m.Header.FrameID, m.X, m.Y, m.Heading, m.CellSize})
	if err != nil {
		return err
	}
	return memory.SetNote(gridNote, string(text))
}

// StoredGrid returns the memory's cells. Their ID is 0 if it has none.
func StoredGrid(memory *snnagent.Memory) (msgs.Grid, error) {
	var note noteOfGrid
	if text := memory.Note(gridNote); text != "" {
		if err := json.Unmarshal([]byte(text), &note); err != nil {
			return msgs.Grid{}, fmt.Errorf("the memory's grid is damaged: %w", err)
		}
	}
	return msgs.Grid{Header: msgs.Header{FrameID: note.Frame}, ID: note.ID, X: note.X, Y: note.Y, Heading: note.Heading, CellSize: note.CellSize}, nil
}

// gridKeeper ties the memory to the first grid that a robot is armed on, and tells the motor node of it.
type gridKeeper struct {
	s      *semanticMemory
	info   *node.Publisher[*msgs.MemoryInfo]
	motors *msgs.Grid // the latest from the motor node
}

func newGridKeeper(s *semanticMemory) *gridKeeper {
	k := &gridKeeper{s: s, info: node.Advertise[*msgs.MemoryInfo](s.n, protocol.MemoryInfo, protocol.Latched), motors: &msgs.Grid{}}
	node.Subscribe(s.n, protocol.Grid, protocol.Latched, func(m *msgs.Grid) {
		k.motors = m
		k.update()
	})
	s.n.OnStart(func() error {
		k.update()
		return nil
	})
	return k
}

// update follows changes to the memory's own grid, and keeps it against any other.
func (k *gridKeeper) update() {
	s := k.s
	stored, err := StoredGrid(s.memory)
	s.n.Fail(err)
	if id := k.motors.ID; id != 0 && s.learning && (stored.ID == 0 || stored.ID == id) {
		if err := StoreGrid(s.memory, k.motors); err != nil {
			s.n.Log().Warn("the grid is not kept with the memory", "cause", err)
		} else {
			stored, s.store.unsaved = *k.motors, true
		}
	}
	k.info.Publish(&msgs.MemoryInfo{Grid: stored, Activities: s.memory.Config().ActivityNames()})
}
