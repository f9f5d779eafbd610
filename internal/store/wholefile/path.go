package wholefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
)

// Resolve returns the absolute path of a file, with links followed, so that
// replacing the file does not replace a link to it. The file need not exist.
func Resolve(name string) (string, error) {
	path, err := userfile.ExpandHome(name)
	if err != nil {
		return "", err
	}
	if path == "" || os.IsPathSeparator(path[len(path)-1]) {
		return "", errors.New("that is not the name of a file")
	}
	path, err = filepath.Abs(path)
	if err != nil {
		return "", err
	}
	resolved, err := filepath.EvalSymlinks(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return resolved, err
	}
	if target, err := os.Readlink(path); err == nil {
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		return Resolve(target)
	}
	return path, nil
}

// Beside names a hidden file that belongs to another.
func Beside(path, suffix string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+suffix)
}
