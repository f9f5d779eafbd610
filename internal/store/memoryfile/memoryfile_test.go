package memoryfile

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent"
)

func trained(t testing.TB, steps int) *snnagent.Memory { return trainedBy(t, snnagent.Paper, steps) }

func trainedBy(t testing.TB, plasticity snnagent.Plasticity, steps int) *snnagent.Memory {
	t.Helper()
	config := snnagent.DefaultConfig()
	config.Plasticity = plasticity
	config.FeatureNeurons, config.ObjectNeurons, config.ActionNeurons = 8, 14, 14
	memory, err := snnagent.NewMemory(config, 1)
	require.NoError(t, err)
	for i := range steps {
		before := []string{"OK", fmt.Sprint("#", i%3)}
		require.NoError(t, memory.Learn(snnagent.Experience{Before: before, Activity: "N", After: []string{"KO", "Cold"}}))
	}
	return memory
}

func open(t *testing.T, path string) (*File, *snnagent.Memory) {
	t.Helper()
	file, memory, err := Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { file.Close() })
	return file, memory
}

func wantSteps(t *testing.T, path string, want uint64) {
	t.Helper()
	memory, err := Read(path)
	require.NoError(t, err)
	if memory.Steps() != want {
		t.Errorf("%s has %d steps, want %d", path, memory.Steps(), want)
	}
}

func TestSavedMemoryIsLoaded(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new folder", "memory")
	file, memory := open(t, path)
	if memory != nil {
		t.Error("got a memory from no file")
	}
	require.NoError(t, file.Save(trained(t, 3)))
	wantSteps(t, path, 3)
	require.NoError(t, file.Close())
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
	_, memory = open(t, path)
	if memory.Steps() != 3 {
		t.Errorf("loaded %d steps, want 3", memory.Steps())
	}
}

func TestSecondWriterIsRefusedUnderAnyName(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("HOME", dir)
	require.NoError(t, os.Symlink("memory", "link"))
	require.NoError(t, os.Symlink(".", "here"))
	file, _ := open(t, "link")
	for _, when := range []string{"before", "after"} {
		for _, name := range []string{"memory", "link", "here/memory", "~/memory"} {
			if _, _, err := Open(name); !errors.Is(err, ErrInUse) {
				t.Errorf("%s the first save, Open(%q) gave %v", when, name, err)
			}
		}
		require.NoError(t, file.Save(trained(t, 1)))
	}
	if _, err := os.Readlink("link"); err != nil {
		t.Errorf("the link was replaced: %v", err)
	}
}

func TestWritersThatComeAndGoNeverOverlap(t *testing.T) {
	path := filepath.Join(t.TempDir(), "memory")
	var holders atomic.Int32
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for range 2000 {
				if file, _, err := Open(path); err == nil {
					if holders.Add(1) > 1 {
						t.Error("two writers hold the file")
					}
					runtime.Gosched()
					holders.Add(-1)
					file.Close()
				}
			}
		})
	}
	writers.Wait()
}

func TestBadFileIsRefusedAndUntouched(t *testing.T) {
	good, err := trained(t, 2).MarshalBinary()
	require.NoError(t, err)
	flipped, newer := slices.Clone(good), slices.Clone(good[:len(good)-sha256.Size])
	flipped[100] ^= 1
	newer[8] = 99
	sum := sha256.Sum256(newer)
	for cause, content := range map[string][]byte{
		"empty":                 {},
		"not a snnagent memory": []byte("a shopping list"),
		"checksum":              flipped,
		"damaged":               good[:len(good)/2],
		"format version 99":     append(newer, sum[:]...),
	} {
		path := filepath.Join(t.TempDir(), "memory")
		require.NoError(t, os.WriteFile(path, content, 0o666))
		for range 2 { // the first refusal must not keep the lock
			_, _, err := Open(path)
			assert.ErrorContains(t, err, cause)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(after, content) {
			t.Errorf("the file with %q was changed", cause)
		}
	}
	_, _, err = Open(t.TempDir())
	assert.ErrorContains(t, err, "a folder")
}

func TestSaveKeepsPermissionsAndHonoursReadOnly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "memory")
	file, _ := open(t, path)
	require.NoError(t, file.Save(trained(t, 1)))
	require.NoError(t, os.Chmod(path, 0o600))
	require.NoError(t, file.Save(trained(t, 2)))
	if stat, _ := os.Stat(path); stat.Mode().Perm() != 0o600 {
		t.Errorf("the mode became %v", stat.Mode())
	}
	require.NoError(t, os.Chmod(path, 0o400))
	assert.ErrorContains(t, file.Save(trained(t, 3)), "read-only")
	wantSteps(t, path, 2)
}

func TestLeftoverOfACrashIsCleared(t *testing.T) {
	path := filepath.Join(t.TempDir(), "memory")
	require.NoError(t, os.WriteFile(wholefile.Beside(path, ".tmp"), []byte("half"), 0o400))
	file, _ := open(t, path)
	require.NoError(t, file.Save(trained(t, 1)))
	if _, err := os.Stat(wholefile.Beside(path, ".tmp")); err == nil {
		t.Error("the temporary file is still there")
	}
}

func TestLateLockNeverOverwritesAnothersSave(t *testing.T) {
	path := filepath.Join(t.TempDir(), "memory")
	// Even root cannot create a file through a link into a missing folder.
	require.NoError(t, os.Symlink("missing/lock", wholefile.Beside(path, ".lock")))
	first, _ := open(t, path)
	second, _ := open(t, path)
	assert.ErrorContains(t, first.Save(trained(t, 1)), "cannot save")

	require.NoError(t, os.Remove(wholefile.Beside(path, ".lock")))
	require.NoError(t, first.Save(trained(t, 1)))
	assert.ErrorContains(t, second.Save(trained(t, 2)), ErrInUse.Error())
	require.NoError(t, first.Close())
	assert.ErrorContains(t, second.Save(trained(t, 2)), "since it was loaded")
	wantSteps(t, path, 1)
}

func TestReadersSeeOnlyWholeSavesWhileAnotherWrites(t *testing.T) {
	const saves = 20
	path := filepath.Join(t.TempDir(), "memory")
	writer, _ := open(t, path)
	require.NoError(t, writer.Save(trained(t, 0)))
	var readers sync.WaitGroup
	for range 2 {
		readers.Go(func() {
			for steps := uint64(0); steps < saves && !t.Failed(); {
				file, memory, err := OpenUnlocked(path)
				if assert.NoError(t, err) && assert.NoError(t, file.Close()) {
					assert.GreaterOrEqual(t, memory.Steps(), steps)
					steps = memory.Steps()
				}
			}
		})
	}
	for steps := 1; steps <= saves; steps++ {
		assert.NoError(t, writer.Save(trained(t, steps)))
	}
	readers.Wait()
	_, _, err := OpenExisting(path)
	assert.ErrorIs(t, err, ErrInUse)
}
