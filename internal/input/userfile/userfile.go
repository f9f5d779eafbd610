// Package userfile reads the files that users name, whether they are on disk or
// built into the binary.
package userfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	snnros "github.com/snn-agent/snn-ros"
	"github.com/snn-agent/snn-ros/internal/input/suggest"
)

// Builtin stands for the built-in share directory at the start of a path, as in
// "builtin:/config/sim.yaml".
const Builtin = "builtin:"

// MaxSize is in bytes, and leaves room for the largest public maps of grid worlds.
const MaxSize = 16 << 20

// ReadFile returns a file of at most [MaxSize] bytes. Its errors name
// the file.
func ReadFile(name string) ([]byte, error) {
	if name == "" {
		return nil, errors.New("the file's name is empty")
	}
	data, err := read(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: %w%s", name, fs.ErrNotExist, hint(name))
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, Cause(err))
	case len(data) > MaxSize:
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, MaxSize>>20)
	}
	return data, nil
}

// Cause strips the path from an error, for a message that names the file already.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Names lists the built-in files of a folder, such as "config/worlds", that
// end in suffix, without it.
func Names(folder, suffix string) []string {
	entries, _ := snnros.Share.ReadDir(folder) // a folder that is not there has no files
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), suffix); ok {
			names = append(names, name)
		}
	}
	return names
}

func read(name string) ([]byte, error) {
	if inside, ok := strings.CutPrefix(name, Builtin+"/"); ok {
		return snnros.Share.ReadFile(path.Clean(inside))
	}
	name, err := ExpandHome(name)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, MaxSize+1))
}

// hint helps with a built-in file that is misspelt, or named as if on disk.
// The latter is not read in its place: the user may mean an edited copy.
func hint(name string) string {
	if inside, ok := strings.CutPrefix(name, Builtin+"/"); ok {
		return suggest.Hint(path.Base(inside), Names(path.Dir(inside), ""))
	}
	if _, err := fs.Stat(snnros.Share, path.Clean(name)); err == nil {
		return fmt.Sprintf("; the built-in one is %s/%s", Builtin, path.Clean(name))
	}
	return ""
}
