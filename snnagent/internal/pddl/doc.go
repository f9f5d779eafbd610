// Package pddl writes what a memory knows for other planners, in plain STRIPS.
//
// A law is not quite an action. Other laws overrule it or add to it, and derived labels follow from it. [Compile] therefore
// starts from each law's premise, and splits it into cases (Shannon expansion) until all the situations of a case have one
// likeliest outcome. The groups rule out most cases, and those with the same effect are joined again (consensus). No
// situation is listed, so the work follows the laws and not the size of the world.
//
// Groups do not say all that is impossible. So it first assumes whatever the known situations show of any two labels, gives up
// what the actions can break, and compiles again, until the assumptions prove themselves (Rintanen's invariant synthesis).
//
// The actions hold from the start and from each known situation, if that respects the model's groups and derived laws.
//
// The paper's rule has no such model. For it, [List] makes an action of each prediction.
package pddl
