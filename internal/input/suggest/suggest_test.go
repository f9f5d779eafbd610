package suggest

import (
	"strings"
	"testing"
)

func TestHint(t *testing.T) {
	known := []string{"steps", "seed", "x", "params_file"}
	const list = "; expected one of: params_file, seed, steps, x"
	for name, want := range map[string]string{
		"sede":       `; did you mean "seed"?`,
		"step":       `; did you mean "steps"?`,
		"X":          `; did you mean "x"?`,
		"param-file": `; did you mean "params_file"?`,
		"y":          list,
		"":           list,
		"namespace":  list,
	} {
		if got := Hint(name, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", name, got, want)
		}
	}
	if got := Hint("namespace", strings.Split("abcdefghijklmnop", "")); got != "" {
		t.Errorf("a long list is spelled out: %q", got)
	}
}

func TestADigitIsNearestToTheLetterThatItLooksLike(t *testing.T) {
	if got, _ := Nearest("K0", []string{"#0", "KO", "OK"}); got != "KO" {
		t.Errorf("got %q", got)
	}
}
