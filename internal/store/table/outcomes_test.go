package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tosses has a row for each weight, with the outcomes A, B and so on.
func tosses(column string, weights ...string) string {
	text := "state\taction\tnext_state\t" + column + "\n"
	for i, weight := range weights {
		text += fmt.Sprintf("Up\ttoss\t%c\t%s\n", 'A'+i, weight)
	}
	return text
}

func TestRowsAreRepeatedByTheirChancesOrCounts(t *testing.T) {
	for _, c := range []reading{
		{text: tosses("probability", "0.75", "0.25", "0"), want: "map[A:75 B:25]"},
		{text: tosses("P", "75%", "1/4"), want: "map[A:75 B:25]"},
		{text: tosses("P(s'|s,a)", "0.5", "0.5"), want: "map[A:51 B:50]"},
		{text: tosses("prob", "0,33", "0,33", "0,33"), want: "map[A:34 B:33 C:33]"},
		{text: tosses("chance", "0.999", "1e-3"), want: "map[A:100 B:1]"},
		{text: tosses("chance", "1.000"), want: "map[A:10]"},
		{text: tosses("count", "3", "3"), want: "map[A:3 B:3]"},
		{text: tosses("prob", "1/3", "1/3") + "Up\ttoss\tB\t1/3", want: "map[A:33 B:67]"},
		{text: tosses("count", "7", "2.0"), want: "map[A:7 B:2]"},
		{text: tosses("freq", "3,000", "1 000"), want: "map[A:750 B:250]"},
		{text: tosses("odds", "1.5", "0.5"), flags: "weight=odds", want: "map[A:75 B:25]"},
		{text: tosses("count", "1", "2", "3"), flags: "weight=count", want: "map[A:1 B:2 C:3]"},
		{text: tosses("count", "7", "2"), flags: "weight=", want: "map[A:1 B:1]"},

		// A log may have columns of the same names.
		{text: tosses("prob", "0.6", "0.6", "0.6"), want: "map[A:1 B:1 C:1]", warning: "on line 3, the chances of a move add up to more than 1. To weigh the rows by it, give --column weight=prob"},
		{text: tosses("prob", "0.3", "0.3"), want: "map[A:1 B:1]", warning: "each row counts once: the chances of the move on line 2 add up to 0.6"},
		{text: tosses("count", "1", "2", "3"), want: "map[A:1 B:1 C:1]", warning: "it seems to number the rows"},
		{text: tosses("count", "4") + "Up\ttoss\tA\t9", want: "map[A:2]", warning: "an outcome is listed again"},
		{text: tosses("count", "4", "many"), want: "map[A:1 B:1]", warning: `"many" is not a chance or a count`},
		{text: tosses("weight", "4", "1"), want: "map[A:1 B:1]", warning: "each row counts once, unless you give --column weight=weight"},
		{text: tosses("0", "4", "1"), want: "map[A:1 B:1]", warning: "unless you give --column weight=0"},
		{text: "before,activity,after,chance\nUp,toss,A,0.8\nUp,toss,B,0.2", want: "map[A:80 B:20]"},
		{text: "episode,state,action,next_state,count\n1,Up,toss,A,4", want: "map[A:1]", warning: "give --column weight=count"},
	} {
		counts := map[string]int{}
		_, err := shaped(t, c.text, c.flags).each(t.Context(), func(r row) error { counts[r.After[0]]++; return nil })
		require.NoError(t, err, c.text)
		assert.Equal(t, c.want, fmt.Sprint(counts), c.text)
		report, err := shaped(t, c.text, c.flags).Teach(t.Context(), newMemory(t, "toss"), false)
		require.NoError(t, err)
		if warnings := errors.Join(report.Warnings...); c.warning == "" {
			assert.NoError(t, warnings, c.text)
		} else {
			assert.ErrorContains(t, warnings, c.warning, c.text)
		}
	}
}

func TestABadWeightThatWasAskedForIsAnError(t *testing.T) {
	for weight, want := range map[string]string{
		"-1": `t.csv:2: w: "-1" is not a chance or a count`, "": "is not a chance", "1/0": "is not a chance",
		"1,200": "may part thousands or decimals", "0": "w: it is 0 in every row",
	} {
		_, _, err := moves(t, shaped(t, tosses("w", weight), "weight=w"))
		assert.ErrorContains(t, err, want)
	}
}

// Had the rows come in runs, the last outcome would pass for a change in the world.
func TestTheLikeliestOutcomeIsPredictedWhereverItIsListed(t *testing.T) {
	for likeliest, weights := range map[string][]string{"A": {".7", ".1", ".2"}, "B": {".1", ".7", ".2"}, "C": {".2", ".1", ".7"}} {
		memory := newMemory(t, "toss")
		report, err := source(tosses("probability", weights...)).Teach(t.Context(), memory, true)
		require.NoError(t, err)
		assert.Equal(t, [3]int{3, 3, 100}, [3]int{report.Rows, report.Learned, report.Experiences})
		assert.Contains(t, strings.Join(report.Reading, "\n"), `repeated by its chance under "probability"`)
		prediction, err := memory.Predict([]string{"Up"}, "toss")
		require.NoError(t, err)
		assert.Equal(t, []string{likeliest}, prediction.Features)
		assert.InDelta(t, 0.7, prediction.Chance, 0.15)
	}
}

// In a shuffled deck the card that has come most is the least likely to come next, which would teach the memory to doubt its laws.
func TestOutcomesThatTieArePredictedWithTheirChance(t *testing.T) {
	const cells = 12
	text := "state,action,next_state,probability\n"
	for i := range cells {
		for _, slide := range []int{1, 2, 5} {
			text += fmt.Sprintf("%d,skate,%d,1/3\n", i, (i+slide)%cells)
		}
	}
	memory := newMemory(t, "skate")
	_, err := source(text).Teach(t.Context(), memory, true)
	require.NoError(t, err)
	for i := range cells {
		prediction, err := memory.Predict([]string{fmt.Sprint(i)}, "skate")
		require.NoError(t, err)
		require.InDelta(t, 1.0/3, prediction.Chance, 0.04)
	}
}
