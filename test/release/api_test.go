package release

import (
	"bytes"
	"go/token"
	"go/types"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// releasedPackages reads the export data of the release's public packages.
func releasedPackages(t *testing.T) (released []*types.Package) {
	for _, folder := range []string{".", "msgs", "snnagent", "snnagent/experiment", "snnagent/gridworld"} {
		importPath := path.Join("github.com/snn-agent/snn-ros", folder)
		data, err := os.ReadFile("testdata/api/" + path.Base(importPath) + ".export")
		require.NoError(t, err)
		pkg, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, importPath)
		require.NoError(t, err)
		released = append(released, pkg)
	}
	return released
}

func currentPackages(t *testing.T, released []*types.Package) map[string]*types.Package {
	var paths []string
	for _, pkg := range released {
		paths = append(paths, pkg.Path())
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, paths...)
	require.NoError(t, err)
	current := map[string]*types.Package{}
	for _, pkg := range loaded {
		if len(pkg.Errors) > 0 {
			t.Fatalf("%s: %v", pkg.PkgPath, pkg.Errors)
		}
		current[pkg.PkgPath] = pkg.Types
	}
	return current
}

func TestTheGoAPIOnlyGrows(t *testing.T) {
	released := releasedPackages(t)
	current := currentPackages(t, released)
	for _, old := range released {
		now := current[old.Path()]
		for _, change := range apidiff.Changes(old, now).Changes {
			if !change.Compatible {
				t.Errorf("%s: %s", old.Path(), change.Message)
			}
		}
		for _, name := range old.Scope().Names() {
			if isAliasOfInternal(old.Scope().Lookup(name)) && now.Scope().Lookup(name) != nil {
				checkMembers(t, old.Scope().Lookup(name), now.Scope().Lookup(name))
			}
		}
	}
}

// isAliasOfInternal finds the likes of PaperParams. Of a type in another
// package apidiff compares only the name, but users have all of its members.
func isAliasOfInternal(object types.Object) bool {
	alias, isAlias := object.Type().(*types.Alias)
	if !isAlias || !object.Exported() {
		return false
	}
	target, isNamed := types.Unalias(alias).(*types.Named)
	return isNamed && strings.Contains(target.Obj().Pkg().Path(), "/internal/")
}

func checkMembers(t *testing.T, old, now types.Object) {
	have := members(now.Type())
	for name, want := range members(old.Type()) {
		if have[name] != want {
			t.Errorf("%s.%s was %s, and is now %q", old.Name(), name, want, have[name])
		}
	}
}

// members returns the type of each exported field and method.
func members(of types.Type) map[string]string {
	found := map[string]string{}
	add := func(member types.Object) {
		if member.Exported() {
			found[member.Name()] = member.Type().String()
		}
	}
	if fields, isStruct := of.Underlying().(*types.Struct); isStruct {
		for field := range fields.Fields() {
			add(field)
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(of)).Methods() {
		add(method.Obj())
	}
	return found
}
