package protocol

import (
	"fmt"
	"slices"

	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/msgs"
	"github.com/snn-agent/snn-ros/snnagent"
)

// MaxSearch is the most situations that one call may ask for.
const MaxSearch = 16384

// HasFullMemoryNode tells a memory node with all the services from one that has only
// those of the first release. Ask once a situation has come: the node advertises
// MemoryInfo before that topic, so the answer does not depend on how far discovery has got.
func HasFullMemoryNode(n *node.Node) bool { return len(n.Publishers(MemoryInfo)) > 0 }

// CheckLimit refuses a search that could hold the memory up.
func CheckLimit(limit uint32) error {
	if limit > MaxSearch {
		return fmt.Errorf("the limit %d is above %d", limit, MaxSearch)
	}
	return nil
}

// ImagineRequest copies a query.
func ImagineRequest(q snnagent.Query) *msgs.ImagineRequest {
	m := &msgs.ImagineRequest{Reading: slices.Clone(q.Reading), Goal: slices.Clone(q.Goal), Avoid: slices.Clone(q.Avoid), Limit: uint32(q.Limit)}
	var expected Packer
	for _, e := range q.Expected {
		expected.Add(e.Features)
		m.ExpectedVariants, m.ExpectedChances = append(m.ExpectedVariants, uint32(e.Variant)), append(m.ExpectedChances, e.Chance)
	}
	m.Expected = expected.FeatureSets
	return m
}

// Query is the inverse of [ImagineRequest].
func Query(m *msgs.ImagineRequest) (snnagent.Query, error) {
	expected, err := Unpack(&m.Expected)
	if err == nil && !allEqual(len(expected), len(m.ExpectedVariants), len(m.ExpectedChances)) {
		err = errLengths
	}
	if err != nil {
		return snnagent.Query{}, fmt.Errorf("what is expected: %w", err)
	}
	q := snnagent.Query{Reading: m.Reading, Goal: m.Goal, Avoid: m.Avoid, Limit: int(m.Limit)}
	for i, features := range expected {
		q.Expected = append(q.Expected, snnagent.Imagined{Features: features, Variant: int(m.ExpectedVariants[i]), Chance: m.ExpectedChances[i]})
	}
	if len(expected) > MaxSearch {
		return q, fmt.Errorf("%d situations are expected; the limit is %d", len(expected), MaxSearch)
	}
	return q, CheckLimit(m.Limit)
}

// ImagineResponse copies what a memory has imagined.
func ImagineResponse(outlook []snnagent.Imagined) *msgs.ImagineResponse {
	moves := 0
	for i := range outlook {
		moves += len(outlook[i].Moves)
	}
	m := &msgs.ImagineResponse{
		Success: true, FailureChances: make([]float64, 0, moves), Cases: make([]uint16, 0, moves), Tries: make([]uint8, 0, moves),
		IdleSteps: make([]uint32, 0, moves), BranchCounts: make([]uint8, 0, moves),
		BranchTargets: make([]uint16, 0, moves), BranchChances: make([]float64, 0, moves),
	}
	var situations Packer
	for i := range outlook {
		s := &outlook[i]
		situations.Add(s.Features)
		m.Keys, m.Variants, m.Chances = append(m.Keys, s.ID), append(m.Variants, uint32(s.Variant)), append(m.Chances, s.Chance)
		m.MoveCounts = append(m.MoveCounts, uint16(len(s.Moves)))
		for _, move := range s.Moves {
			m.FailureChances, m.Cases = append(m.FailureChances, move.Failure), append(m.Cases, saturated[uint16](move.Cases))
			m.Tries, m.IdleSteps = append(m.Tries, saturated[uint8](move.Tries)), append(m.IdleSteps, saturated[uint32](move.Idle))
			m.BranchCounts = append(m.BranchCounts, uint8(len(move.Branches)))
			for _, b := range move.Branches {
				m.BranchTargets, m.BranchChances = append(m.BranchTargets, uint16(b.To)), append(m.BranchChances, b.Chance)
			}
		}
	}
	m.Situations = situations.FeatureSets
	return m
}

// Outlook is the inverse of [ImagineResponse]. It checks the arrays, and leaves their sense to the decider.
func Outlook(m *msgs.ImagineResponse) ([]snnagent.Imagined, error) {
	situations, err := Unpack(&m.Situations)
	if err != nil {
		return nil, err
	}
	if !allEqual(len(situations), len(m.Keys), len(m.Variants), len(m.Chances), len(m.MoveCounts)) ||
		!allEqual(sum(m.MoveCounts), len(m.FailureChances), len(m.Cases), len(m.Tries), len(m.IdleSteps), len(m.BranchCounts)) ||
		!allEqual(sum(m.BranchCounts), len(m.BranchTargets), len(m.BranchChances)) {
		return nil, errLengths
	}
	branches := make([]snnagent.Branch, len(m.BranchTargets))
	for i := range branches {
		branches[i] = snnagent.Branch{To: int(m.BranchTargets[i]), Chance: m.BranchChances[i]}
	}
	moves := make([]snnagent.Prospect, len(m.Cases))
	for i := range moves {
		moves[i] = snnagent.Prospect{
			Failure: m.FailureChances[i], Branches: take(&branches, int(m.BranchCounts[i])),
			Cases: int(m.Cases[i]), Tries: int(m.Tries[i]), Idle: int(m.IdleSteps[i]),
		}
	}
	outlook := make([]snnagent.Imagined, len(situations))
	for i := range outlook {
		outlook[i] = snnagent.Imagined{
			ID: m.Keys[i], Features: situations[i], Variant: int(m.Variants[i]), Chance: m.Chances[i], Moves: take(&moves, int(m.MoveCounts[i])),
		}
	}
	return outlook, nil
}
