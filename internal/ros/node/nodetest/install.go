package nodetest

import (
	"os"
	"path/filepath"
	"testing"
)

// Install makes the interface package in a folder the only one that is sourced, until the test ends.
func Install(t testing.TB, folder string) {
	t.Helper()
	prefix := t.TempDir()
	t.Setenv("AMENT_PREFIX_PATH", prefix)
	if err := os.CopyFS(filepath.Join(prefix, "share", filepath.Base(folder)), os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
}
