package semanticmemory

import (
	"errors"
	"fmt"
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
	// writes means that learning has been on. Until then the file is only read, and is not locked.
	writes bool
	// asked is what the parameters say. standIn means that the memory was made otherwise, as the file has one.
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
	if (config.Plasticity == snnagent.Evidence || !n.Given("plasticity")) && exists(s.store.path) {
		// It only stands in until the start. This rule takes any activities, and two large ones would double the process's size.
		small := snnagent.DefaultConfig()
		config.Plasticity = snnagent.Evidence
		config.ObjectNeurons, config.ActionNeurons, config.Evidence.Experiences = small.ObjectNeurons, small.ActionNeurons, small.Evidence.Experiences
		s.store.standIn = true
	}
	if err := s.useNew(config); err != nil {
		return err
	}
	n.OnStop(s.warnIfFull)
	if s.store.path != "" {
		n.OnStart(s.open)
		n.EveryWall(time.Duration(interval*float64(time.Second)), s.saveAndGoOn)
		n.OnStop(s.save)
	}
	s.setUpSpikes()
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
	open := memoryfile.OpenUnlocked
	if s.store.writes = s.learning; s.store.writes {
		open = memoryfile.Open
	}
	file, stored, err := open(s.store.path)
	if err != nil {
		return err
	}
	s.store.file = file
	s.n.OnClose(file.Close)
	if stored != nil {
		err = s.useStored(stored)
	} else if s.store.standIn { // the file has gone meanwhile
		err = s.useNew(s.store.asked)
	}
	if err != nil {
		return err
	}
	if stored == nil && !s.learning {
		s.n.Log().Warn("there is no such memory, and with learning off none is made, so the agent knows nothing", "file", s.store.path)
	}
	s.saveSoon()
	return nil
}

func (s *semanticMemory) useStored(stored *snnagent.Memory) error {
	gains, err := memoryfile.Grow(stored, params.Over(s.n, s.store.asked, stored.Config()))
	if err != nil {
		return fmt.Errorf("cannot open the memory %s: %w", s.store.path, params.Blame(s.n, err))
	}
	s.use(stored)
	s.n.Log().Info("loaded the memory", "file", s.store.path, "steps", stored.Steps())
	if gains != "" {
		s.n.Log().Info("the memory has grown", "gains", gains)
	}
	return nil
}

// saveSoon shows at once whether later saves can work.
func (s *semanticMemory) saveSoon() {
	s.store.unsaved = true
	s.n.Post(s.saveAndGoOn)
}

// setLearning makes a reader of the file its writer, if it is switched on.
func (s *semanticMemory) setLearning(on bool) {
	if s.learning = on; on && !s.store.writes && s.store.file != nil {
		s.store.writes = true
		s.saveSoon()
	}
}

// saveNow is for a user's request.
func (s *semanticMemory) saveNow() error {
	switch {
	case s.store.file == nil:
		return errors.New("there is no file to save to: start with memory:=FILE")
	case !s.store.writes:
		return errors.New("learning is off, so the file is only read")
	}
	s.store.unsaved = true
	return s.save()
}

func (s *semanticMemory) save() error {
	if !s.store.unsaved || !s.store.writes {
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
