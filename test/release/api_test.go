package release

import (
	"bytes"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const (
	owner  = "github.com/snn-agent/"
	module = owner + "snn-ros"
)

// releases are the folders of testdata, the oldest first.
var releases = []string{"version1", "version2"}

// unreleased lists the importable packages that no release has yet. Each will stay for good.
var unreleased []string

// widened holds the declarations whose type has changed, though every use of them still compiles.
// The releases' programs show that.
var widened = []string{module + "/nodes/semanticmemory.Offline"}

// releasedPackages reads the export data of a release's importable packages.
func releasedPackages(t *testing.T, release string) map[string]*types.Package {
	released, stored := map[string]*types.Package{}, os.DirFS("testdata/"+release+"/api")
	require.NoError(t, fs.WalkDir(stored, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(stored, file)
		require.NoError(t, err)
		path := owner + strings.TrimSuffix(file, ".export")
		released[path], err = gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, path)
		return err
	}))
	require.NotEmpty(t, released)
	return released
}

func load(t *testing.T, mode packages.LoadMode, patterns ...string) []*packages.Package {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | mode}, patterns...)
	require.NoError(t, err)
	require.NotEmpty(t, loaded)
	for _, pkg := range loaded {
		require.Empty(t, pkg.Errors, pkg.PkgPath)
	}
	return loaded
}

// importablePackages lists what another module can import, and finds something in.
func importablePackages(t *testing.T) map[string]*types.Package {
	var paths []string
	for _, pkg := range load(t, 0, "../../...") {
		if pkg.Name != "main" && !isInternal(pkg.PkgPath) {
			paths = append(paths, pkg.PkgPath)
		}
	}
	current := map[string]*types.Package{}
	for _, pkg := range load(t, packages.NeedTypes, paths...) {
		if slices.ContainsFunc(pkg.Types.Scope().Names(), token.IsExported) {
			current[pkg.PkgPath] = pkg.Types
		}
	}
	return current
}

func isInternal(path string) bool {
	return strings.HasPrefix(path, module) && strings.Contains(path+"/", "/internal/")
}

func TestTheGoAPIOnlyGrows(t *testing.T) {
	current := importablePackages(t)
	known := slices.Clone(unreleased)
	for _, release := range releases {
		for path, old := range releasedPackages(t, release) {
			known = append(known, path)
			if current[path] == nil {
				t.Errorf("%s: %s is gone", release, path)
				continue
			}
			for _, change := range breaks(old, current[path]) {
				t.Errorf("%s: %s: %s", release, path, change)
			}
		}
	}
	for path := range current {
		if !slices.Contains(known, path) {
			t.Errorf("%s is public but in no release: make it internal, or list it in unreleased", path)
		}
	}
}

// breaks adds to apidiff, which compares a type of another package only by its name.
// Users have all the members of an internal type that they are handed, wherever it is declared.
func breaks(old, now *types.Package) (found []string) {
	before, after := reachableTypes(old), reachableTypes(now)
	for _, change := range apidiff.Changes(old, now).Changes {
		subject, _, _ := strings.Cut(change.Message, ":")
		moved := before[subject] != nil && after[subject] != nil && isInternal(after[subject].Obj().Pkg().Path())
		if !change.Compatible && !moved && !onlyRefolders(change.Message) && !slices.Contains(widened, old.Path()+"."+subject) {
			found = append(found, change.Message)
		}
	}
	for name, was := range before {
		is := after[name]
		if is == nil || !isInternal(is.Obj().Pkg().Path()) && !isInternal(was.Obj().Pkg().Path()) {
			continue // apidiff has judged it
		}
		have := members(is)
		for member, want := range members(was) {
			if have[member] == nil || describeType(have[member]) != describeType(want) {
				found = append(found, name+"."+member+" is no longer a "+describeType(want))
			}
		}
		if types.Comparable(was) && !types.Comparable(is) {
			found = append(found, name+" can no longer be compared")
		}
	}
	return found
}

var internalFolders = regexp.MustCompile(regexp.QuoteMeta(module) + `(/\w+)*/internal/(\w+/)*`)

// onlyRefolders tells whether a change is only of the folder of an internal package, which no program can name.
func onlyRefolders(message string) bool {
	_, change, _ := strings.Cut(internalFolders.ReplaceAllString(message, ""), ": changed from ")
	from, to, found := strings.Cut(change, " to ")
	return found && from == to
}

// reachableTypes returns a package's exported types, and the internal ones that its variables, results and fields have.
func reachableTypes(pkg *types.Package) map[string]*types.Named {
	found := map[string]*types.Named{}
	var receive func(types.Type)
	receive = func(of types.Type) {
		switch of := types.Unalias(of).(type) {
		case *types.Named:
			if from := of.Obj().Pkg(); from != nil && isInternal(from.Path()) {
				found[from.Name()+"."+of.Obj().Name()] = of
			}
		case *types.Signature:
			for result := range of.Results().Variables() {
				receive(result.Type())
			}
		case interface{ Elem() types.Type }:
			receive(of.Elem())
		}
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		_, isType := object.(*types.TypeName)
		switch named, isNamed := types.Unalias(object.Type()).(*types.Named); {
		case !object.Exported():
		case isType && isNamed:
			found[name] = named
			for _, member := range members(named) {
				receive(member)
			}
		default:
			receive(object.Type())
		}
	}
	return found
}

// members returns the type of each exported field and method.
func members(of types.Type) map[string]types.Type {
	found := map[string]types.Type{}
	add := func(member types.Object) {
		if member.Exported() {
			found[member.Name()] = member.Type()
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

// describeType leaves out our packages' paths, since a type may move behind an alias.
func describeType(of types.Type) string {
	return types.TypeString(of, func(pkg *types.Package) string {
		if strings.HasPrefix(pkg.Path(), module) {
			return ""
		}
		return pkg.Path()
	})
}

func TestTheReleasesProgramsCompile(t *testing.T) {
	for _, release := range releases {
		load(t, packages.NeedTypes|packages.NeedSyntax, "./testdata/"+release+"/program")
	}
}
