package evidence

import (
	"cmp"
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/network"
	"github.com/snn-agent/snn-ros/snnagent/internal/sensor"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

// Model implements [network.Modeller].
func (k *knowledge) Model() *law.Model { return k.laws.Model }

// Rates implements [network.Modeller].
func (k *knowledge) Rates(label set.Label) (missed, spurious float64) {
	return k.sensor.Label(label).Missed, k.sensor.Label(label).Spurious
}

// IsAside implements [network.Modeller].
func (k *knowledge) IsAside(label set.Label) (aside, lasts bool) {
	return k.sensor.Label(label).Aside(), k.sensor.Label(label).Lasts
}

// KeepsTheRest implements [network.Modeller].
func (k *knowledge) KeepsTheRest(activity int) bool {
	if k.persistence[activity].Met == 0 { // a law that was told names all that changes
		return k.isTold
	}
	return 2*k.persistence[activity].Kept > k.persistence[activity].Met
}

// Tried implements [network.Modeller].
func (k *knowledge) Tried(situation set.Key, activity int) (tries, idle int) {
	tries, at := k.store.Tried(situation, activity)
	return tries, min(tries, 1) * int(min(k.now-at, 1<<30))
}

// Coverage implements [network.Modeller].
func (k *knowledge) Coverage(situation set.Set, activity int) int {
	return k.store.Coverage(situation, activity)
}

// locator is the working space of Locate.
type locator struct {
	expected   []sensor.Guess
	beliefs    []network.Belief
	situations set.List
	labels     set.Set
}

// Locate implements [network.Modeller].
func (p *predictor) Locate(reading set.Set, expected []network.Belief) []network.Belief {
	const (
		// unexpected is the chance that the agent is not where its last move should have led, as when a law is wrong or someone has carried it off.
		unexpected = 0.02
		// negligible is the share of the likeliest under which a state is not worth planning from.
		negligible = 0.002
	)
	c, s := &p.locator, p.known.sensor
	c.expected, c.beliefs = c.expected[:0], c.beliefs[:0]
	c.situations.Reset()
	for _, e := range expected {
		c.labels = s.Meant(e.Labels, c.labels)
		c.expected = append(c.expected, sensor.Guess{Labels: c.situations.Add(c.labels), Place: e.Place, Chance: (1 - unexpected) * e.Chance})
	}
	guesses, _ := s.Filter(reading, sensor.Expectation{Guesses: c.expected})
	for _, g := range guesses {
		if g.Chance >= negligible*guesses[0].Chance {
			c.labels = s.WithCues(g.Labels.Copy(c.labels), reading)
			c.believe(c.situations.Add(c.labels), g, p.known.laws.Into(c.labels.Key()))
		}
	}
	slices.SortStableFunc(c.beliefs, func(a, b network.Belief) int { return cmp.Compare(b.Chance, a.Chance) })
	c.beliefs = slices.DeleteFunc(c.beliefs, func(b network.Belief) bool { return b.Chance < negligible*c.beliefs[0].Chance })
	total := 0.0
	for _, b := range c.beliefs {
		total += b.Chance
	}
	for i := range c.beliefs {
		c.beliefs[i].Chance /= total
	}
	return c.beliefs
}

// believe adds a guess. If it does not say which of several places is meant, each has its share.
func (c *locator) believe(labels set.Set, g sensor.Guess, entrances []law.Entrance) {
	visits := 0
	for _, e := range entrances {
		if e.Place == g.Place {
			c.add(law.State{Labels: labels, Place: g.Place}, g.Chance)
			return
		}
		visits += e.Visits
	}
	for _, e := range entrances {
		c.add(law.State{Labels: labels, Place: e.Place}, float64(g.Chance*float64(e.Visits))/float64(visits))
	}
	if len(entrances) == 0 {
		c.add(law.State{Labels: labels}, g.Chance)
	}
}

func (c *locator) add(s law.State, chance float64) {
	at := slices.IndexFunc(c.beliefs, func(b network.Belief) bool { return b.Place == s.Place && b.Labels.Equal(s.Labels) })
	if at < 0 {
		at, c.beliefs = len(c.beliefs), append(c.beliefs, network.Belief{State: s})
	}
	c.beliefs[at].Chance += chance
}
