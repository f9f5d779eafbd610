package main

import (
	"os"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheVersionIsTheTagOrTheCommitOrElseTheRelease(t *testing.T) {
	const commit = "0123456789abcdef0123456789abcdef01234567"
	for _, c := range []struct {
		revision, module string
		settings         map[string]string
		want             string
	}{
		{"", "v0.2.0", map[string]string{"vcs.revision": commit}, "snnagent v0.2.0 (without ROS 2)"},
		{"", "(devel)", map[string]string{"vcs.revision": commit}, "snnagent 0123456789ab (without ROS 2)"},
		{"", "", map[string]string{"vcs.revision": commit, "vcs.modified": "true"}, "snnagent 0123456789ab+dirty (without ROS 2)"},
		{"v0.2.0-3-g0123456", "(devel)", map[string]string{"-tags": "netgo,ros2"}, "snnagent v0.2.0-3-g0123456 (with ROS 2)"},
		{"", "(devel)", map[string]string{"-tags": "noros2"}, "snnagent " + release + " (without ROS 2)"},
	} {
		info := &debug.BuildInfo{Main: debug.Module{Version: c.module}}
		for key, value := range c.settings {
			info.Settings = append(info.Settings, debug.BuildSetting{Key: key, Value: value})
		}
		if got := describeBuild(c.revision, info); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

// The wheel takes its version from the first of these.
func TestTheROS2PackagesAreOfTheSameRelease(t *testing.T) {
	for _, file := range []string{"../../nodes/package.xml", "../../msgs/package.xml"} {
		manifest, err := os.ReadFile(file)
		require.NoError(t, err)
		require.Contains(t, string(manifest), "<version>"+release+"</version>", file)
	}
}
