// Package evidence learns what each activity changes, under which conditions and with what chance.
// It has the paper's two layers, but it counts and does not spike.
//
// # The layers
//
// An O-neuron holds a concept: a situation as it truly is, whatever the sensors made of it. An A-neuron
// holds a premise, an activity and up to six effects, each with its count of hits and tries. A prediction
// is one pass through the two layers (predict.go). A store of experiences serves learning, and no
// prediction reads it (store.go).
//
// # One example
//
// A taxi is in [row=0, col=0, passenger=red, destination=blue], tries pickup for the first time
// there, and is then in [row=0, col=0, passenger=taxi, destination=blue].
//
// Learn first sends both readings through the O-layer (concepts.go). These sensors are sound, so each
// reading stands for itself. Had they been found faulty (noise.go, faults.go), it would be replaced by the
// likeliest concept. Labels that come and go with no cause are left out (erratic.go).
//
// It then passes the situation before through the A-layer (forecast.go). No law of pickup fires, as that
// has never done anything, and so the forecast is no change. That is wrong, and the laws of pickup are at
// once learned afresh from the store (refit.go).
//
// The stored experiences of pickup are grouped into cases, one for each situation (cases.go). Where a case
// has had several outcomes, either chance is to blame or the world has changed, and then only the latest
// count (history.go, onset.go). One case has the effect [passenger=taxi, not passenger=red], and say thirty
// have none. A premise starts from what the effect removes, [passenger=red]. It then gains the condition
// that best parts hits from misses, until no miss is left (cover.go). Here that takes row=0 and col=0, so
// the law is [col=0, passenger=red, row=0] + pickup -> [passenger=taxi, not passenger=red].
// It says nothing of the destination, and so holds for all four.
//
// The same search finds laws of Failure, laws of a part of what happens (partial.go), and labels that
// follow from the others (derive.go). A case that the laws still get wrong is given an exact law
// (exact.go). Activities with a shared feature pool the laws that they have in common (shared.go).
//
// A law that has held once has a share of 1, which would be a rash bet. So each forecast is discounted
// by how often others that were as little tested have come true (calibration.go). Where no law
// applies, the labels that an activity has been tried with say how well that is tested (coverage.go).
//
// # Surveys
//
// Whenever the store has grown or changed by about a third, a survey looks for erratic labels, groups,
// faulty sensors, derived labels and look-alike places (variants.go). It is cut into jobs, of which each
// step does a bounded share (schedule.go).
package evidence
