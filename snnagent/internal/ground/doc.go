// Package ground plans over objects. It makes the laws with variables into a model of plain laws for one situation
// and one goal, which package plan then searches as it does any other.
//
// It never lists all activities. It joins each premise with the atoms that can come to hold if nothing is ever removed (reach.go),
// writes the results as plain laws (compile.go), and keeps only the moves and atoms that can bear on the goal (task.go). Among many objects it first
// tries those that are near the goal's, and takes in more only if there is then no plan (planner.go).
package ground
