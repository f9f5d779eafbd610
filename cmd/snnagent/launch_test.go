package main

import (
	"fmt"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
)

func TestNoBuiltInLaunchFileLeavesAnArgumentToItsIncluder(t *testing.T) {
	for _, name := range launch.Builtin() {
		l := launcher()
		file, err := launch.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		arguments, err := l.Arguments(file)
		if err != nil || len(arguments) == 0 {
			t.Fatalf("%s has %d arguments: %v", name, len(arguments), err)
		}
		includer := fmt.Sprintf("launch:\n- include: {file: %q}\n- node:\n    pkg: snn_agent\n    exec: motor\n    name: later\n    param:\n", file)
		for _, argument := range arguments {
			includer += fmt.Sprintf("    - {name: %q, value: $(var %[1]s free), type: str}\n", argument.Name)
		}
		l.ReadFile = func(path string) ([]byte, error) {
			if path == "includer.yaml" {
				return []byte(includer), nil
			}
			return userfile.ReadFile(path)
		}
		launched, err := l.Load("includer.yaml", nil)
		if err != nil {
			t.Fatal(err)
		}
		seen := launched[len(launched)-1].Args.Overrides
		if leaked := slices.DeleteFunc(seen, func(o rosargs.Override) bool { return o.Value.Data == "free" }); len(leaked) > 0 {
			t.Errorf("%s leaves %s and %d more", name, leaked[0].Name, len(leaked)-1)
		}
	}
}
