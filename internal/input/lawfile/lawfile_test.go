package lawfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var forms = map[string]string{
	"typed":   "# Mine\r\n\r\n  3/4 [#1, not\u00a0b]+go→[#2]  # see [1]\r\n",
	"table":   "Strength  Neurons  Held    Law\n\n0.60      1        3 of 4  [#1, not b] + go -> [#2]\n",
	"marked":  "\ufeffStrength  Neurons  Held  Source  Law\n\n0.60  1  3 of 4  mended  [#1, not b] + go -> [#2]",
	"summary": "\n  held/tried  law\n     3/4      [#1, not b] + go -> [#2]\n",
	"JSON":    "[\n\n" + `{"premise":["#1"],"unless":["b"],"motor":["go"],"outcome":["#2"],"held":3,"tried":4,"strength":0.6,"neurons":[1]}]`,
}

func TestALawIsReadInEachForm(t *testing.T) {
	for name, text := range forms {
		f, err := Read("laws", []byte(text), Known{})
		require.NoError(t, err, name)
		require.Len(t, f.Laws, 1, name)
		assert.Equal(t, "laws:3: 3/4 [#1, not b] + go -> [#2]", fmt.Sprint(f.Laws[0].At, ": ", f.Laws[0]), name)
	}
}

func TestTheLawsGiveTheActivitiesThatAMemoryLacks(t *testing.T) {
	f, err := Read("laws", []byte(`[is_place(?x)] + go(?x) -> [at(?x)]
[is_cup(?x), is_place(?p)] + put(?x,?p) -> [lies(?x,?p)]
[is_pen(?x), is_place(?p)] + put(?x, ?p) -> [lies(?x,?p)]
[is_cup(?x), is_thing(?x)] + wash(?x) -> [clean(?x)]
[] + ring(bell) -> [heard]
[] + wait -> [late]`), Known{Activities: []string{"go(?)"}})
	require.NoError(t, err)
	assert.Equal(t, []string{"put(?,?is_place)", "wash(?)", "ring(?)", "wait"}, f.Activities)

	f, err = Read("laws", []byte("[] + ring(bell) -> [heard]"), Known{})
	require.NoError(t, err)
	assert.Equal(t, []string{"ring(bell)"}, f.Activities)
}

func TestASlipIsNamedWithItsLine(t *testing.T) {
	for _, c := range []struct{ text, cause string }{
		{"# one\n[a] + go", "laws:2: a law ends with ->"},
		{"5/4 [a] + go -> [b]", "laws:1: a law cannot have held in 5 of 4"},
		{"[] + go(?x) -> [b]\n[] + go -> [b]", "laws:2: the activity is go(?), which has another number of arguments than go"},
		{"[] + go(?x -> [b]", "laws:1: \"go(?x\" has a ( with no )"},
		{"# nothing", "no law"},
		{"[]", "no law"},
		{"; a domain\n(define (domain d))", "--pddl"},
		{"[{\"motor\":[\"a\"]},\n{\"premis\":[]}]", `laws:2: json: unknown field "premis"`},
		{`[{"motor":["a"]}] [{}]`, "must end with"},
	} {
		_, err := Read("laws", []byte(c.text), Known{})
		assert.ErrorContains(t, err, c.cause, c.text)
	}
}

func TestANameThatIsNearlyKnownGetsAWarning(t *testing.T) {
	known := Known{Activities: []string{"pick(?)"}, Vocabulary: []string{"holding(?)"}}
	f, err := Read("laws", []byte("[] + pick(?x) -> [holding(?x), tired]\n[] + pik(?x) -> [hodling(?x)]"), known)
	require.NoError(t, err)
	assert.Equal(t, `[laws:2: the activity "pik" is new to the memory; did you mean "pick"? `+
		`laws:2: the label "hodling(?)" is new to the memory; did you mean "holding(?)"?]`, fmt.Sprint(f.Slips(known)))
}

func FuzzRead(f *testing.F) {
	for _, text := range forms {
		f.Add(text)
	}
	f.Add("[is_cup(?x), not ?x=?y] + put(?x,?y) -> [lies(?x,?y)]")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("laws", []byte(text), Known{})
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), "laws"), err)
			return
		}
		require.NotEmpty(t, file.Laws)
		file.Slips(Known{Activities: file.Activities})
	})
}
