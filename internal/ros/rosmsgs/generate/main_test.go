package main

import (
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestGeneratedFilesAreFresh(t *testing.T) {
	module := os.DirFS("../../../..")
	files, err := generate(module)
	require.NoError(t, err)
	for name, want := range files {
		if got, err := fs.ReadFile(module, name); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale: run go generate ./...", name)
		}
	}
}

func TestRefusesWhatWouldNotCompile(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"would both be Pose":         {standardFolder + "a/msg/Pose.msg": "", standardFolder + "b/msg/Pose.msg": ""},
		"no definition of a/msg/B":   {standardFolder + "a/msg/A.msg": "B b"},
		"is not in package msgs":     {standardFolder + "a/msg/A.msg": "", "msgs/msg/B.msg": "a/A a"},
		"name is a wstring":          {"msgs/msg/B.msg": "wstring name"},
		"msgs/srv/B.srv: snn_agent_": {"msgs/srv/B.srv": "---\nbool"},
	} {
		module := fstest.MapFS{}
		for name, text := range files {
			module[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if _, err := generate(module); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
