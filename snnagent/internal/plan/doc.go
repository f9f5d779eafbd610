// Package plan finds what to do in a [Space] of states and moves with chances, and looks only as far as it must.
// [Laws] is the space of a model of laws.
//
// The goal is worth 1, and what is avoided 0. Each move loses a share of that by its cost, and a plan is the
// policy with the greatest expected value. [Planner.Plan] goes through these stages, on one graph that grows as needed:
//
//  1. The plan of the last call stands if each of its moves is still worth what it was (standing.go). There is then no search.
//  2. A* looks for a path as if the agent could choose each move's outcome (search.go). Its bound comes from one pass
//     backwards from the goal over the laws (relaxation.go).
//  3. If it finds one, the policy is completed in the manner of LAO*: states that were not expanded are valued by
//     the bound, and those that the best policy reaches are expanded, until it reaches none (values.go). That policy is optimal.
//  4. If A* runs out of its small budget, lazy greedy search takes over, with the FF heuristic and its preferred
//     moves (ff.go). Weighted A* then looks for a shorter path, and the plan is the best policy in all that was expanded.
//
// Where the agent may be in several states, the first move is the best on average over them (QMDP).
// [Planner.Explore] values moves on the same graph, by rewards in place of a goal.
package plan
