package params

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/snnagent"
)

func TestTheMotorNodesSkillsAreActivities(t *testing.T) {
	const skills = `skills: {dock: {action: dock, shared: [Power, 'a\, b']}, N: {topic: north}, lamp: {service: lamp, shared: "Power, Light"}}`
	const moves = "{N [Orth]} {NE [Diag]} {E [Orth]} {SE [Diag]} {S [Orth]} {SW [Diag]} {W [Orth]} {NW [Diag]}"
	for text, want := range map[string]string{
		"/**/motor: {ros__parameters: {base: nav2, " + skills + "}}":                   "[" + moves + " {dock [Power a, b]} {lamp [Power Light]}]",
		"/left/motor: {ros__parameters: {base: none, " + skills + "}}":                 "[{dock [Power a, b]} {N []} {lamp [Power Light]}]",
		"/right/motor: {ros__parameters: {base: none, " + skills + "}}":                "[" + moves + "]",
		"/**/motor: {ros__parameters: {base: nav2, nav2: {places: {den: [0, 0, 0]}}}}": "[{go(?is_place) []}]",
		"/**: {ros__parameters: {activities: [dock], " + skills + "}}":                 "[{dock []}]",
	} {
		file := filepath.Join(t.TempDir(), "robot.yaml")
		require.NoError(t, os.WriteFile(file, []byte(text), 0o644))
		var got []snnagent.Activity
		nodetest.New(t).Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
			got = Memory(n, snnagent.DefaultConfig()).Activities
			return nil
		}}, "--params-file", file, "-r", "__ns:=/left")
		if fmt.Sprint(got) != want {
			t.Errorf("%s gives %v, want %s", text, got, want)
		}
	}
}

func TestCellsBesideASkillWithArgumentsAreWarnedOf(t *testing.T) {
	for activities, want := range map[string]bool{
		`["N, Orth", NE, E, SE, S, SW, W, NW, "pick(?)"]`: true,
		`["N, Orth", NE, E, SE, S, SW, W, NW, dock]`:      false,
		`["go(?is_place)", "pick(?)"]`:                    false,
	} {
		g := nodetest.New(t)
		g.Start(node.Definition{Name: "semantic_memory", Setup: func(n *node.Node) error {
			Memory(n, snnagent.DefaultConfig())
			return nil
		}}, "-p", "activities:="+activities)
		require.Equal(t, want, strings.Contains(g.Logs(), "pick(?) makes the memory one with objects"), activities)
	}
}
