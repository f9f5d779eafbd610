package rosidl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"
)

const everyForm = `# About the
# message.

# The first.
uint8 FIRST = 1
string GREETING="a = b"
char letter 65  # trailing

# Stray.

string<=5[<=3] words ["a=b", "c"]
float64[36]	matrix
Sibling[] siblings
other/Thing thing
`

func TestParseMessage(t *testing.T) {
	want := &Message{
		Name: "pkg/msg/All", Comment: "About the\nmessage.",
		Constants: []Constant{
			{Name: "FIRST", Comment: "The first.", Kind: Uint8, Value: "1"},
			{Name: "GREETING", Kind: String, Value: `"a = b"`},
		},
		Fields: []Field{
			{Name: "letter", Comment: "trailing", Default: "65", Kind: Uint8},
			{Name: "words", Default: `["a=b", "c"]`, Kind: String, Shape: Sequence, Length: 3, StringBound: 5},
			{Name: "matrix", Kind: Float64, Shape: Array, Length: 36},
			{Name: "siblings", Shape: Sequence, TypeName: "pkg/msg/Sibling"},
			{Name: "thing", TypeName: "other/msg/Thing"},
		},
	}
	for _, text := range []string{everyForm, "\ufeff" + strings.ReplaceAll(everyForm, "\n", "\r\n")} {
		got, err := ParseMessage("pkg/All", text)
		require.NoError(t, err)
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(Message{}, "Text")); diff != "" {
			t.Error(diff)
		}
	}
}

func TestAnOptionalFieldIsReadAsAnyOther(t *testing.T) {
	want, err := ParseMessage("pkg/A", "# The first.\nint8 a 3\n# The second.\nB[] b\nstring c @optional")
	require.NoError(t, err)
	got, err := ParseMessage("pkg/A", "# The first.\n@optional int8 a 3\n# The second.\n@optional\nB[] b\nstring c @optional")
	require.NoError(t, err)
	if diff := cmp.Diff(want.Fields, got.Fields); diff != "" {
		t.Error(diff)
	}
}

func nested(name, text string) string { return "\n" + separator + "\nMSG: " + name + "\n" + text }

func TestSchemaListsEachTypeOnce(t *testing.T) {
	want := "B one\nb/C two" + nested("a/B", "b/C c") + nested("b/C", "bool flag\n")
	message, err := Definitions{"a/msg/A": "B one\nb/C two", "a/msg/B": "b/C c", "b/msg/C": "bool flag\n"}.Resolve("a/A")
	require.NoError(t, err)
	if diff := cmp.Diff(want, message.Schema()); diff != "" {
		t.Error(diff)
	}
}

func TestSchemaMayNameTypesEitherWay(t *testing.T) {
	for _, name := range []string{"a/B", "a/msg/B"} {
		message, err := ParseSchema("a/A", "B b"+nested(name, "bool flag"))
		if err != nil || message.Fields[0].Type.Fields[0].Name != "flag" {
			t.Errorf("%s: got %+v, %v", name, message, err)
		}
	}
}

func TestBadSchemas(t *testing.T) {
	// Listed from the innermost out, each type is resolved before it is met deeper down.
	var fields, chain string
	for i := range maxNesting + 1 {
		fields += fmt.Sprintf("T%d f%d\n", i+1, i)
		chain += nested(fmt.Sprintf("a/T%d", i+1), fmt.Sprintf("T%d next", i))
	}
	for schema, want := range map[string]string{
		"bool a\nbool":                      "a/msg/A, line 2: expected a type and a name",
		"bool a\nint8 a":                    "a is declared twice",
		"flaot32 a":                         `"flaot32" is no built-in type`,
		"bool[ a":                           "is not a type",
		"bool[0] a":                         "a size must be",
		"bool[99999999999] a":               "a size must be",
		"int8<=3 a":                         "only a string",
		"int8[] A=1":                        "cannot be of type",
		"int8 A=":                           "has no value",
		"B b":                               "no definition of a/msg/B, which a/msg/A uses",
		"B b" + nested("a/B", "A[] a"):      "contains itself",
		"bool a\n" + separator + "\nIDL: x": `expected "MSG: package/Type"`,
		fields + chain + nested("a/T0", ""): "nested more than",
	} {
		if _, err := ParseSchema("a/A", schema); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want an error with %q", schema, err, want)
		}
	}
}

func FuzzParseSchema(f *testing.F) {
	f.Add(everyForm + nested("pkg/Sibling", "other/Thing thing") + nested("other/msg/Thing", ""))
	f.Add("bool question\n---\nbool answer")
	f.Add(separator + "\nACTION: pkg/action/All\n@optional bool goal\n---\n---\n")
	f.Fuzz(func(t *testing.T, text string) {
		if parts, err := ParseInterface("pkg/srv/All", text); err == nil && len(parts[0].Text)+len(parts[1].Text) >= len(text) {
			t.Errorf("the halves %q and %q are more than the whole", parts[0].Text, parts[1].Text)
		}
		message, err := ParseSchema("pkg/All", text)
		if err != nil {
			return
		}
		again, err := ParseSchema("pkg/All", message.Schema())
		require.NoError(t, err)
		if diff := cmp.Diff(message.Fields, again.Fields, cmpopts.IgnoreFields(Field{}, "Type")); diff != "" {
			t.Error(diff)
		}
	})
}
