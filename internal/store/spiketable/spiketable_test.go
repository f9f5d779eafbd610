package spiketable_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/store/spiketable"
	"github.com/snn-agent/snn-ros/snnagent"
)

func read(text string) (rows []spiketable.Row, err error) {
	for row, err := range spiketable.Read(strings.NewReader(text)) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func TestATableReadsBackAsWrittenOrAsASpreadsheetSavesIt(t *testing.T) {
	feature, law := snnagent.Neuron{Layer: "L", Number: 3, Label: `on(a,"b")`}, snnagent.Neuron{Layer: "A", Number: 71}
	var written strings.Builder
	require.NoError(t, spiketable.Write(&written, 7, []snnagent.Spike{{Neuron: feature}, {Neuron: law, Tick: 3, Learning: true}}))
	clean := spiketable.Header + written.String()
	indexed := "," + strings.Replace(clean, "\n", "\n0,", 2)
	for _, text := range []string{clean, "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"), indexed} {
		rows, err := read(text)
		require.NoError(t, err)
		require.Equal(t, []spiketable.Row{{Neuron: feature, Time: 7, Step: 7}, {Neuron: law, Time: 7.75, Step: 7, Learning: true}}, rows)
	}
}

func TestABadRowIsNamed(t *testing.T) {
	for row, want := range map[string]string{
		"1.5,1,learn,X,0,":  `line 2: there is no layer "X"`,
		"1.5,1,learn,A,-1,": `line 2: the neuron "-1"`,
		"1.5,x,learn,A,0,":  `line 2: the step "x"`,
		"NaN,1,learn,A,0,":  `line 2: the time "NaN"`,
		"1.5,1,le":          "line 2: wrong number of fields",
	} {
		_, err := read(spiketable.Header + row)
		require.ErrorContains(t, err, want)
	}
}
