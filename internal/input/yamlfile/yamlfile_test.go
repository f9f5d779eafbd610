package yamlfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/snn-agent/snn-ros/internal/input/yamlfile"
)

type room struct {
	Name     string
	Width    int
	Miss     float64
	Lit      bool
	Features []string
}

func readRoom(text string) (room, error) {
	doc, err := yamlfile.Parse("f.yaml", []byte(text))
	if err != nil {
		return room{}, err
	}
	m := doc.Root().Mapping("name", "width", "miss", "lit", "features")
	r := room{
		Name:  m.Require("name").Text(),
		Width: m.Get("width").Int(),
		Miss:  m.Get("miss").Float(),
		Lit:   m.Get("lit").Bool(),
	}
	for _, feature := range m.Get("features").List() {
		r.Features = append(r.Features, feature.Text())
	}
	return r, doc.Err()
}

const sample = `# A room, #1 of two.
name: &name Küche 台所 #kitchen
miss:	0.25
lit: true
features: #what is there
  [N, on, 010, null, "a, #12", '#13', # the last
   *name]
`

func TestEveryEncodingReadsAlike(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, err := unicode.UTF16(order, mark).NewEncoder().String(sample)
		require.NoError(t, err)
		return text
	}
	want := room{"Küche 台所", 0, 0.25, true, []string{"N", "on", "010", "null", "a, #12", "#13", "Küche 台所"}}
	for name, text := range map[string]string{
		"plain":          sample,
		"mark":           "\ufeff" + sample,
		"CRLF":           strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(sample, "\n", "\r"),
		"UTF-16LE":       utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":       utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 no mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"dashes":         "---\n" + sample + "---\n",
	} {
		got, err := readRoom(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func aliasBomb() string {
	var text strings.Builder
	text.WriteString("a0: &a0 [x, x]\n")
	for i := 1; i < 25; i++ {
		fmt.Fprintf(&text, "a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	return text.String()
}

var faults = []struct{ text, want string }{
	{"", "f.yaml: the file is empty"},
	{"# nothing\n", "f.yaml: the file is empty"},
	{"- a", "f.yaml:1: the file must be a mapping (key: value), not a list"},
	{"width: 3", `f.yaml:1: the file lacks the key "name"`},
	{"name: a\nwidht: 3", `f.yaml:2: unknown key "widht" in the file; did you mean "width"?`},
	{"name: a\nwidth: 3.5", `f.yaml:2: "width" must be a whole number, not "3.5"`},
	{"name: a\nwidth: 99999999999999999999", `f.yaml:2: "width" is too large`},
	{"name: a\nmiss: NaN", `f.yaml:2: "miss" must be a number, not "NaN"`},
	{"name: a\nlit: N", `f.yaml:2: "lit" must be true or false, not "N"`},
	{"name:\nlit: true", `f.yaml:1: "name" has no value`},
	{"name: a\nfeatures: OK", `f.yaml:2: "features" must be a list, not "OK"`},
	{"name: a\nfeatures:\n- a: b", `f.yaml:3: an item of "features" must be a single value, not a mapping`},
	{"name: a\nlit: true\nname: b", `f.yaml:3: the key "name" is given twice, first on line 1`},
	{"name: a\n---\nname: b", "f.yaml:2: a second YAML document"},
	{"name: a\nfeatures:\n\t- b", "f.yaml:3: this line is indented with a tab"},
	{"features:\n  - a\n\t- b", "f.yaml:3: this line is indented with a tab"},
	{"name:\u00a0a\nlit: true", "f.yaml:1: this line has U+00A0"},
	{"```yaml\nname: a\n```", "f.yaml:1: ``` is Markdown"},
	{"lit: true\nname: K\xfcche", "f.yaml:2: byte 0xFC is not UTF-8"},
	{"\xff\xfe\x00\x00n\x00\x00\x00", "UTF-32"},
	{"\xff\xfen\x00a", "damaged UTF-16"},
	{"name: a\n\x1a", "f.yaml:2: the control character U+001A"},
	{"name: “a”", "f.yaml:1: “a” has typographic quotes"},
	{"name: !OK", "f.yaml:1: the tag !OK is not supported"},
	{"name: *OK", "quote a value that starts with *"},
	{"name: a\n<<: {lit: true}", "f.yaml:2: the merge key"},
	{"[a]: b", "f.yaml:1: a key must be plain text"},
	{"name: a\nlit: b: c", "f.yaml:2: not valid YAML: mapping values are not allowed"},
	{"lit: true\nname: #12\nwidth: 3", `f.yaml:2: YAML takes #12 for a comment; write "#12" in quotes`},
	{"name: #12", "f.yaml:1: YAML takes #12"},
	{"features:\n  - OK\n  - #12\n  - KO", "f.yaml:3: YAML takes #12"},
	{"name: a\nfeatures: [OK, #12]\nlit: true", "f.yaml:2: YAML takes #12"},
	{"name: a\nfeatures: [#12]", "f.yaml:2: YAML takes #12"},
	{"name: a\nfeatures: [OK, #12,\n  KO]", "f.yaml:2: YAML takes #12"},
	{"name: a\nfeatures: {at: #12, b: c}", "f.yaml:2: YAML takes #12"},
	{"name: a\nfeatures: [wait, stack(?,?)]", `f.yaml:2: YAML takes no ? between [ ] or { } unless it is quoted; write "stack(?,?)"`},
	{"name: a\nfeatures: [lies(cup, ?p)]", `write "lies(cup, ?p)"`},
	{"name: &a [*a]", "nested more than 64 deep"},
	{"name: " + strings.Repeat("[", 99) + strings.Repeat("]", 99), "nested more than 64 deep"},
}

func TestFaultsAreNamed(t *testing.T) {
	for _, fault := range append(faults, []struct{ text, want string }{
		{aliasBomb(), "more than 500000 values"},
		{strings.Repeat(" ", yamlfile.MaxSize+1), "larger than the limit of 1 MiB"},
	}...) {
		if _, err := readRoom(fault.text); err == nil || !strings.Contains(err.Error(), fault.want) {
			t.Errorf("%.60q: got %v, want %s", fault.text, err, fault.want)
		}
	}
}

func TestACommaWithinRoundBracketsPartsNoItems(t *testing.T) {
	got, err := readRoom(`{name: a, features: [on(a, b), at(1,2,3), "f(", "g)", h(, "x", i)]}`)
	require.NoError(t, err)
	require.Equal(t, []string{"on(a,b)", "at(1,2,3)", "f(", "g)", "h(", "x", "i)"}, got.Features)
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	for _, fault := range faults {
		f.Add(fault.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := readRoom(text); err != nil && !strings.HasPrefix(err.Error(), "f.yaml:") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func TestTheDirectiveOfEitherVersionIsTaken(t *testing.T) {
	for _, version := range []string{"1.1", "1.2"} {
		doc, err := yamlfile.Parse("f.yaml", []byte("%YAML "+version+"\n---\nword\n"))
		if err != nil || doc.Root().Text() != "word" {
			t.Errorf("%s: %v", version, err)
		}
	}
}
