package score

import "github.com/snn-agent/snn-ros/internal/input/label"

// Endings counts moves by where they ended.
type Endings struct {
	Moves   int `json:"exploited"`
	Sought  int `json:"sought"`
	Avoided int `json:"avoided"`
	Failed  int `json:"failed"`
}

// Ending counts one move. A place that is both sought and avoided counts as avoided.
func Ending(failed bool, after, seek, avoid []string) Endings {
	e := Endings{Moves: 1}
	switch {
	case failed:
		e.Failed = 1
	case label.HasAny(after, avoid):
		e.Avoided = 1
	case label.HasAny(after, seek):
		e.Sought = 1
	}
	return e
}

// Plus adds two counts.
func (e Endings) Plus(other Endings) Endings {
	return Endings{e.Moves + other.Moves, e.Sought + other.Sought, e.Avoided + other.Avoided, e.Failed + other.Failed}
}
