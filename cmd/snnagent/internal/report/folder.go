package report

import (
	"bytes"
	"fmt"
	"io"

	"github.com/snn-agent/snn-ros/internal/store/wholefile"
	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

// WriteFolder puts results.csv and the plots in a folder, all or none, and returns
// their paths. A study has one test, and so nothing to plot.
func (r Report) WriteFolder(folder string) (paths []string, err error) {
	type file struct {
		name  string
		write func(io.Writer) error
	}
	plot := func(name string, draw func(io.Writer, experiment.Results) error) file {
		return file{name, func(w io.Writer) error { return draw(w, r.Results) }}
	}
	files := []file{{"results.csv", r.writeCSV}}
	if r.Options.Study == "" {
		files = append(files, plot("outcomes.png", plotOutcomes), plot("learning.png", plotLearning))
	}
	if r.Options.Experiment == 3 {
		files = append(files, plot("sound-rule.png", plotSoundRule))
	}
	var rendered []wholefile.File
	for _, f := range files {
		var content bytes.Buffer
		if err := f.write(&content); err != nil {
			return nil, fmt.Errorf("cannot make %s: %w", f.name, err)
		}
		rendered = append(rendered, wholefile.File{Name: f.name, Data: content.Bytes()})
	}
	return wholefile.WriteFolder(folder, rendered...)
}
