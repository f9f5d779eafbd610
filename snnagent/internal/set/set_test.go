package set

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

const limit = 40

// where is the plain definition of a set.
func where(has func(Label) bool) (s Set) {
	for label := range Label(limit) {
		if has(label) {
			s = append(s, label)
		}
	}
	return s
}

func TestOperationsMeetTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := rapid.SliceOfN(rapid.Int32Range(0, limit-1), rapid.IntRange(0, 20).Draw(t, "least"), 60)
		x, y := list.Draw(t, "x"), list.Draw(t, "y")
		inX, inY := func(l Label) bool { return slices.Contains(x, l) }, func(l Label) bool { return slices.Contains(y, l) }
		a, b := Of(x...), Of(y...)
		both, onlyX := where(func(l Label) bool { return inX(l) && inY(l) }), where(func(l Label) bool { return inX(l) && !inY(l) })
		own := a.Copy(nil)
		for name, pair := range map[string][2]Set{
			"Of":             {a, where(inX)},
			"Has":            {where(a.Has), where(inX)},
			"Ints":           {FromInts(Of(1), a.Ints()), where(inX)},
			"And":            {a.And(b, Of(1)), both},
			"Minus":          {a.Minus(b, Of(1)), onlyX},
			"Minus in place": {own.Minus(b, own), onlyX},
			"Without":        {a.Copy(nil).Without(y...), onlyX},
			"Xor":            {a.Xor(b, Of(1)), where(func(l Label) bool { return inX(l) != inY(l) })},
			"With":           {a.Copy(nil).With(y...), where(func(l Label) bool { return inX(l) || inY(l) })},
		} {
			require.True(t, slices.Equal(pair[0], pair[1]), "%s gives %v, want %v", name, pair[0], pair[1])
		}
		require.Len(t, both, a.Shared(b))
		require.Equal(t, len(both) > 0, a.Meets(b))
		require.Equal(t, len(onlyX) == 0, a.Within(b))
		require.True(t, both.Within(a))
		require.Equal(t, a.Equal(b), a.Key() == b.Key())
		require.Equal(t, a.Key(), both.Key()^onlyX.Key())
	})
}

// Saved memories hold keys.
func TestKeysNeverChange(t *testing.T) {
	require.Equal(t, []Key{0, 0x46c750a3955a4978, 0x398636e85721e4bc, 0x7da74ce5cf294619}, []Key{Of().Key(), KeyOf(0), Of(1, 5).Key(), Key(7).With(9)})
}

func TestAnIndexNumbersKeysAsTheyCome(t *testing.T) {
	for name, x := range map[string]Index{"zero": {}, "with room": NewIndex(10)} {
		for range 2 {
			require.Equal(t, -1, x.Find(0), name)
			for i := range 2000 {
				key := Key(i%1000) << 8 // many want one slot
				number, fresh := x.Number(key)
				require.Equal(t, []any{i % 1000, i < 1000, i % 1000}, []any{number, fresh, x.Find(key)}, name)
			}
			require.Equal(t, []int{1000, -1}, []int{x.Len(), x.Find(1)}, name)
			x.Reset()
		}
	}
}

func TestReservedRoomSparesAllocation(t *testing.T) {
	for _, size := range []int{1, 10, 11, 21, 22, 43, 100} {
		indexes, lists, one := []Index{NewIndex(size), NewIndex(size)}, []List{NewList(size, size), NewList(size, size)}, Of(1)
		require.Zero(t, testing.AllocsPerRun(1, func() { // which runs it twice
			for i := range size {
				indexes[0].Number(Key(i))
				lists[0].Add(one)
			}
			indexes, lists = indexes[1:], lists[1:]
		}), size)
	}
}

func contents(l *List) (sets []Set) {
	for i := range l.Len() {
		sets = append(sets, l.At(i).Copy(nil))
	}
	return sets
}

func TestAListKeepsItsSetsApart(t *testing.T) {
	l := NewList(4, 16)
	first := l.Add(Of(1, 2))
	l.Add(nil)
	l.Add(Of(3, 4))
	l.Add(Of(5))
	first.With(9)
	require.Equal(t, []Set{{1, 2}, nil, {3, 4}, {5}}, contents(&l))
	l.Rewrite(func(i int, s Set) (Set, bool) { return s.Without(3), i > 0 })
	require.Equal(t, []Set{nil, {4}, {5}}, contents(&l))
	l.Reset()
	require.Empty(t, contents(&l))
}

func TestZeroedForgetsWhatItsBufferHeld(t *testing.T) {
	require.Equal(t, []int{0, 0, 0}, Zeroed([]int{1, 2, 3}[:1], 3))
}

func TestPostingsListTheRowsOfEachLabel(t *testing.T) {
	var p Postings
	for _, test := range []struct {
		rows   []Set
		labels Set
		want   map[Label][]int32
	}{
		{[]Set{{2, 5}, nil, {0, 5}}, Set{0, 2, 5}, map[Label][]int32{0: {2}, 2: {0}, 5: {0, 2}}},
		{[]Set{{1}, {1, 2}}, Set{1, 2}, map[Label][]int32{1: {0, 1}, 2: {1}}},
		{nil, Set{}, nil},
	} {
		p.Build(len(test.rows), func(row int) Set { return test.rows[row] })
		require.Equal(t, test.labels, p.Labels())
		for label := range Label(8) {
			require.Equal(t, test.want[label], append([]int32(nil), p.Rows(label)...), label)
		}
	}
}

func TestOnlyASortedListWithinTheLimitIsValid(t *testing.T) {
	require.True(t, AllValid(5, nil, Set{0, 4}))
	for _, s := range []Set{{-1}, {5}, {1, 1}, {2, 1}} {
		require.False(t, AllValid(5, Set{0}, s), s)
	}
}
