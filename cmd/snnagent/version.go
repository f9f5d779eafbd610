package main

import (
	"runtime/debug"
	"slices"
	"strings"
)

// revision is set by nodes/CMakeLists.txt, where Go is not allowed to ask git.
var revision string

func versionLine() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return describeBuild(revision, info)
}

// describeBuild names the release, or else the commit, and says whether ROS 2 is built in.
func describeBuild(revision string, info *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	version := "unknown"
	switch commit := settings["vcs.revision"]; {
	case revision != "":
		version = revision
	case info.Main.Version != "" && info.Main.Version != "(devel)":
		version = info.Main.Version // a tag, or a pseudo-version that ends in the commit
	case commit != "":
		version = commit[:min(len(commit), 12)] // as many digits as a pseudo-version has
		if settings["vcs.modified"] == "true" {
			version += "+dirty"
		}
	}
	if slices.Contains(strings.Split(settings["-tags"], ","), "ros2") {
		return "snnagent " + version + " (with ROS 2)"
	}
	return "snnagent " + version + " (without ROS 2)"
}
