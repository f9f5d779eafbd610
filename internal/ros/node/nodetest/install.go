package nodetest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"
)

// Install makes some interface packages the only ones that are sourced, until the test
// ends. Each source is a package's folder, or a .txtar file that holds such folders.
func Install(t testing.TB, sources ...string) {
	t.Helper()
	prefix := t.TempDir()
	t.Setenv("AMENT_PREFIX_PATH", prefix)
	share := filepath.Join(prefix, "share")
	for _, source := range sources {
		if filepath.Ext(source) != ".txtar" {
			require.NoError(t, os.CopyFS(filepath.Join(share, filepath.Base(source)), os.DirFS(source)))
			continue
		}
		archive, err := txtar.ParseFile(source)
		require.NoError(t, err)
		require.NoError(t, txtar.Write(archive, share))
	}
}
