//go:build soak

package fuzz

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/snn-agent/snn-ros/test/internal/soak"
)

func goTest(t *testing.T, arguments ...string) (lines []string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", append([]string{"test"}, arguments...)...)
	command.Dir = "../.."
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return strings.Split(string(output), "\n")
}

// An input that fails is left in its package's testdata/fuzz, where it becomes a test.
func TestSoakFuzz(t *testing.T) {
	seconds := soak.Scaled(t, 5*60)
	var names []string // the list gives a package's targets before its name
	found := 0
	for _, line := range goTest(t, "-list", "^Fuzz", "./...") {
		switch words := strings.Fields(line); {
		case strings.HasPrefix(line, "Fuzz"):
			names = append(names, line)
			found++
		case len(words) > 1 && words[0] == "ok":
			for _, name := range names {
				t.Run(name, func(t *testing.T) { fuzz(t, words[1], name, seconds) })
			}
			names = nil
		}
	}
	if found == 0 || len(names) > 0 {
		t.Errorf("found %d targets, and no package for %q", found, names)
	}
}

func fuzz(t *testing.T, pkg, name string, seconds int) {
	t.Parallel() // each target has one core, and there are as many at a time as cores
	var progress string
	// Go shrinks each interesting input for up to a minute, in which nothing is fuzzed.
	for _, line := range goTest(t, "-run", "^$", "-fuzz", "^"+name+"$", "-fuzztime", fmt.Sprint(seconds, "s"), "-fuzzminimizetime", "100x", "-parallel", "1", pkg) {
		if strings.Contains(line, "execs:") {
			progress = line
		}
	}
	if progress == "" {
		t.Fatal("the time ended before any input was tried")
	}
	t.Log(pkg, progress)
}
