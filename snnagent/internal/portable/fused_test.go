//go:build slow

package portable

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The compiler fuses wherever it may on arm64, so its listing shows every such place.
func TestTheAgentHasNoFusedInstruction(t *testing.T) {
	build := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-S", "../..", "../...", "../../gridworld")
	build.Env = append(os.Environ(), "GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0")
	listing, err := build.CombinedOutput()
	if err != nil || !strings.Contains(string(listing), "FMULD") {
		t.Fatalf("%v: there is no listing in %.500s", err, listing)
	}
	var places []string
	for _, match := range regexp.MustCompile(`\((\S+)\)\s+FN?M(ADD|SUB)[SD]\s`).FindAllSubmatch(listing, -1) {
		places = append(places, string(match[1]))
	}
	if len(places) > 0 {
		slices.Sort(places)
		t.Errorf("these need a conversion, as in float64(a*b) + c:\n%s", strings.Join(slices.Compact(places), "\n"))
	}
}
