package report

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"

	"github.com/google/renameio/v2/maybe"

	"github.com/snn-agent/snn-ros/snnagent/experiment"
)

// WriteFolder puts results.csv and the plots in a folder that exists, and returns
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
	for _, f := range files {
		var content bytes.Buffer
		path := filepath.Join(folder, f.name)
		err = f.write(&content)
		if err == nil {
			err = maybe.WriteFile(path, content.Bytes(), 0o666)
		}
		if err != nil {
			return paths, fmt.Errorf("writing %s: %w", path, err)
		}
		paths = append(paths, path)
	}
	return paths, nil
}
