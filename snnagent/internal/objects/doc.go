// Package objects is the evidence rule for activities that take objects. It counts, and does not spike.
//
// It keeps the experiences, each cut down to the objects near its move (store.go), and has package lift find an activity's laws
// afresh whenever they are surprised (learner.go). It has no table of objects, so its size does not depend on how many it has met.
package objects
