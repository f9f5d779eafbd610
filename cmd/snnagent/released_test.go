package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/require"
)

var record = flag.String("record", "", "store today's commands and flags under this name, for a new release")

// The lists were made from the releases. Package test/release checks the rest of that promise.
func TestCommandsAndFlagsStay(t *testing.T) {
	parser, err := kong.New(&commandLine{}, kong.Vars{"version": ""})
	if err != nil {
		t.Fatal(err)
	}
	facts := commandFacts("snnagent", parser.Model.Node)
	if *record != "" {
		slices.Sort(facts)
		require.NoError(t, os.WriteFile("testdata/released/"+*record+".txt", []byte(strings.Join(facts, "\n")+"\n"), 0o666))
	}
	lists, err := filepath.Glob("testdata/released/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, lists)
	for _, list := range lists {
		stored, err := os.ReadFile(list)
		require.NoError(t, err)
		for fact := range strings.SplitSeq(strings.TrimSpace(string(stored)), "\n") {
			if !slices.Contains(facts, fact) {
				t.Errorf("%s: no longer true: %s", list, fact)
			}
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
