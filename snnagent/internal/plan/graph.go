package plan

import "github.com/snn-agent/snn-ros/snnagent/internal/portable"

// none stands for no state, arc, move or edge.
const none = -1

// graph is the part of a space that has been looked at. To expand a state is to list its arcs,
// and an arc is followed only when a search needs its outcomes.
type graph struct {
	Task
	// perTry is what is left of a value after one try of each activity.
	perTry []float64
	// doubt is what a move of the greatest cost loses besides, at most, if it was never tried in its situation.
	doubt float64
	// endsInHarm lets a state count as the goal although it is avoided. Else metHarmfulGoal tells whether one was left out.
	endsInHarm, metHarmfulGoal bool

	nodes    []node // by state
	arcs     []arc
	moves    []move
	edges    []edge
	expanded int
}

type node struct {
	first, end int32 // its arcs
	in         int32 // the latest edge that leads here
	// mark is that of the last pass that came here.
	mark                            int32
	judged, goal, harmful, expanded bool
	// weight is what is left of a value along the best path from the start.
	weight float64
	value  float64
}

type arc struct{ from, activity, move int32 }

// move is an arc that has been followed. It is tried until the agent is elsewhere, and
// is worth its factor times the mean value of where that is, or else its reward.
type move struct {
	from, first, end int32 // its edges
	factor, reward   float64
}

type edge struct {
	to, move int32
	nextIn   int32 // the one before it that leads to the same state
	chance   float64
}

// begin takes what is left of a value after a move of the greatest cost.
func (g *graph) begin(task Task, discount, doubt float64) {
	g.Task, g.doubt, g.perTry = task, doubt, g.perTry[:0]
	for i, cost := range task.Costs {
		if i > 0 && cost == task.Costs[i-1] {
			g.perTry = append(g.perTry, g.perTry[i-1])
		} else {
			g.perTry = append(g.perTry, portable.Exp2(float64(cost*portable.Log2(discount))))
		}
	}
}

func (g *graph) clear(endsInHarm bool) {
	g.nodes, g.arcs, g.moves, g.edges = g.nodes[:0], g.arcs[:0], g.moves[:0], g.edges[:0]
	g.endsInHarm, g.metHarmfulGoal, g.expanded = endsInHarm, false, 0
	for _, start := range g.Starts {
		g.meet(start.State)
	}
}

// meet returns a state's node, which is valid until the graph grows.
func (g *graph) meet(state int) *node {
	for len(g.nodes) <= state {
		g.nodes = append(g.nodes, node{in: none})
	}
	n := &g.nodes[state]
	if !n.judged {
		n.goal, n.harmful = g.Space.Judge(state)
		n.judged = true
	}
	return n
}

func (g *graph) expand(state int32) {
	if !g.nodes[state].expanded {
		g.expandWith(state, g.Space.Activities(int(state))...)
	}
}

func (g *graph) expandWith(state int32, activities ...int) {
	n := &g.nodes[state]
	n.first, n.end, n.expanded = int32(len(g.arcs)), int32(len(g.arcs)+len(activities)), true
	for _, activity := range activities {
		g.arcs = append(g.arcs, arc{state, int32(activity), none})
	}
	g.expanded++
}

// complete expands a state and follows all its arcs.
func (g *graph) complete(state int32) {
	g.expand(state)
	for a := g.nodes[state].first; a < g.nodes[state].end; a++ {
		g.follow(a)
	}
}

// follow returns an arc's move.
func (g *graph) follow(a int32) move {
	if at := g.arcs[a]; at.move == none {
		g.add(a, g.Space.Move(int(at.from), int(at.activity)))
	}
	return g.moves[g.arcs[a].move]
}

// add gives an arc its move. No edge leads into what is avoided, so that a path can only start there.
func (g *graph) add(a int32, expected *Move) {
	at, stay := &g.arcs[a], expected.Failure
	at.move = int32(len(g.moves))
	m := move{from: at.from, first: int32(len(g.edges))}
	for _, o := range expected.Outcomes {
		switch n := g.meet(o.State); {
		case o.State == int(at.from):
			stay += o.Chance
		case n.harmful && (!n.goal || !g.endsInHarm):
			g.metHarmfulGoal = g.metHarmfulGoal || n.goal
		case o.Chance > 0 && (n.goal || IsWorthFollowing(g.Space, int(at.from), expected, o)):
			g.edges = append(g.edges, edge{int32(o.State), at.move, n.in, o.Chance})
			n.in = int32(len(g.edges) - 1)
		}
	}
	if from := &g.nodes[at.from]; from.goal && stay > 0 { // to stay is then to arrive
		g.edges = append(g.edges, edge{at.from, at.move, none, stay})
		stay = 0
	}
	perTry := g.perTry[at.activity]
	if expected.Tries == 0 {
		perTry *= 1 - float64(g.doubt*g.Costs[at.activity]*expected.Unproven())
	}
	m.end, m.factor = int32(len(g.edges)), perTry/(1-float64(perTry*min(stay, 1)))
	g.moves = append(g.moves, m)
}

func (g *graph) edgesOf(m move) []edge { return g.edges[m.first:m.end] }

// worth goes by the present values.
func (g *graph) worth(m move) float64 {
	sum := 0.0
	for _, e := range g.edgesOf(m) {
		sum += float64(e.chance * g.nodes[e.to].value)
	}
	if sum *= m.factor; sum > m.reward {
		return sum
	}
	return m.reward
}

// equal is the share by which two values can differ through rounding alone.
const equal = 1e-8

// best returns the first of a state's best arcs, or none if none is worth anything.
func (g *graph) best(state int32) (best int32, worth float64) {
	best = none
	for a := g.nodes[state].first; a < g.nodes[state].end; a++ {
		if m := g.arcs[a].move; m != none {
			if w := g.worth(g.moves[m]); w > worth*(1+equal) {
				best, worth = a, w
			}
		}
	}
	return best, worth
}
