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
//
// # What is written
//
// (has-x) says that a label holds. (lacks-x) is there only if something asks for its absence, and never in ADL.
// Every action needs (unharmed), which a move that ends on what is avoided removes. An action is named for its
// activity and numbered, as do-ne_5, and [Stem] spells the labels. A comment has each label and law in full.
//
// No action applies where a move is predicted to fail or to change nothing. Places that look alike are one state.
// A law that splits into too many cases loses some, with a warning. The cases that cannot arise from the start or a known
// situation are left out, so another start can give other actions.
package pddl
