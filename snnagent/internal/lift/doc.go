// Package lift goes from the experiences of one activity to laws with variables. [Laws] is a function of what it is given.
//
// It first finds the effects, by minimum description length (effects.go, refine.go). Each change that no effect accounts for is put down to
// a fault of the sensors, at a price in bits that depends on how often its predicate has such faults (noise.go). Moves are grouped
// by the effect that explains them, and not by what changed, as an effect may hold already and two arguments may be one object.
// An object that changes and is no argument becomes a further variable.
//
// It then finds where each effect comes (cover.go). A premise starts from all that the successes share about the objects
// of the effect, which is their least general generalisation (presume.go), so a condition is given up only on evidence. While moves that
// meet it have ended otherwise, the best of three explanations is taken, if it gains more bits than it costs:
//
//   - a further condition, which may be negated or name an object (conditions.go),
//   - a further variable, for an object that matters and does not change (references.go),
//   - a change of the world at some step (changes.go).
//
// What none explains is the law's chance. A law that was told takes the same way, but starts as it was told (told.go).
package lift
