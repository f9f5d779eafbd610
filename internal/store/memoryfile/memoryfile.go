// Package memoryfile keeps a memory in a file that has one writer, and that is
// whole at every moment. So any number of readers need no lock.
package memoryfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent"
)

// maxSize is far above the file of the largest memory that can be configured.
const maxSize = 256 << 20

// ErrInUse means that another process has the file open for writing.
var ErrInUse = errors.New("another agent is using it")

// Read loads a memory to look at. It needs no lock, so an agent may be running.
func Read(path string) (*snnagent.Memory, error) {
	memory, _, err := load(path)
	if err != nil {
		return nil, fmt.Errorf("cannot load the memory %s: %w", path, userfile.Cause(err))
	}
	return memory, nil
}

func load(path string) (*snnagent.Memory, []byte, error) {
	data, err := readAll(path)
	if err != nil {
		return nil, nil, err
	}
	memory, err := snnagent.UnmarshalMemory(data)
	return memory, data, err
}

func readAll(path string) ([]byte, error) {
	stat, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case stat.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case !stat.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case stat.Size() > maxSize:
		return nil, fmt.Errorf("it is not a snnagent memory: none is over %d MiB", maxSize>>20)
	}
	return os.ReadFile(path)
}

// File is the right to write one memory file.
type File struct {
	name string // as the user gave it
	path string // absolute, with links followed
	lock *flock.Flock
	// loaded is the sum of what the file held, if it was not locked then.
	loaded [sha256.Size]byte
}

// Open takes the file for this process and loads it. The memory is nil if there
// is no file yet. A file that cannot be loaded is refused and left as it is.
//
// A folder that cannot be written to is no error here, so that an agent can
// run from it. [File.Save] reports it.
func Open(name string) (*File, *snnagent.Memory, error) { return openFile(name, true) }

// OpenUnlocked is [Open] for a reader, which leaves the file to others and touches nothing.
// If it does save after all, that takes the file, unless another has it or has written it meanwhile.
func OpenUnlocked(name string) (*File, *snnagent.Memory, error) { return openFile(name, false) }

// OpenExisting is [Open], but a missing file is an error.
func OpenExisting(name string) (*File, *snnagent.Memory, error) {
	f, memory, err := OpenUnlocked(name)
	if err != nil {
		return nil, nil, err
	}
	if err = fs.ErrNotExist; memory != nil {
		err = f.takeLockLate()
	}
	if err != nil {
		return nil, nil, fmt.Errorf("cannot open the memory %s: %w", name, userfile.Cause(err))
	}
	return f, memory, nil
}

func openFile(name string, lock bool) (*File, *snnagent.Memory, error) {
	path, err := wholefile.Resolve(name) // so that all names of a file have the same lock
	if err != nil {
		return nil, nil, fmt.Errorf("cannot open the memory %s: %w", name, userfile.Cause(err))
	}
	f := &File{name: name, path: path, lock: flock.New(wholefile.Beside(path, ".lock"), flock.SetPermissions(0o666))}
	if lock && errors.Is(f.takeLock(), ErrInUse) {
		return nil, nil, fmt.Errorf("cannot open the memory %s: %w", name, ErrInUse)
	}
	memory, data, err := load(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		f.Close()
		return nil, nil, fmt.Errorf("cannot load the memory %s: %w", name, userfile.Cause(err))
	}
	if !f.lock.Locked() {
		f.loaded = sha256.Sum256(data)
	}
	return f, memory, nil
}

// takeLock locks a file beside the memory's own, which each save replaces. The
// system releases the lock when the process ends, however it ends.
func (f *File) takeLock() error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	locked, err := f.lock.TryLock()
	if err != nil {
		return err
	}
	if !locked {
		return ErrInUse
	}
	// The last holder may have removed the file between our opening and locking it.
	held, _ := f.lock.Stat()
	if named, _ := os.Stat(f.lock.Path()); !os.SameFile(held, named) {
		return errors.Join(ErrInUse, f.lock.Unlock())
	}
	return nil
}

// Save replaces the file, and returns once the new one is on the disk. After
// an error the old one is intact, and Save may be tried again.
func (f *File) Save(memory *snnagent.Memory) error {
	data, err := memory.MarshalBinary()
	if err == nil && !f.lock.Locked() {
		err = f.takeLockLate()
	}
	if err == nil {
		err = wholefile.Rewrite(f.path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot save the memory to %s: %w", f.name, userfile.Cause(err))
	}
	return nil
}

// takeLockLate makes sure that nobody else has saved since the file was loaded.
func (f *File) takeLockLate() error {
	if err := f.takeLock(); err != nil {
		return err
	}
	current, err := readAll(f.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && sha256.Sum256(current) == f.loaded {
		return nil
	}
	if err == nil {
		err = errors.New("another agent has written it since it was loaded")
	}
	return errors.Join(err, f.lock.Unlock())
}

// Close gives the file up without saving.
func (f *File) Close() error {
	if f.lock.Locked() {
		os.Remove(f.lock.Path()) // one that stays does no harm
	}
	return f.lock.Close()
}
