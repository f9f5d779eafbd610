package semanticmemory

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/spiketable"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent"
)

// setUpSpikes comes after the memory's file, so that it listens to the memory in that.
func (s *semanticMemory) setUpSpikes() {
	name := node.Declare(s.n, node.Param[string]{Name: "spikes", Description: "CSV file for the spikes of each step that paper learns"})
	if name != "" {
		s.n.OnStart(func() error { return s.n.Blame("spikes", s.recordSpikes(name)) })
	}
}

func (s *semanticMemory) recordSpikes(name string) error {
	var file *os.File
	var lost error
	s.onSpikes = func(spikes []snnagent.Spike) {
		if lost != nil {
			return
		}
		var err error
		if s.memory.Steps() == 1 { // as after a reset
			err = beginTable(file)
		}
		if err = cmp.Or(err, spiketable.Write(file, s.memory.Steps(), spikes)); err != nil {
			lost = fmt.Errorf("%s lacks the spikes from step %d on: %w", name, s.memory.Steps(), userfile.Cause(err))
			s.n.Log().Error("the agent goes on, but its spikes are not written", "cause", lost)
		}
	}
	err := s.memory.OnSpikes(s.onSpikes)
	if err != nil {
		return err
	}
	if !s.learning {
		s.n.Log().Warn("no spikes are written while learning is off")
	}
	if file, err = s.openSpikes(name); err != nil {
		return fmt.Errorf("cannot write %s: %w", name, userfile.Cause(err))
	}
	s.n.OnClose(func() error { return errors.Join(lost, file.Close()) })
	return nil
}

// openSpikes goes on with a table if the memory does, and else begins it afresh. It overwrites no other kind of file.
func (s *semanticMemory) openSpikes(name string) (*os.File, error) {
	path, err := wholefile.Resolve(name)
	if err != nil {
		return nil, err
	}
	if memory, _ := wholefile.Resolve(s.store.path); memory == path { // which may not exist yet
		return nil, errors.New("it is the memory's file")
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	start, err := io.ReadAll(io.LimitReader(file, int64(len(spiketable.Header))))
	switch {
	case err != nil:
	case len(start) > 0 && string(start) != spiketable.Header:
		err = errors.New("it exists, and is not a table of spikes")
	case len(start) == 0 || s.memory.Steps() == 0:
		err = beginTable(file)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

func beginTable(file *os.File) error {
	err := file.Truncate(0)
	if err == nil {
		_, err = file.WriteString(spiketable.Header)
	}
	return err
}
