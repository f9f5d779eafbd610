// Package tally counts things by their names, in bounded memory, for the reports of what was read.
package tally

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Counts counts things by their names.
type Counts map[string]uint64

// Add counts one. Once there are limit names, a new one counts as "(others)".
func (c *Counts) Add(name string, limit int) {
	if *c == nil {
		*c = Counts{}
	}
	if _, counted := (*c)[name]; !counted && len(*c) >= limit {
		name = "(others)"
	}
	(*c)[name]++
}

// Names lists the most frequent first.
func (c Counts) Names() []string {
	return slices.SortedFunc(maps.Keys(c), func(a, b string) int { return cmp.Or(cmp.Compare(c[b], c[a]), cmp.Compare(a, b)) })
}

// List gives the most frequent with their counts: "Dock 4, Hall 3, and 2 more".
func (c Counts) List(most int) string {
	var entries []string
	for _, name := range c.Names()[:min(len(c), most)] {
		entries = append(entries, fmt.Sprintf("%s %d", name, c[name]))
	}
	if len(c) > most {
		entries = append(entries, fmt.Sprintf("and %d more", len(c)-most))
	}
	return strings.Join(entries, ", ")
}
