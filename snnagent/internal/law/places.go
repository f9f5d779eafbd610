package law

import "github.com/snn-agent/snn-ros/snnagent/internal/set"

// Way names a move from a situation, given that one's key. It is never 0.
func Way(from set.Key, activity int) set.Key { return from.With(set.Key(activity)) | 1 }

// Entrance says which of several places that look alike a way leads into.
type Entrance struct {
	// Situation is the key of what the places look like.
	Situation set.Key `json:"situation"`
	Way       set.Key `json:"way"`
	Place     int     `json:"place"`
	// Visits counts the experiences that have come by it.
	Visits int `json:"visits"`
}

// Places are the look-alike places of a model. The zero value has none.
type Places struct {
	entrances []Entrance
	situation set.Index
	first     []int // by situation, and then the end
	version   uint64
}

// ReservePlaces makes room for so many entrances.
func (p *Places) ReservePlaces(entrances int) {
	p.entrances, p.situation, p.first = make([]Entrance, 0, entrances), set.NewIndex(entrances), make([]int, 0, entrances+1)
}

// Entrances returns all, for reading.
func (p *Places) Entrances() []Entrance { return p.entrances }

// SetEntrances copies them, in place of any others. Those into one situation must stand together.
func (p *Places) SetEntrances(entrances []Entrance) {
	p.entrances, p.first, p.version = append(p.entrances[:0], entrances...), p.first[:0], p.version+1
	p.situation.Reset()
	for i, e := range entrances {
		if _, fresh := p.situation.Number(e.Situation); fresh {
			p.first = append(p.first, i)
		}
	}
	p.first = append(p.first, len(entrances))
}

// Into returns the entrances of the places that look like a situation.
func (p *Places) Into(situation set.Key) []Entrance {
	i := p.situation.Find(situation)
	if i < 0 {
		return nil
	}
	return p.entrances[p.first[i]:p.first[i+1]]
}

// PlaceAt returns the place that a way leads into, or 0 if that is not known.
func (p *Places) PlaceAt(situation, way set.Key) int {
	for _, e := range p.Into(situation) {
		if e.Way == way {
			return e.Place
		}
	}
	return 0
}
