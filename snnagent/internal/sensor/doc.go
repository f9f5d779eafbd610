// Package sensor goes from a reading to what probably holds.
//
// A reading is a true situation, seen through sensors that miss each label, and see each other one falsely, at rates of their
// own. The prior for the situation is a Dirichlet process (explain.go): either one of the concepts, which makes a Bernoulli
// mixture, or else something new that is put together from parts. The parts are groups of labels of which exactly one holds
// (groups.go), and sets of labels that come together (motifs.go). So a small world is cleaned by its concepts, and a large one by
// its parts. A Bayes filter adds what the last move should have left (filter.go).
//
// A survey of the stored readings fits all this by expectation and maximisation (fit.go). A mixture can explain any variety as
// faults, so sensors count as sound until their faults are shown to be chance (faults.go). And a fault that keeps coming in one
// place is a change in the world, which a cumulative sum finds at once (runs.go).
//
// Some labels are no part of the situation, and are set aside: those that come and go with no cause (erratic.go), and
// those that come once and never again, as the values of a counter do (fleeting.go).
package sensor
