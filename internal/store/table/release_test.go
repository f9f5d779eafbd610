package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Tables with before, activity and after were read before the other shapes were, and must give what they gave then.

func TestOtherColumnsBesideBeforeActivityAndAfterChangeNothing(t *testing.T) {
	for column, cell := range map[string]string{
		"done": "true", "terminal": "[1 ... 2]", "trajectory": "%d", "ep": "%d", "Failed?": "maybe", "verbatim": "y", "state": "%d", "action": "%d",
		"count": "4", "probability": "1", "n": "['a' b']", "Before (cm)": "%d", "activity #": "%d", "done,Done": "1,1", "x,y,z": "x,y,z",
	} {
		text := column + ",before,activity,after\n"
		for i, move := range []string{"Up,drop,Down", "Down,lift,Up"} {
			text += strings.ReplaceAll(cell, "%d", fmt.Sprint(i)) + "," + move + "\n"
		}
		checkReadings(t, []reading{{text, "", "[Up] drop [Down] [Down] lift [Up]", ""}})
	}
	checkReadings(t, []reading{
		{"before,activity,after,episode\nA,go,B,EU\nB,go,A,NA", "", "[A] go [B] | [B] go [A]", ""},
		{"before,activity,after,done\nA,go,B,1\nB,go,A,0", "done=done", "[A] go [B] | [B] go [A]", ""},
		{"State,Action,Next state\nBefore,Activity,After\nA,go,B", "", "[A] go [B]", ""},
		{"before,activity,after\nA,np.go(a),B", "", "[A] np.go(a) [B]", ""},
	})
	report, err := source("before,activity,after,done\nA,go,B,1").Teach(t.Context(), newMemory(t, "go"), true)
	require.NoError(t, err)
	assert.ErrorContains(t, errors.Join(report.Warnings...), "give --column done=done")
}

func TestLabelsUnderBeforeMayLookLikeValues(t *testing.T) {
	const header = "before,activity,after"
	checkReadings(t, []reading{
		staying(header, "[None]", "", "None", "looks like a missing value"),
		staying(header, "{12:30}", "", "12:30", ""),
		staying(header, "[[wiki]]", "", "[[wiki]]", ""),
		staying(header, "[A ... Z]", "", "A ... Z", ""),
		staying(header, "('a', 1, 'b')", "", "a, 1, b", ""),
		staying(header, `['C:\temp']`, "", `C:\temp`, ""),
		staying(header, "['it''s']", "", "it's", ""),
		staying(header, "np.near(1)", "", "np.near(1)", ""),
		// Python prints a set in any order.
		{header + "\n[3 8],go,[4 8]\n[4 8],go,[8 3]", "", "[3, 8] go [4, 8] [4, 8] go [8, 3]", "give --lists vectors"},
	})
}
