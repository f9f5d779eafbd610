// Package wholefile writes files so that a failure, a crash or a power cut
// leaves either the old file or the new one, and never a part.
//
// Libraries for this, such as renameio, give each draft a random name, so that every kill
// during a save would leave one more behind. Nor do they sync the folder, or follow a link.
package wholefile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
)

// File is a file to put in a folder.
type File struct {
	Name string
	Data []byte
}

// Write replaces one file, as [WriteFolder] does.
func Write(path string, data []byte) error {
	_, err := WriteFolder(filepath.Dir(path), File{filepath.Base(path), data})
	return err
}

// WriteFolder puts files in a folder, which it makes if need be, and returns their
// paths. No old file is replaced until all the new ones are on the disk, so a full
// disk leaves everything as it was. Links are followed and permissions are kept.
func WriteFolder(folder string, files ...File) (paths []string, err error) {
	folder, err = userfile.ExpandHome(folder)
	if err != nil {
		return nil, err
	}
	var drafts []draft
	made := missingFolders(folder)
	defer func() {
		if err != nil {
			for _, d := range drafts {
				d.discard()
			}
			removeEach(made)
		}
	}()
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder %s: %w", folder, userfile.Cause(err))
	}
	for _, file := range files {
		path := filepath.Join(folder, file.Name)
		d, err := writeDraft(path, "."+rand.Text(), file.Data)
		if err != nil {
			return nil, fmt.Errorf("cannot write %s: %w", path, userfile.Cause(err))
		}
		paths, drafts = append(paths, path), append(drafts, d)
	}
	for i, d := range drafts {
		if err := d.commit(); err != nil {
			return nil, fmt.Errorf("cannot write %s: %w", paths[i], userfile.Cause(err))
		}
	}
	return paths, nil
}

// CheckFolder tells, before long work, whether [WriteFolder] could put files in a
// folder. It leaves nothing behind.
func CheckFolder(folder string) error {
	folder, err := userfile.ExpandHome(folder)
	if err != nil {
		return err
	}
	defer removeEach(missingFolders(folder))
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", folder, userfile.Cause(err))
	}
	d, err := writeDraft(filepath.Join(folder, rand.Text()), "", nil)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", folder, userfile.Cause(err))
	}
	d.discard()
	return nil
}

// Rewrite replaces a file that has one writer, who saves it again and again. Its
// draft has a fixed name, so that crashes cannot litter the folder.
func Rewrite(path string, data []byte) error {
	d, err := writeDraft(path, "", data)
	if err != nil {
		return err
	}
	if err := d.commit(); err != nil {
		d.discard()
		return err
	}
	return nil
}

// missingFolders lists the folders of a path that do not exist, the deepest first.
func missingFolders(path string) (missing []string) {
	for path = filepath.Clean(path); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, path)
	}
	return missing
}

func removeEach(paths []string) {
	for _, path := range paths {
		os.Remove(path)
	}
}

// draft is a file's new content, on the disk under a hidden name.
type draft struct{ temporary, path string }

func writeDraft(path, tag string, data []byte) (draft, error) {
	path, err := Resolve(path)
	if err != nil {
		return draft{}, err
	}
	old, err := os.Stat(path)
	switch {
	case err != nil: // there is none, or making the draft will meet the same error
	case !old.Mode().IsRegular():
		return draft{}, errors.New("it is not a regular file")
	case old.Mode().Perm()&0o222 == 0:
		return draft{}, errors.New("the file is marked read-only")
	}
	d := draft{temporary: Beside(path, tag+".tmp"), path: path}
	d.discard() // what a crash left
	file, err := os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return draft{}, err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // a FAT card has none to set
	}
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		d.discard()
		return draft{}, err
	}
	return d, nil
}

func (d draft) discard() { os.Remove(d.temporary) }

func (d draft) commit() error {
	if err := os.Rename(d.temporary, d.path); err != nil {
		return err
	}
	// The new name is durable once the folder is. Not every file system can do that.
	if folder, err := os.Open(filepath.Dir(d.path)); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
	return nil
}
