// Package relation has situations whose labels are atoms about objects, and laws with variables as values.
//
// A [Situation] is a small relational database. A premise is a conjunctive query on it: it holds if some [Binding] of
// its variables to objects makes all its literals hold. That one meaning serves learning, predictions, plans and exports.
// Two variables may stand for one object. An effect first removes and then adds, as in STRIPS.
package relation
