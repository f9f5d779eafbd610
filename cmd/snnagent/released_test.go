package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// The list was made from the first release. Package test/release checks the rest of that promise.
func TestCommandsAndFlagsStay(t *testing.T) {
	parser, err := kong.New(&commandLine{}, kong.Vars{"version": ""})
	if err != nil {
		t.Fatal(err)
	}
	facts := commandFacts("snnagent", parser.Model.Node)
	stored, err := os.ReadFile("testdata/released/flags.txt")
	if err != nil {
		t.Fatal(err)
	}
	for fact := range strings.SplitSeq(strings.TrimSpace(string(stored)), "\n") {
		if !slices.Contains(facts, fact) {
			t.Errorf("no longer true: %s", fact)
		}
	}
}

// commandFacts lists what a script can count on, for a command and those under it.
func commandFacts(path string, command *kong.Node) (facts []string) {
	var required []string
	add := func(name string, value *kong.Value) {
		subject := path + " " + name
		facts = append(facts, fmt.Sprintf("%s is by default %q", subject, value.Default))
		if !value.IsBool() {
			facts = append(facts, subject+" takes a value")
		}
		if value.IsCumulative() {
			facts = append(facts, subject+" may be repeated")
		}
		for choice := range value.EnumMap() {
			if choice != "" {
				facts = append(facts, subject+" may be "+choice)
			}
		}
		if value.Required {
			required = append(required, name)
		}
	}
	for _, flag := range command.Flags {
		add("--"+flag.Name, flag.Value)
		if flag.Short != 0 {
			facts = append(facts, fmt.Sprintf("%s -%c is --%s", path, flag.Short, flag.Name))
		}
	}
	for i, argument := range command.Positional {
		add(fmt.Sprint("argument ", i+1), argument)
	}
	facts = append(facts, fmt.Sprintf("%s requires only %q", path, required))
	for _, child := range command.Children {
		facts = append(facts, commandFacts(path+" "+child.Name, child)...)
	}
	return facts
}
