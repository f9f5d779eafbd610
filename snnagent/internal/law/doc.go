// Package law is the model of the laws: probabilistic STRIPS rules, as a value that knows nothing of
// how they were learned. It gives the one answer to "what does this move do", which predictions,
// plans, explanations and exports all read.
//
// A [Model] holds the laws, and a [Forecaster] applies them. For one state and one activity:
//
//  1. If an [Exact] law is for this very state, its effects are all the outcomes.
//  2. Otherwise each [General] law fires whose premise holds. A [Failure] takes its chance first.
//  3. All [Partial] effects that fire, and that have held more than half the time, come together, whatever else happens.
//  4. Each [Whole] effect is one outcome, and the [Told] ones together are another. What chance they leave goes to a [Fallback], or else to the
//     partial effects alone, and so to no change if there are none.
//  5. A label that comes puts out the others of its [Group], and [Derived] laws then set the labels
//     that follow from the rest.
//
// An outcome is whole: one that would leave a complete group with no label is not given. Its chance
// goes to no change, and the forecast says that it is [Forecast.Incomplete].
package law
