package sense_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/nodes/internal/sense"
)

// Whatever a message says, a template that is accepted gives only sound atoms.
func FuzzTemplate(f *testing.F) {
	definition := definitionOf(&msgs.Detections{})
	f.Add("is_{labels[]}({header.frame_id},{labels[0]}), A if scores[] > 0.5 and labels[] != 'a b'", "cup")
	f.Add("{frame_id}({stamp.sec}) for header", "a,b")
	f.Fuzz(func(t *testing.T, text, name string) {
		templates, err := sense.ParseTemplates(text, definition)
		if err != nil {
			return
		}
		message := &msgs.Detections{Header: msgs.Header{FrameID: name}, Labels: []string{name}, Scores: []float64{1}}
		features, _ := sense.Atoms{Definition: definition, Templates: templates}.Read(sense.Input{Data: encoded(message), Account: &sense.Account{}})
		for _, feature := range features {
			atom, err := label.ParseAtom(feature, nil)
			require.NoError(t, err)
			require.Equal(t, feature, atom.String())
			require.False(t, label.TakesObjects(feature), feature)
		}
	})
}
