package snnagent_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
	"github.com/snn-agent/snn-ros/snnagent/internal/testworld"
)

// The memory learns the rest of the room by itself, and those other laws have effects like the told one's.
func TestALawThatIsToldAmongUntoldOnesIsMendedOnlyWhereItIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"[Lava] + S -> Failure":                   "[Lava] + S -> Failure",
		"[Lava] + N -> [KO, not OK]":              "[Lava] + N -> [KO, not OK]",
		"[#12] + E -> [#17]":                      "[#12] + E -> [#17]",
		"[#12] + N -> [#7]":                       "[#12] + N -> [#7, KO, not #12, not OK]",
		"[#12] + N -> [#7, Lava]":                 "[#12] + N -> [#7, KO, not #12, not OK]",
		"[OK, SouthWall] + S -> Failure":          "[SouthWall] + S -> Failure",
		"[OK] + N -> [KO, not OK]":                "[OK, not NorthWall] + N -> [KO, not OK]",
		"[OK, not NorthWall] + N -> [KO, not OK]": "[OK, not NorthWall] + N -> [KO, not OK]",
	} {
		pupil := testworld.NewPupil(t, plainRoom, 1)
		pupil.MarkFailures = true
		require.NoError(t, pupil.Memory.Tell(text))
		var lessons []snnagent.Experience
		for range 4000 {
			lessons = append(lessons, pupil.Lesson())
			learn(t, pupil.Memory, lessons[len(lessons)-1])
		}
		laws := slices.DeleteFunc(pupil.Memory.Laws(), func(l snnagent.Law) bool { return !l.Told })
		require.NotEmpty(t, laws)
		assert.Equal(t, []string{want}, wordsOf(laws), text)
		assert.Equal(t, countsIn(lessons, laws[0]), fmt.Sprint(laws[0].Held, " of ", laws[0].Tried), text)
	}
}

func countsIn(lessons []snnagent.Experience, l snnagent.Law) string {
	held, tried := 0, 0
	for _, e := range lessons {
		if e.Activity == strings.Join(l.Motor, "") && label.HasAll(e.Before, l.Premise) && !label.HasAny(e.Before, l.Unless) {
			if tried++; e.Failed == l.Fails && label.HasAll(e.After, l.Outcome) && !label.HasAny(e.After, l.Removes) {
				held++
			}
		}
	}
	return fmt.Sprint(held, " of ", tried)
}
