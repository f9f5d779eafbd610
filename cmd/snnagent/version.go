package main

import (
	"runtime/debug"
	"slices"
	"strings"
)

// release is all that is known of a build in which Go did not ask git: with
// -buildvcs=false among its GOFLAGS, without git, in a worktree or from an archive.
const release = "0.3.0"

// revision is set by the builds of the ROS 2 package and the wheel, which ask git themselves.
var revision string

func versionLine() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return describeBuild(revision, info)
}

// describeBuild names the tag, or else the commit, or else the release, and says whether ROS 2 is built in.
func describeBuild(revision string, info *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	version := release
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
