package printable_test

import (
	"encoding/json"
	"testing"

	"github.com/snn-agent/snn-ros/internal/input/printable"
)

func TestControlCharactersAreEscaped(t *testing.T) {
	for _, c := range []struct{ text, line, whole string }{
		{"暖かい #12", "暖かい #12", "暖かい #12"},
		{"\x1b[31mRed\r", `\u001b[31mRed\u000d`, `\u001b[31mRed\u000d`},
		{"a\tb\n", `a\u0009b\u000a`, "a\tb\n"},
		{"\u009b2J\x7f", `\u009b2J\u007f`, `\u009b2J\u007f`},
		{"\x9b2J", "\ufffd2J", "\ufffd2J"},
	} {
		if line, whole := printable.Line(c.text), printable.Text(c.text); line != c.line || whole != c.whole {
			t.Errorf("%q gave the line %q and the text %q", c.text, line, whole)
		}
	}
}

func TestJSONKeepsItsMeaning(t *testing.T) {
	const name = "\\\u009b\x1b\n"
	encoded, _ := json.Marshal(name)
	var got string
	if err := json.Unmarshal([]byte(printable.Text(string(encoded))), &got); err != nil || got != name {
		t.Errorf("got %q, %v", got, err)
	}
}
