package table

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

func episodesOf(experiences ...snnagent.Experience) Episodes {
	return func(yield func(int, snnagent.Experience) bool) {
		for i, e := range experiences {
			if !yield(1+i/2, e) {
				return
			}
		}
	}
}

func FuzzWrittenTablesReadBack(f *testing.F) {
	for _, pair := range [][2]string{
		{"on(a,b)", "shelf, top"},
		{" padded ", "Ferme\u0301"},
		{"at(1", "2)"},
		{`a\`, `b\,c`},
		{`say "hi"`, "'a'"},
		{"[A]", "{B}"},
		{"['A', 'B']", "set()"},
		{"\ufeffmarked", "lost\ufffd"},
		{"a;b|c", "<\u2028>"},
		{"before", "after"},
		{"10", "9"},
		{"[1 1]", "np.int64(1)"},
	} {
		f.Add(pair[0], pair[1])
	}
	f.Fuzz(func(t *testing.T, a, b string) {
		if label.Check(a) != nil || label.Check(b) != nil {
			return
		}
		episodes := episodesOf(
			snnagent.Experience{Before: []string{"Plain"}, Activity: "wait"},
			snnagent.Experience{Before: []string{a}, Activity: "activity", After: []string{b}},
			snnagent.Experience{Before: []string{a, b}, Activity: "wait", Failed: true},
			snnagent.Experience{Activity: a, After: []string{"Plain"}},
			snnagent.Experience{Before: []string{"Plain"}, Activity: b, After: []string{b, a}},
		)
		const format = "%v: %q %q %v %q\n"
		var want strings.Builder
		for episode, e := range episodes {
			fmt.Fprintf(&want, format, episode, e.Before, e.Activity, e.Failed, e.After)
		}
		for _, write := range []func(io.Writer, Episodes) error{WriteCSV, WriteJSONLines} {
			var written, got strings.Builder
			require.NoError(t, write(&written, episodes))
			_, err := source(written.String()).each(t.Context(), func(r row) error {
				fmt.Fprintf(&got, format, r.episode, r.Before, r.Activity, r.Failed, r.After)
				return nil
			})
			require.NoError(t, err, written.String())
			require.Equal(t, want.String(), got.String(), written.String())
		}
	})
}

func TestOnlyARowThatNeedsItIsVerbatim(t *testing.T) {
	plain := snnagent.Experience{Before: []string{"on(a,b)", "shelf, top"}, Activity: "lift", Failed: true}
	var written strings.Builder
	require.NoError(t, WriteCSV(&written, episodesOf(plain, snnagent.Experience{Before: []string{" Up"}, Activity: "lift"})))
	assert.Equal(t, `before,activity,after,failed,episode,verbatim
"on(a,b), shelf\, top",lift,,true,1,
"["" Up""]",lift,[],false,1,true
`, written.String())

	_, err := rowsOf(t, source("before,activity,after,verbatim\nUp,lift,[],true"))
	assert.ErrorContains(t, err, `t.csv:2: before: "Up" is not a list of strings in JSON`)
}
