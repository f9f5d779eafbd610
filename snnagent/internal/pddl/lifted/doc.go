// Package lifted writes laws with variables as PDDL actions with parameters and types.
//
// In ADL a law is an action as it stands. Otherwise the text keeps to what PlanSys2 and its planner POPF can take, which is
// STRIPS with equality, constants and types of one level. Negations then become complementary predicates, and the parts
// of a goal that have variables become actions. Where that cannot be exact it loses plans, and never adds a wrong one.
//
// The stored situations only suggest the types and the invariants. Each is checked against the start, and
// the actions keep it true from there.
package lifted
