// Package change decides whether the world has changed, and which experiences that outdates.
//
// A case that has had several outcomes is either a matter of chance, or the world has changed there. A Bayesian
// change-point test weighs the two (point.go), with a prior from how the activity's other cases have behaved.
// So where a move has always ended one way, one surprise is enough, and on ice it takes a long run.
//
// One chancy case takes long to show a change. But if a label has begun or ceased to come in several cases at
// one time, and they share a rare label, then that label's meaning has changed wherever it holds (onset.go).
package change
