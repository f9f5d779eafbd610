package release

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/nodes"
)

// changed holds the stored facts that are no longer true on purpose, each with
// the reason why that breaks no program.
var changed = map[string]string{
	"decision: search_limit is 256":                   "0 still means 256 with paper, and evidence needs more; a file that sets it keeps its value",
	"robot's perception: sources.walls.within is 0.4": "that missed walls which stop a move; a file that sets it keeps its value",

	"serve: action_neurons is 400":        larger,
	"serve: evidence.experiences is 4500": larger,
	"serve: feature_neurons is 256":       larger,
	"serve: object_neurons is 100":        larger,
	"serve: exclusive is [OK, KO #*]":     misdeclared,
	"serve: plasticity is paper":          misdeclared,
}

const (
	larger      = "a new memory holds more; a saved one keeps its sizes, and so does a command that sets them"
	misdeclared = "serve declared that default and used another, which it still uses"
)

var record = flag.String("record", "", "store today's facts in this folder of testdata, for a new release")

// checkStillTrue compares facts, one a line, with those stored from each release.
func checkStillTrue(t *testing.T, file string, facts []string) {
	t.Helper()
	if *record != "" {
		lines := slices.Compact(slices.Sorted(slices.Values(facts)))
		require.NoError(t, os.WriteFile(filepath.Join("testdata", *record, file), []byte(strings.Join(lines, "\n")+"\n"), 0o666))
	}
	for _, release := range releases {
		stored, err := os.ReadFile(filepath.Join("testdata", release, file))
		require.NoError(t, err)
		require.NotEmpty(t, stored)
		for fact := range strings.SplitSeq(strings.TrimSpace(string(stored)), "\n") {
			holds := slices.Contains(facts, fact) || slices.ContainsFunc(facts, func(now string) bool { return widens(now, fact) })
			if !holds && changed[fact] == "" {
				t.Errorf("no longer true since %s: %s", release, fact)
			}
		}
	}
}

// widens tells whether both facts give the range of one parameter, and the first includes the second.
func widens(now, old string) bool {
	subject, oldRange, _ := strings.Cut(old, " ranges from ")
	var low, high, oldLow, oldHigh float64
	if _, err := fmt.Sscanf(oldRange, "%g to %g", &oldLow, &oldHigh); err != nil {
		return false
	}
	_, err := fmt.Sscanf(now, subject+" ranges from %g to %g", &low, &high)
	return err == nil && low <= oldLow && high >= oldHigh
}

func TestLaunchArgumentsStay(t *testing.T) {
	launcher := launch.Launcher{Nodes: nodes.All(), ReadFile: userfile.ReadFile, LookupEnv: os.LookupEnv}
	var facts []string
	for _, name := range launch.Builtin() {
		file, err := launch.Find(name)
		require.NoError(t, err)
		arguments, err := launcher.Arguments(file)
		require.NoError(t, err)
		for _, argument := range arguments {
			if argument.Default == nil {
				t.Errorf("%s requires the argument %s", name, argument.Name)
				continue
			}
			facts = append(facts, fmt.Sprintf("%s takes %s, by default %q", name, argument.Name, *argument.Default))
		}
	}
	checkStillTrue(t, "launch_arguments.txt", facts)
}

// A message's fields are one fact, since one more changes its type hash.
func TestMessagesKeepExactlyTheirFields(t *testing.T) {
	files, err := filepath.Glob("../../msgs/*/*")
	require.NoError(t, err)
	var facts []string
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		var fields []string
		for line := range strings.Lines(string(text)) {
			line, _, _ = strings.Cut(line, "#")
			line = strings.Join(strings.Fields(line), " ")
			switch {
			case strings.Contains(line, "="):
				facts = append(facts, fmt.Sprintf("%s has the constant %s", filepath.Base(file), line))
			case line != "":
				fields = append(fields, line)
			}
		}
		facts = append(facts, fmt.Sprintf("%s is %s", filepath.Base(file), strings.Join(fields, "; ")))
	}
	checkStillTrue(t, "messages.txt", facts)
}
