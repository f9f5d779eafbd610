package semanticmemory

import (
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// store is the memory's file, if it has one.
type store struct {
	path    string
	file    *memoryfile.File
	unsaved bool
}

// setUpMemory makes a new memory, which the one in the file replaces at the start.
func (s *semanticMemory) setUpMemory(config snnagent.Config) error {
	n := s.n
	s.store.path = node.Declare(n, node.Param[string]{
		Name: "memory", Description: "File to load the memory from, if it exists, and to save it to",
	})
	interval := node.Declare(n, node.Param[float64]{
		Name: "save_interval", Default: 30, Range: node.Between(0.001, 86400), Description: "Seconds between saves of the memory",
	})
	memory, err := snnagent.NewMemory(config, s.seed)
	if err != nil {
		return params.Blame(n, err)
	}
	s.use(memory)
	n.OnStop(s.warnIfFull)
	if s.store.path == "" {
		return nil
	}
	n.OnStart(s.open)
	n.EveryWall(time.Duration(interval*float64(time.Second)), s.saveAndGoOn)
	n.OnStop(s.save)
	return nil
}

func (s *semanticMemory) open() error {
	file, stored, err := memoryfile.Open(s.store.path)
	if err != nil {
		return err
	}
	s.store.file = file
	s.n.OnClose(file.Close)
	if stored != nil {
		if err := params.Contradictions(s.n, s.memory.Config(), stored.Config(), s.store.path); err != nil {
			return err
		}
		s.use(stored)
		s.n.Log().Info("loaded the memory", "file", s.store.path, "steps", stored.Steps())
	}
	// A save now shows at once whether later ones can work.
	s.store.unsaved = s.learning || stored == nil
	s.n.Post(s.saveAndGoOn)
	return nil
}

func (s *semanticMemory) save() error {
	if !s.store.unsaved {
		return nil
	}
	err := s.store.file.Save(s.memory)
	s.store.unsaved = err != nil
	return err
}

func (s *semanticMemory) saveAndGoOn() {
	if err := s.save(); err != nil {
		s.n.LogEvery(time.Minute).Error("the agent goes on, but its memory is not saved", "cause", err)
	}
}
