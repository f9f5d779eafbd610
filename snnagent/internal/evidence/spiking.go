package evidence

import (
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/spiking"
)

// SpikingSource is all of a prediction that a spiking network can take over, given the names of the labels.
func (l *Learner) SpikingSource(labels []string) spiking.Source {
	source := spiking.Source{Model: l.Model()}
	for i, name := range labels {
		known := l.sensor.Label(set.Label(i))
		source.Labels = append(source.Labels, spiking.Label{Name: name, Unread: known.Aside() && !known.Cue, Aside: known.Aside(), Lasts: known.Lasts})
	}
	for activity, p := range l.persistence {
		if p.Moves == 0 {
			source.Untried = append(source.Untried, activity)
		}
	}
	return source
}

// CleansReadings tells whether the sensors have been found faulty.
func (l *Learner) CleansReadings() bool { return l.sensor.Faulty() }
