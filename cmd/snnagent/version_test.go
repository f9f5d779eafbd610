package main

import (
	"runtime/debug"
	"testing"
)

func TestTheVersionIsTheReleaseOrElseTheCommit(t *testing.T) {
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
		{"", "(devel)", map[string]string{"-tags": "noros2"}, "snnagent unknown (without ROS 2)"},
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
