package law_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
)

func TestAModelIsAMapFromNumbersToLaws(t *testing.T) {
	for seed := range uint64(4) {
		rng, m, want := rand.New(rand.NewPCG(seed, 0)), modelOf(), map[int]law.Law{}
		if seed%2 == 1 {
			m.Reserve(8, 1, 4) // which it outgrows
		}
		for range 300 {
			version, id, l := m.Version(), rng.IntN(24), anyLaw(rng)
			switch old, used := want[id]; rng.IntN(5) {
			case 0:
				id = 0
				for want[id].Kind != 0 {
					id++
				}
				require.Equal(t, id, m.Add(l))
				want[id] = l
			case 1:
				m.Put(id, l)
				want[id] = l
			case 2:
				if !used {
					continue
				}
				m.AddEffect(id, l.Effects[0])
				old.Effects = append(old.Effects, l.Effects[0])
				want[id] = old
			default:
				m.Drop(id)
				if delete(want, id); !used {
					continue
				}
			}
			require.NotEqual(t, version, m.Version())
			wantLaws(t, m, want, labels(anyLetters(rng, 6)), rng.IntN(4)-1)
		}
	}
}

func wantLaws(t *testing.T, m *law.Model, want map[int]law.Law, situation set.Set, activity int) {
	t.Helper()
	ids, matching := []int(nil), []int{-1}
	for id, l := range m.All() {
		ids = append(ids, id)
		require.Equal(t, fmt.Sprint(want[id]), fmt.Sprint(*l))
		isOf := activity == law.Any || l.Motor == activity || l.Motor == 3 && activity < 2
		if isOf && l.Holds(situation) && (l.Kind == law.General || l.Kind == law.Exact && l.Present.Equal(situation)) {
			matching = append(matching, id)
		}
	}
	require.Equal(t, slices.Sorted(maps.Keys(want)), ids)
	require.Len(t, want, m.Len())
	require.Equal(t, matching, m.Matching([]int{-1}, situation, activity))
}

func TestAModelCopiesWhatItIsGiven(t *testing.T) {
	l := when("a", does(law.Whole, "b", 10))
	m := modelOf(l)
	l.Present[0], l.Effects[0].Add[0] = 9, 9
	require.Equal(t, "ab", spell(m.At(0).Present)+spell(m.At(0).Effects[0].Add))
}

func TestLawsComeAndGoInReservedRoom(t *testing.T) {
	m, l, group := law.NewModel(law.Plain(1)), when("aB", does(law.Whole, "cA", 10)), law.Group{Labels: labels("abc")}
	m.Reserve(4, 1, 3)
	m.ReserveGroups(2 * len(group.Labels))
	m.ReservePlaces(2)
	id, entrances := 0, []law.Entrance{{Situation: 1}, {Situation: 2}}
	require.Zero(t, testing.AllocsPerRun(1, func() {
		m.Put(id, l)
		m.AddGroup(group)
		m.SetEntrances(entrances[:id+1])
		id++
	}))
}

func TestKeysTellLawsApartByHeadAndPremise(t *testing.T) {
	keys := map[set.Key]bool{}
	laws := []law.Law{
		when(""), when("a"), when("A"), when("aB"), when("bA"), when("ab"), exactly("a", 0), exactly("a", 1),
		headed(law.Head{Kind: law.General, Motor: 1}, "a"), headed(law.Head{Kind: law.Derived}, "a"),
	}
	for _, l := range laws {
		keys[l.Key()] = true
	}
	require.Len(t, keys, len(laws))
	other := when("a", does(law.Whole, "b", 1))
	require.Equal(t, laws[1].Key(), other.Key())
}

func TestALawMentionsItsConditionsAndEffects(t *testing.T) {
	l := when("aB", does(law.Whole, "c", 1), does(law.Partial, "D", 1))
	require.Equal(t, labels("e"), slices.DeleteFunc(labels("abcde"), l.Mentions))
}

func TestAChangeLeadsFromOneSituationToAnother(t *testing.T) {
	change := law.Between(labels("abx"), labels("cx"), law.Change{})
	require.Equal(t, law.Change{Add: labels("c"), Remove: labels("ab")}, change)
	for situation, want := range map[string]bool{"c": true, "cy": true, "bc": false, "x": false} {
		require.Equal(t, want, change.ShownBy(labels(situation)), situation)
	}
}

func TestGroupsMayOverlap(t *testing.T) {
	m := modelOf()
	m.AddGroup(law.Group{Labels: labels("cx"), Complete: true})
	for pair, want := range map[string]bool{"ab": true, "xc": true, "aa": false, "ax": false, "az": false, "zz": false} {
		require.Equal(t, want, m.Excludes(set.Label(pair[0]-'a'), set.Label(pair[1]-'a')), pair)
	}
	for change, want := range map[string]string{"c": "cpz", "a": "apxz", "qZ": "aqx", "bX": "bpz"} {
		require.Equal(t, want, spell(m.Apply(does(law.Whole, change, 1).Change, labels("apxz"))), change)
	}
	for _, test := range []struct {
		gone, there string
		want        bool
	}{{"c", "ax", false}, {"c", "a", true}, {"c", "x", true}, {"p", "", false}, {"z", "", false}} {
		require.Equal(t, test.want, m.Empties(labels(test.gone), labels(test.there)), test)
	}
	version := m.Version()
	m.ClearGroups()
	require.Empty(t, m.AllGroups())
	require.False(t, m.Excludes(0, 1))
	require.NotEqual(t, version, m.Version())
}

func TestAWayLeadsIntoOnePlace(t *testing.T) {
	var p law.Places
	require.Zero(t, p.PlaceAt(1, 1))
	p.SetEntrances([]law.Entrance{{Situation: 9, Way: 1, Place: 5}})
	entrances := []law.Entrance{{Situation: 7, Way: 1, Place: 1}, {Situation: 7, Way: 3, Place: 2}, {Situation: 8, Way: 1, Place: 3}}
	p.SetEntrances(entrances)
	require.Equal(t, entrances[:2], p.Into(7))
	require.Equal(t, []int{1, 2, 3, 0, 0}, []int{p.PlaceAt(7, 1), p.PlaceAt(7, 3), p.PlaceAt(8, 1), p.PlaceAt(8, 3), p.PlaceAt(9, 1)})
}
