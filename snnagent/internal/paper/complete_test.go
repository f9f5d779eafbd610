package paper

import (
	"reflect"
	"slices"
	"testing"

	"github.com/snn-agent/snn-ros/snnagent/internal/network"
)

func completed(n *Network, cue ...int) (features []int) {
	for _, expected := range n.Complete(cue) {
		features = append(features, expected.Feature)
	}
	slices.Sort(features)
	return features
}

func TestANameRecallsItsWholeCell(t *testing.T) {
	const names network.Groups = 2
	experiences, groups := walk(t, 7, 2000, 0)
	n, cells := New(defaultParams(), compassShape(100, 400), 7), map[int][]int{}
	for feature, g := range groups {
		n.SetGroups(feature, g)
	}
	for _, e := range experiences {
		n.Learn(e)
		if i := slices.IndexFunc(e.After, func(feature int) bool { return groups[feature] == names }); i >= 0 {
			cells[e.After[i]] = e.After
		}
	}
	if len(cells) != 25 {
		t.Fatalf("the walk met %d cells", len(cells))
	}
	before := n.State()
	for name, want := range cells {
		if got := completed(n, name); !slices.Equal(got, want) {
			t.Errorf("%d recalls %v, want %v", name, got, want)
		}
	}
	if !reflect.DeepEqual(n.State(), before) {
		t.Error("completion changed the network")
	}
}

func TestCompletionOfAFewConcepts(t *testing.T) {
	const red, green, round, long, apple, lime, chilli, unseen = 0, 1, 2, 3, 4, 5, 6, 7
	n := New(defaultParams(), compassShape(100, 400), 1)
	n.SetGroups(red, 1)
	n.SetGroups(green, 1)
	if got := completed(n, red); got != nil {
		t.Errorf("random wiring recalls %v", got)
	}
	for range 10 {
		for _, fruit := range [][]int{{red, round, apple}, {green, round, lime}, {red, long, chilli}} {
			n.Learn(network.Experience{Before: fruit, After: fruit})
		}
	}
	for _, c := range []struct{ cue, want []int }{
		{[]int{chilli}, []int{red, long, chilli}},
		{[]int{red, round}, []int{red, round, apple}},
		{[]int{green, round}, []int{green, round, lime}},
		{[]int{unseen}, nil},
		{nil, nil},
	} {
		if got := completed(n, c.cue...); !slices.Equal(got, c.want) {
			t.Errorf("%v recalls %v, want %v", c.cue, got, c.want)
		}
	}
	if got, want := completed(n, green, long, chilli), []int{green, long, chilli}; !slices.Equal(got, want) {
		t.Errorf("a green chilli recalls %v, want %v: green excludes red", got, want)
	}
	n.Forget(long)
	if got, want := completed(n, chilli), []int{red, chilli}; !slices.Equal(got, want) {
		t.Errorf("after a label is forgotten, got %v, want %v", got, want)
	}
}
