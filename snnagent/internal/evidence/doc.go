// Package evidence learns what each activity changes, under which conditions and with what chance. It counts, and does not spike.
//
// It only wires its parts together, and saves and restores them. An experience passes through them in this order:
//
//	reading ─▶ sensor ─▶ experience ─▶ change ─▶ induce ─▶ rulebase ─▶ law
//
// # One example
//
// A taxi is in [row=0, col=0, passenger=red, destination=blue], tries pickup for the first time
// there, and is then in [row=0, col=0, passenger=taxi, destination=blue].
//
// Package sensor says what the two readings stand for. These sensors are sound, so each stands for itself. Had they been
// found faulty, the laws would help to settle which pair of situations is likeliest (lesson.go). Package experience stores that.
//
// No law of pickup fires, as that has never done anything, and so package law forecasts no change. That is wrong, and
// the laws of pickup are at once learned afresh (refit.go). Package change gives its cases, less what a change of the
// world has outdated. One has the effect [passenger=taxi, not passenger=red], and say thirty have none. Package induce starts a
// premise from what the effect removes, and adds conditions until none of the thirty is left. So the law is
// [col=0, passenger=red, row=0] + pickup -> [passenger=taxi, not passenger=red]. It says nothing of the
// destination, and holds for all four. A case that the laws still get wrong is given an exact law. Package rulebase
// finds neurons for them all.
//
// A law that has held once has a share of 1, which would be a rash bet. So package calibration discounts each
// prediction by how often others that were as little tested have come true (predict.go).
//
// # Surveys
//
// Whenever the store has a third that is new, or two thirds while nothing surprises, a survey goes through all of it: for faulty
// sensors, labels to set aside, groups, derived labels and places that look alike (survey.go).
package evidence
