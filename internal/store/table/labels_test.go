package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// staying is a table of one row, in which a state stays as it is.
func staying(header, cell, flags, labels, warning string) reading {
	quoted := `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	return reading{fmt.Sprintf("%s\n%s,go,%[2]s", header, quoted), flags, fmt.Sprintf("[%s] go [%[1]s]", labels), warning}
}

func TestAStateIsTheSameHoweverItWasPrinted(t *testing.T) {
	for want, cells := range map[string][]string{
		"state_0=2, state_1=-1, state_2=2": {
			"[2, -1, 2]", "(2,-1,2)", "2, -1, 2", "[ 2 -1  2]", "[ 2. -1.\n  2.]", "[2.0, -1.0, 2.0]", "[ 2.e+00 -1.e+00  2.e+00]",
			"array([ 2., -1.,  2.], dtype=float32)", "(np.int64(2), np.int64(-1), np.float32(2.0))", "tensor([2, -1, 2], device='cuda:0')",
		},
		"state_0_0=1, state_0_1=0, state_1=true": {"((1, 0), True)", "[[1,0],true]", "(array([1, 0]), np.True_)", "[list([1, 0]) True]"},
		"state_0_0=1, state_1_0=0":               {"[[1]\n [0]]", "array([[1],\n       [0]], shape=(2, 1))"},
		"state_0=red, state_1=3":                 {"('red', 3)", `["red",3.0]`},
		"Up, it's": {
			`['Up', "it's"]`, `['Up' 'it\'s']`, `[np.str_('Up'), np.str_("it's")]`, `array(['Up', "it's"], dtype='<U4')`, `[b'Up' b"it's"]`,
			`{'Up', "it's"}`, "Up, it's", `["Up","it\u0027s"]`,
		},
		"pos_0=1, arm.up=false, bag=a/b": {
			"{'pos': array([1]), 'arm': {'up': np.False_}, 'bag': ['a/b']}", `{"pos":[1.0],"arm":{"up":false},"bag":["a\/b"]}`,
			"OrderedDict({'pos': (1,), 'arm': {'up': False}, 'bag': {'a/b'}})",
		},
		"3":        {"3", "3.0", "np.int64(3)", "tensor(3)", "array(3.)"},
		"Hall, 12": {"Hall, 12", "[Hall, 12]"},
		"3, 7":     {"{3, 7}"},
	} {
		for _, cell := range cells {
			checkReadings(t, []reading{staying("obs,action,next_obs", cell, "", want, "")})
		}
	}
}

func TestVectorsAndSets(t *testing.T) {
	const state, before = "state,action,next_state", "before,activity,after"
	checkReadings(t, []reading{
		staying(state, "[1, nan, 0]", "", "state_0=1, state_2=0", "state_1 has no value"),
		staying(state, "[7, 3]", "sets", "7, 3", ""),
		staying(state, "['X', 'O', 'X']", "", "X, O, X", "give --lists vectors"),
		staying(state, `["3", "0"]`, "", "3, 0", "give --lists vectors"),
		staying(state, "['X', 'O', 'X']", "vectors", "state_0=X, state_1=O, state_2=X", ""),
		{state + "\n\"('a', 'b')\",swap,\"('b', 'a')\"", "", "[a, b] swap [b, a]", "give --lists vectors"},

		// Under before and after, numbers may name features.
		staying(before, "[5 11]", "", "5, 11", ""),
		staying(before, "[5. 11.]", "", "5, 11", ""),
		staying(before, "[1.0, 2.50]", "", "1.0, 2.50", ""),
		staying(before, "[9, 4]", "", "9, 4", "give --lists vectors"),
		staying(before, "1, 1", "", "1, 1", "give --lists vectors"),
		staying(before, "[0 0 1]", "", "state_0=0, state_1=0, state_2=1", ""),
		staying(before, "[0 0 1]", "sets", "0, 0, 1", ""),
		staying(before, "[[0, 1]]", "", "state_0_0=0, state_0_1=1", ""),
		{before + "\n[2 5],go,[5 2]", "", "[state_0=2, state_1=5] go [state_0=5, state_1=2]", ""},
		{before + "\n[2 5],go,[5 2]\n[2],go,[2]", "", "[2, 5] go [5, 2] [2] go [2]", "give --lists vectors"},
		staying(before, "(2,5)", "", "(2,5)", ""),
		staying(before, "(np.int64(2), np.int64(5))", "", "(2, 5)", ""),
		staying(before, "[(2, 5), (3, 5)]", "", "(2, 5), (3, 5)", ""),
		staying(before, "(2, 5)", "vectors", "state_0=2, state_1=5", ""),
		staying(before, "[np.str_('Up') np.str_('Dry')]", "", "Up, Dry", ""),
		staying(before, "np.str_('Up')", "", "Up", ""),
		staying(before, "[Front Door]", "", "Front Door", ""),
		staying(before, "True, None, set(1)", "", "True, None, set(1)", ""),
	})
}

func TestAMemoryThatKnowsVectorsTakesAShortTableForMore(t *testing.T) {
	memory := newMemory(t, "go")
	for _, row := range []string{"[0 0],go,[0 1]", "[0 1],go,[0 2]"} {
		_, err := source("before,activity,after\n"+row).Teach(t.Context(), memory, true)
		require.NoError(t, err)
	}
	assert.Equal(t, []string{"state_0=0", "state_1=0", "state_1=1", "state_1=2"}, memory.Vocabulary())
}
