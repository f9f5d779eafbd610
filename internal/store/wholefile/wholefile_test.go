package wholefile_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/wholefile"
)

// wantTree checks all that lies under root. A folder's content is "".
func wantTree(t *testing.T, root string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(filepath.Join(root, path))
		got[path] = string(data)
		return err
	}))
	delete(got, ".")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func file(name, text string) wholefile.File { return wholefile.File{Name: name, Data: []byte(text)} }

func TestAFailureAtTheLastFileLeavesTheFolderAsItWas(t *testing.T) {
	root := t.TempDir()
	task := filepath.Join(root, "task")
	paths, err := wholefile.WriteFolder(task, file("domain", "old"))
	if err != nil || len(paths) != 1 || paths[0] != filepath.Join(task, "domain") {
		t.Fatalf("wrote %q, %v", paths, err)
	}
	for _, folder := range []string{task, filepath.Join(root, "new", "deep")} {
		_, err := wholefile.WriteFolder(folder, file("domain", "new"), file("absent/problem", "new"))
		if err == nil || !strings.Contains(err.Error(), "absent/problem: no such file") {
			t.Errorf("got %v", err)
		}
	}
	wantTree(t, root, map[string]string{"task": "", "task/domain": "old"})
}

func TestLinksAndPermissionsStay(t *testing.T) {
	root := t.TempDir()
	target, link := filepath.Join(root, "target"), filepath.Join(root, "link")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.Symlink("target", link))
	require.NoError(t, wholefile.Write(link, []byte("new")))
	wantTree(t, root, map[string]string{"target": "new", "link": "new"})
	if stat, _ := os.Stat(target); stat.Mode().Perm() != 0o600 {
		t.Errorf("the mode is now %v", stat.Mode())
	}
}

func TestCheckingAFolderLeavesNothing(t *testing.T) {
	root := t.TempDir()
	require.NoError(t, wholefile.Write(filepath.Join(root, "file"), []byte("text")))
	require.NoError(t, wholefile.CheckFolder(filepath.Join(root, "new", "deep")))
	if err := wholefile.CheckFolder(filepath.Join(root, "file", "below")); err == nil || !strings.Contains(err.Error(), "not a directory") {
		t.Errorf("got %v", err)
	}
	wantTree(t, root, map[string]string{"file": "text"})
}
