package lifted

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent/internal/relation"
)

func (t *task) readGoal(goal relation.Goal) {
	for _, part := range goal.Parts() {
		a := &action{premise: t.literals(part.Literals, part.Constants)}
		for v := range goal.Variables {
			if relation.Mentions(part.Literals, relation.Term(v)) {
				a.parameters = append(a.parameters, parameter{name: relation.VariableName(v)})
			}
		}
		t.goal = append(t.goal, a)
	}
}

// avoid has each action ask that nothing avoided holds, so a plan can only end on that. It may start there too.
func (t *task) avoid() error {
	var guards []literal
	startsThere := false
	for _, item := range t.Avoid {
		avoided, err := relation.ParseGoal([]string{item})
		if err != nil {
			return err
		}
		holds := len(t.Start) > 0 && avoided.Holds(t.start)
		if !holds && t.known[avoided.Literals[0].Predicate] == nil {
			continue // no law brings it about
		}
		guard, variables := t.literals(avoided.Literals, avoided.Constants)[0].not(), 0
		for i, term := range guard.terms {
			switch {
			case !label.IsVariable(term):
			case guard.negated:
				guard.terms[i], variables = anything, variables+1
			default:
				guard.terms[i] = fmt.Sprintf("?some%d-%d", len(guards)+1, i+1)
			}
		}
		if variables > avoided.Variables {
			return fmt.Errorf("%q has a variable twice", item)
		}
		guards, startsThere = append(guards, guard), startsThere || holds
	}
	moves := t.actions
	if startsThere {
		t.allowAnyFirstMove()
	}
	for _, a := range moves {
		a.premise = distinct(slices.Concat(a.premise, guards))
		for _, guard := range guards {
			for _, term := range guard.terms {
				if label.IsVariable(term) && term != anything {
					a.parameters = append(a.parameters, parameter{name: term})
				}
			}
		}
	}
	return nil
}

func (t *task) allowAnyFirstMove() {
	unmoved := literal{predicate: t.add("unmoved", "no move has been made")}
	t.facts = append(t.facts, unmoved)
	for _, a := range t.actions {
		first := a.clone()
		first.name = t.names.claim(a.name+"-first", "")
		first.premise, first.effect = append(first.premise, unmoved), append(first.effect, unmoved.not())
		t.actions = append(t.actions, first)
	}
}

// groundGoal makes an action of each part that has variables, after which there can be no move.
func (t *task) groundGoal() {
	moves := t.actions
	for i, part := range t.goal {
		if len(part.parameters) > 0 {
			part.name, part.comment = t.names.claim("check-goal", ""), "This is no move. It finds objects for the variables of the goal."
			met := literal{predicate: t.add("goal-met", part.name+" has found its objects")}
			part.effect = []literal{met, t.isActing().not()}
			t.actions, t.goal[i] = append(t.actions, part), &action{premise: []literal{met}}
		}
	}
	if len(t.actions) > len(moves) {
		for _, a := range moves {
			a.premise = append(a.premise, t.isActing())
		}
	}
}

// isActing returns a fact that holds until the goal is checked.
func (t *task) isActing() literal {
	if t.acting == nil {
		t.acting = t.add("acting", "moves can be made")
		t.facts = append(t.facts, literal{predicate: t.acting})
	}
	return literal{predicate: t.acting}
}
