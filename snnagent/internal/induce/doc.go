// Package induce goes from experiences to laws, by sequential covering. What it returns is a function of
// what it is given: its types hold only working space.
//
// The laws of one activity are found in this order (activity.go):
//
//  1. Where sensors are faulty, rare effects that cost more to describe than to put down to misreading are left out.
//  2. Failures are covered.
//  3. What has held whenever the activity did anything becomes a condition of all its other laws.
//  4. Parts of effects that hold across moves which otherwise differ get laws of their own, if they are well proven (partial.go).
//  5. What those leave unexplained is grouped by effect, and each group is covered (whole.go).
//
// To cover an effect is to find premises under which it comes (cover.go). A premise starts from what the effect
// removes, and gains the condition with most information about hits and misses, as in Quinlan's FOIL. Where the effect is
// sure it goes on until no counterexample is left. Where it is a matter of chance, a condition must gain more
// bits than it takes to name.
//
// The same search finds labels that follow from the others (derive.go). Places that look alike are told apart by
// clustering the ways into them (places.go).
package induce
