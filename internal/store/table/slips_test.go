package table

import (
	"fmt"
	"testing"
)

// ticking is a log of time steps in which a lamp is flipped, with a further column.
func ticking(column string, cell func(i int) any) string {
	text := "lamp,action," + column + "\n"
	for i := range 30 {
		text += fmt.Sprintf("%d,flip,%v\n", i%2, cell(i))
	}
	return text
}

func TestALogThatWouldTeachNonsenseDrawsAWarning(t *testing.T) {
	const header = "state,action,next_state\n"
	for _, c := range []reading{
		{text: ticking("elapsed_ms", func(i int) any { return i % 15 * 50 }), flags: "--steps", warning: `"elapsed_ms" runs like a clock`},
		{text: ticking("when", func(i int) any { return fmt.Sprintf("10:00:%02d", i) }), flags: "--steps", warning: `"when" runs like a clock`},
		{text: ticking("Time (s)", func(i int) any { return 99 - i }), flags: "--steps state=lamp", warning: "sort the rows, the oldest first"},
		{text: ticking("battery", func(i int) any { return 99 - i }), flags: "--steps state=lamp"},
		{text: ticking("floor", func(i int) any { return i / 3 }), flags: "--steps"},
		{text: "ep,x,action\n1,1,a\n2,1,a\n1,2,a\n1,3,a", flags: "--steps", warning: "the rows of an episode must follow each other"},
		{text: "observations,actions\n[0 1 2],[1 1]\n[0 4 4 5],[2 0 1]\n[0 1],[1]", flags: "--steps", warning: "as if a row had a whole episode"},
		{text: header + `1,go,"1,5"`, warning: "a vector on one side of the move only"},
		{text: "x,action,next_x\n900,go,\"1,200\"", warning: `"1,200" is not read as a number with its thousands parted`},
		{text: "x;action;next_x\n900;go;1.200", warning: `"1.200" is not read as a number with its thousands parted`},
		{text: "x;action;next_x\n0.125;go;1,125"},
	} {
		c.want, _, _ = moves(t, shaped(t, c.text, c.flags))
		checkReadings(t, []reading{c})
	}
}
