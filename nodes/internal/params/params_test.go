package params_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/nodes/internal/params"
	"github.com/snn-agent/snn-ros/snnagent"
)

// declared returns what declare makes of one parameter's value.
func declared[T any](t *testing.T, declare func(*node.Node) T, assignment string) (value T) {
	setup := func(n *node.Node) error {
		value = declare(n)
		return nil
	}
	nodetest.New(t).Start(node.Definition{Name: "probe", Setup: setup}, "-p", assignment)
	return value
}

func memory(n *node.Node) snnagent.Config { return params.Memory(n, snnagent.DefaultConfig()) }

func TestOneStringIsSplitAtCommasAndAnItemOfAListIsNot(t *testing.T) {
	for value, want := range map[string][]string{
		`"KO, Cold"`:          {"KO", "Cold"},
		`[KO, Cold]`:          {"KO", "Cold"},
		`["shelf, top"]`:      {"shelf, top"},
		`['shelf\, top', KO]`: {"shelf, top", "KO"},
		`'shelf\, top, Cold'`: {"shelf, top", "Cold"},
		`[""]`:                nil,
		`""`:                  nil,
	} {
		if got := declared(t, params.Wants, "avoid:="+value).Avoid; !slices.Equal(got, want) {
			t.Errorf("avoid:=%s gives %q, want %q", value, got, want)
		}
		if got := declared(t, params.Wants, "seek:="+value).Seek; !slices.Equal(got, want) {
			t.Errorf("seek:=%s gives %q, want %q", value, got, want)
		}
	}
}

func TestGroupsAndActivitiesMayHaveALabelWithAComma(t *testing.T) {
	groups := declared(t, memory, `exclusive:='shelf\, top, floor'`).Exclusive
	if diff := cmp.Diff([][]string{{"shelf, top", "floor"}}, groups); diff != "" {
		t.Error(diff)
	}
	activities := declared(t, memory, `activities:=['up\, fast, Vertical']`).Activities
	if diff := cmp.Diff([]snnagent.Activity{{Name: "up, fast", Shared: []string{"Vertical"}}}, activities); diff != "" {
		t.Error(diff)
	}
}
