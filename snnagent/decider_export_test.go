package snnagent

// StarveSearches makes any further search fail, and leaves the standing plan.
func StarveSearches(d *Decider) { d.policy.SearchLimit = 1 }
