package semanticmemory

import (
	"os"
	"time"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/memoryfile"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// store is the memory's file, if it has one.
type store struct {
	path    string
	file    *memoryfile.File
	unsaved bool
	// asked is what the parameters say. standIn means that the memory was made smaller than that, as the file has one.
	asked   snnagent.Config
	standIn bool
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
	s.store.asked = config
	if config.Plasticity == snnagent.Evidence && exists(s.store.path) {
		// It only stands in until the start, and two large ones would double the process's size.
		small := snnagent.DefaultConfig()
		config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = small.ObjectNeurons, small.ActionNeurons, small.Evidence.Experiences
		s.store.standIn = true
	}
	if err := s.useNew(config); err != nil {
		return err
	}
	n.OnStop(s.warnIfFull)
	if s.store.path == "" {
		return nil
	}
	n.OnStart(s.open)
	n.EveryWall(time.Duration(interval*float64(time.Second)), s.saveAndGoOn)
	n.OnStop(s.save)
	return nil
}

func exists(name string) bool {
	path, err := wholefile.Resolve(name)
	if err == nil {
		_, err = os.Stat(path)
	}
	return name != "" && err == nil
}

func (s *semanticMemory) useNew(config snnagent.Config) error {
	memory, err := snnagent.NewMemory(config, s.seed)
	if err != nil {
		return params.Blame(s.n, err)
	}
	s.use(memory)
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
		if err := params.Contradictions(s.n, s.store.asked, stored.Config(), s.store.path); err != nil {
			return err
		}
		s.use(stored)
		s.n.Log().Info("loaded the memory", "file", s.store.path, "steps", stored.Steps())
	} else if s.store.standIn { // the file has gone meanwhile
		if err := s.useNew(s.store.asked); err != nil {
			return err
		}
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
