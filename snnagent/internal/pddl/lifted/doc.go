// Package lifted writes laws with variables as PDDL actions with parameters and types.
//
// In ADL a law is an action as it stands. Otherwise the text keeps to what PlanSys2 and its planner POPF can take, which is
// STRIPS with equality, constants and types of one level. Negations then become complementary predicates, and the parts
// of a goal that have variables become actions. Where that cannot be exact it loses plans, and never adds a wrong one.
//
// The stored situations only suggest the types and the invariants. Each is checked against the start, and
// the actions keep it true from there.
//
// # Types and names
//
// Arguments that one object or one variable can fill share a type. It is named after the is_ label that all its objects have, or else
// entity, and any other such label stays a static predicate. In ADL those that the laws ask for become subtypes, as far as they nest.
//
// A name is its label in lower case, if PDDL can spell that. A keyword or a name that is taken gains its role or a
// number, as in open-holds, place-type, desk-object and stack-2. An object that a law names is a constant.
//
// # When a problem needs a domain of its own
//
// It does if its goal has a predicate that the memory has never met, if an object defies the types, or if it starts on what is avoided.
// Without ADL it also does for a goal with variables or with a negation that no law has, and if a "no such object" must be spelt out for each object.
//
// # What POPF 0.0.16 and PlanSys2 2.0.11 cannot take
//
// With a negative condition, POPF finds no plan or crashes. It refuses not and exists in a goal, and an empty precondition. It misses plans
// where a static predicate has an object of a subtype, and PlanSys2's parser crashes on a constant of one. By its source, PlanSys2
// cannot make a condition of forall.
package lifted
