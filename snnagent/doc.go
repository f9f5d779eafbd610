// Package snnagent is an agent that learns concepts and the laws of its own
// actions online, from single experiences, in fixed memory. Its [Paper] rule is
// the spiking network of Grimaud, Longin and Herzig (arXiv 2411.12308). Its
// [Evidence] rule has the same two layers, but counts and does not spike.
//
// A [Memory] learns from each [Experience] and predicts what a motor activity
// will lead to. A [Decider] chooses among those predictions, and given a goal
// it chains them into a [Plan]. An [Agent] joins the two to a [Body], such as a
// world from package gridworld.
//
// # Objects, told laws and guards
//
// If an [Activity] takes objects, as pick(?) does, labels are read as atoms such as lies(cup,desk).
// The [Evidence] rule then learns laws with variables, which also hold for objects that it has never met.
// With objects or without, [Memory.Tell] gives it laws to use at once. Experience mends them, and
// [Memory.Diff] says how. Under either rule, the guards in [Policy.Never] forbid moves, and
// [Policy.NoExploration] allows none but a plan's.
//
// # How a move is planned
//
// Say that the goal is Shop, and the agent is at Home. A bridge leads there in one
// move, but one time in five it ends on KO, which is avoided. A road takes three moves.
//
// The goal is worth 1, and what is avoided 0. A move is worth 0.99 of the mean value of its
// outcomes. So the bridge is worth 0.99 × 0.8 = 0.79, and the road 0.99³ = 0.97.
//
// The decider searches the memory's laws towards the goal, and looks only as far as it must to find
// the best move. It corrects the laws' chances by how the same moves have ended lately in this episode. The agent
// takes the road, and searches again only if the world or the memory no longer bears that plan out.
// Any other [Imaginer] is asked at each step for all that lies ahead, and the same search runs on that.
//
// With no goal, or no move that is worth anything, moves are valued by other
// rewards: what there is to learn from each that was never tried.
//
// The [Paper] rule knows no chances. With it, or with any other plain [Predictor], the
// decider searches the predicted situations breadth first, and would take the bridge.
//
// # Spikes
//
// [Memory.Spikes], [Memory.OnSpikes] and [Memory.Connections] look into the [Paper] rule's network.
// [Memory.ExportSpiking] compiles the laws that [Evidence] has learned to a spiking network, which predicts but does not learn.
//
// # Purity
//
// The package uses no file, clock, goroutine or global state. One seed gives one
// result on every processor. No type is safe for concurrent use, even to read.
package snnagent
