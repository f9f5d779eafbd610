package induce_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/snn-agent/snn-ros/snnagent/internal/experience"
	"github.com/snn-agent/snn-ros/snnagent/internal/induce"
	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/testwords"
)

func record(store *experience.Store, before set.Set, activity int, after set.Set, way set.Key) {
	store.Add(experience.Reading{Before: before, After: after, Activity: activity, At: int64(store.Len() + 1)})
	store.Teach(experience.Lesson{Before: before, After: after, Way: way})
}

func TestALabelThatTheOthersFixIsDerived(t *testing.T) {
	const side = 4
	for name, c := range map[string]struct {
		isWet func(x, y, round int) bool
		want  []string
	}{
		"fixed by the place": {func(x, y, _ int) bool { return x == 1 && y == 2 }, []string{"> -wet", "x1 y2 > wet"}},
		"not fixed":          {func(x, y, round int) bool { return x == 1 && y == 2 && round == 0 }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			var words testwords.Vocabulary
			store := experience.NewStore(256, 4, 16)
			for round := range 2 {
				at := func(x, y int) set.Set {
					labels := words.Set(fmt.Sprintf("x%d y%d", x%side, y%side))
					if c.isWet(x%side, y%side, round) {
						return labels.With(words.Label("wet"))
					}
					return labels
				}
				for cell := range side * side {
					for activity, step := range [][2]int{{1, 0}, {0, 1}, {side - 1, 0}, {0, side - 1}} {
						x, y := cell/side, cell%side
						record(store, at(x, y), activity, at(x+step[0], y+step[1]), 0)
					}
				}
			}
			findings, derived := new(induce.Deriver).Laws(store, new(law.Groups), nil, nil, 50)
			assert.ElementsMatch(t, c.want, texts(&words, findings))
			assert.Equal(t, c.want != nil, derived.Has(words.Label("wet")))
		})
	}
}

// For each way into a hall, a letter gives where the next move has led.
func TestPlacesThatLookAlikeAreToldApartByTheWayIn(t *testing.T) {
	for name, c := range map[string]struct{ byWay, want []string }{
		"the way tells":       {[]string{"aaaaaaaaaa", "bbbbbbbbbb"}, []string{"ways 1: a10", "ways 2: b10"}},
		"two ways, one place": {[]string{"aaaaaaaaaa", "bbbbbbbbbb", "aaaaaaaaaa"}, []string{"ways 1 3: a20", "ways 2: b10"}},
		"chance":              {[]string{"abaabbabab", "babbaababa"}, nil},
		"too few visits":      {[]string{"aa", "bb"}, nil},
		"one outcome":         {[]string{"aaaaaaaaaa", "aaaaaaaaaa"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			var words testwords.Vocabulary
			store := experience.NewStore(64, 1, 4)
			for visit := range len(c.byWay[0]) {
				for way, outcomes := range c.byWay {
					record(store, words.Set("hall"), 0, words.Set(outcomes[visit:visit+1]), set.Key(way+1))
				}
			}
			var got []string
			new(induce.Splitter).Split(store, 2*proof, func(p induce.Place) {
				var ways set.Set
				for _, e := range p.Entrances {
					ways = ways.With(set.Label(e.Way))
					assert.Equal(t, len(got)+1, e.Place)
				}
				text := []string{"ways", strings.Trim(fmt.Sprint(ways), "[]") + ":"}
				for _, here := range p.Cases {
					for _, o := range here.Outcomes {
						text = append(text, fmt.Sprint(words.Text(o.After), o.Count))
					}
				}
				got = append(got, strings.Join(text, " "))
			})
			assert.ElementsMatch(t, c.want, got)
		})
	}
}
