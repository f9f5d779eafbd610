// Package probe finds experiments: the moves from which laws with variables have most to learn. There are three kinds.
//
//   - An activity that has never worked is tried where most holds of its objects, and where that differs most from each of its failures (untried.go).
//   - A law is tried without a condition that has never been seen to matter (conditions.go).
//   - A law is tried in circumstances in which it has never held, in case it lacks a condition (circumstances.go).
//
// It never lists all activities, but samples them, here and in the situations to which the known laws lead (explore.go).
package probe
