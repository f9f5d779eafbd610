package userfile_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
)

func TestReadFile(t *testing.T) {
	home := t.TempDir()
	t.Chdir(home)
	t.Setenv("HOME", home)
	for name, size := range map[string]int{"full": userfile.MaxSize, "over": userfile.MaxSize + 1} {
		require.NoError(t, os.WriteFile(name, make([]byte, size), 0o600))
	}
	for _, name := range []string{"full", "~/full", "builtin:/config/sim.yaml", "builtin:/launch/../config/sim.yaml"} {
		if data, err := userfile.ReadFile(name); err != nil || len(data) == 0 {
			t.Errorf("%s: %d bytes, %v", name, len(data), err)
		}
	}
	for name, want := range map[string]string{
		"over":                     "over: the file is larger than the limit of 16 MiB",
		"absent":                   "absent: file does not exist",
		"":                         "the file's name is empty",
		".":                        ".: is a directory",
		"config/sim.yaml":          "the built-in one is builtin:/config/sim.yaml",
		"builtin:/config/sin.yaml": `did you mean "sim.yaml"?`,
	} {
		if _, err := userfile.ReadFile(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

func TestNames(t *testing.T) {
	if names := userfile.Names("launch", ".launch.yaml"); !slices.Contains(names, "sim") {
		t.Errorf("got %q", names)
	}
}
