package induce

import (
	"slices"

	"github.com/snn-agent/snn-ros/snnagent/internal/law"
	"github.com/snn-agent/snn-ros/snnagent/internal/set"
	"github.com/snn-agent/snn-ros/snnagent/internal/stats"
)

// grouping sorts moves by a key.
type grouping struct {
	index set.Index
	// first has a move of each group, and next leads on from each move to another, or to -1.
	first, next []int32
}

func (g *grouping) reset(moves int) {
	g.index.Reset()
	g.first, g.next = set.Zeroed(g.first, moves)[:0], set.Zeroed(g.next, moves)
}

func (g *grouping) add(move int, k set.Key) {
	group, fresh := g.index.Number(k)
	if fresh {
		g.first = append(g.first, -1)
	}
	g.next[move], g.first[group] = g.first[group], int32(move)
}

// findWholeEffects groups the moves by what the partial effects leave unexplained, and covers each group.
func (in *Inducer) findWholeEffects() {
	partial := len(in.findings)
	in.effects.reset(len(in.moves))
	for i := range in.moves {
		if rest := in.unexplained(i, in.findings[:partial]); rest.Len() > 0 {
			in.effects.add(i, rest.Key())
		}
	}
	in.resetShares()
	for _, first := range in.effects.first {
		// The effect is all that the moves have in common, so that the law can be read by itself.
		effect := in.markHits(first)
		in.given = in.preconditions.Copy(in.given)
		for _, label := range effect.Remove {
			if !removedBy(in.findings[:partial], in.cases[in.moves[first].row].Situation, label) {
				in.given.Present = in.given.Present.With(label)
			}
		}
		rest := in.unexplained(int(first), in.findings[:partial])
		in.common = law.Change{Add: effect.Add.With(rest.Add...), Remove: effect.Remove.With(rest.Remove...)}
		in.table.cover(in.given, func() bool {
			if !in.markMisreadings(first) {
				in.report(law.Whole, in.common)
			}
			return true
		})
		in.clearHits(first)
	}
}

// unexplained returns what a move changed beyond the partial effects among some findings. It is valid until the next call.
func (in *Inducer) unexplained(move int, findings []Finding) law.Change {
	before := in.cases[in.moves[move].row].Situation
	in.situation = before.Copy(in.situation)
	for i := range findings {
		if f := &findings[i]; f.Role == law.Partial && f.Holds(before) {
			in.situation = in.Groups.Apply(f.Change, in.situation)
		}
	}
	return in.between(in.situation, in.moves[move].After)
}

func removedBy(findings []Finding, situation set.Set, label set.Label) bool {
	return slices.ContainsFunc(findings, func(f Finding) bool { return f.Role == law.Partial && f.Remove.Has(label) && f.Holds(situation) })
}

// markHits prepares the table for a group of moves, and returns what they all change.
func (in *Inducer) markHits(first int32) law.Change {
	t, varies, repeats := &in.table, false, 0
	in.common = in.changeOf(int(first)).Copy(in.common)
	for i := first; i >= 0; i = in.effects.next[i] {
		m, c := in.moves[i], in.changeOf(int(i))
		t.shares[m.row].Hits += m.Count
		varies, repeats = varies || !t.isNoise(stats.Share{Hits: m.Count, Tries: max(t.shares[m.row].Tries, m.Count)}), repeats+m.Count-1
		in.common = law.Change{Add: in.common.Add.And(c.Add, in.common.Add), Remove: in.common.Remove.And(c.Remove, in.common.Remove)}
	}
	t.chancy = varies || in.IsChancy(repeats)
	return in.common
}

func (in *Inducer) clearHits(first int32) {
	for i := first; i >= 0; i = in.effects.next[i] {
		in.table.shares[in.moves[i].row].Hits = 0
	}
}
