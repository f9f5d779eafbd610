package table

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/snnagent"
)

const gates = `before,activity,after,failed
"Fermé,Yard",lift,"Up,Yard",false
Jammed,lift,,true
`

const gatesRead = `["Fermé" "Yard"] lift ["Up" "Yard"] false; ["Jammed"] lift [] true; `

func source(text string) Source { return Source{Name: "t.csv", Reader: strings.NewReader(text)} }

func rowsOf(t *testing.T, s Source) (rows string, err error) {
	_, err = s.each(t.Context(), func(r row) error {
		rows += fmt.Sprintf("%q %s %q %v; ", r.Before, r.Activity, r.After, r.Failed)
		return nil
	})
	return rows, err
}

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return data
}

func TestATableIsTheSameHoweverItWasSaved(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(gates) }
	tabs := "before\tactivity\tafter\tfailed\r\nFermé, Yard\tlift\tUp, Yard\t0\r\nJammed\tlift\t\t1\r\n"
	for form, text := range map[string]string{
		"plain":                gates,
		"from Excel":           "\ufeffsep=,\r\n" + with("\n", "\r\n", "false", "FALSE", "true", "TRUE"),
		"from an old Mac":      with("\n", "\r"),
		"with accents apart":   with("é", "e\u0301"),
		"from a German Excel":  "Before;Activity;After;Failed;\nFermé,Yard;lift;Up,Yard;FALSCH;\n;;;;\nJammed;lift;;WAHR;",
		"with tabs":            tabs,
		"UTF-16":               encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"UTF-16 with no mark":  encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), gates),
		"big-endian UTF-16":    encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), gates),
		"UTF-32":               encoded(t, utf32.UTF32(utf32.BigEndian, utf32.UseBOM), gates),
		"with a title":         "The 5\" gates, before and after\n\n,,,\n" + gates,
		"spaced":               with(`",`, `", `, "lift,", " lift , ", "after,", " after , ", "false", "", "true", "yes"),
		"reordered, and more":  "Failed,note,after,activity,before\nno,\"two\nlines \xe9\",\"Up,Yard\",lift,\"Fermé,Yard\"\ny,,,lift,Jammed\n",
		"without a last cell":  with(",false", ""),
		"two files joined":     with("Jammed", "\ufeffbefore,activity,after,failed\nJammed"),
		"from pandas":          ",before,activity,after,failed\n0,\"['Fermé', 'Yard']\",lift,\"['Up', 'Yard']\",0.0\n1,['Jammed'],lift,[],1.0\n",
		"as Python's tuples":   with("Fermé,Yard", "('Fermé', 'Yard')", "Jammed,lift,", "\"('Jammed',)\",lift,()"),
		"as Python's sets":     with("Fermé,Yard", "frozenset({'Fermé', 'Yard'})", "Jammed,lift,", "{'Jammed'},lift,set()"),
		"from PostgreSQL":      with("Fermé,Yard", "{Fermé,Yard}", "Jammed,lift,,true", "{Jammed},lift,{},t"),
		"in brackets":          with("Fermé,Yard", "[Fermé, Yard]", "Jammed", "[Jammed]"),
		"JSON Lines":           `{"before":["Fermé","Yard"],"activity":"lift","after":["Up","Yard"]}` + "\n\n" + `{"before":["Jammed"],"activity":"lift","failed":true}`,
		"JSON Lines, as typed": "\ufeff" + `{"Before":"Fermé, Yard","activity":"lift","after":[" Up","Yard"],"failed":null,"reward":{}}` + "\r\n" + `{"before":["Jammed"],"activity":"lift","after":null,"failed":1}`,
	} {
		if rows, err := rowsOf(t, source(text)); rows != gatesRead || err != nil {
			t.Errorf("%s: read %s, then %v", form, rows, err)
		}
	}
	legacy := source(encoded(t, charmap.Windows1252, gates))
	legacy.Encoding = "Windows-1252"
	if rows, err := rowsOf(t, legacy); rows != gatesRead || err != nil {
		t.Errorf("Windows-1252: read %s, then %v", rows, err)
	}
}

func TestLabelsStayAsTheyAreWritten(t *testing.T) {
	for text, want := range map[string]string{
		"before,activity,after\n" + `"shelf\, top, #12",010,"[a], [b]"`:   `["shelf, top" "#12"] 010 ["[a]" "[b]"] false; `,
		"before;activity;after\n" + `['shelf, top', '#12'];go, now;row=2`: `["shelf, top" "#12"] go, now ["row=2"] false; `,
		"before;activity;after\n(on a b);go;(on a c), (clear b)":          `["(on a b)"] go ["(on a c)" "(clear b)"] false; `,
		`{"before":["shelf, top",1.50],"activity":3,"after":[]}`:          `["shelf, top" "1.50"] 3 [] false; `,
	} {
		if rows, err := rowsOf(t, source(text)); rows != want || err != nil {
			t.Errorf("%s: read %s, then %v", text, rows, err)
		}
	}
}

func TestABadTableGetsItsLineAndCause(t *testing.T) {
	const object = `{"before":[],"activity":"a","after":[]}` + "\n"
	for _, c := range []struct{ text, want string }{
		{" \n", "t.csv: the file is empty"},
		{"PK\x03\x04", "t.csv: it is a zip file, but no sound .xlsx workbook"},
		{"before,activity,after\n,,\n", "t.csv: the table has no rows"},
		{"A,lift,B\n", "t.csv:1: there is no header"},
		{strings.Repeat("title\n", 101) + gates, "in the first 100 lines"},
		{"Gates\nbefore;deed;after\n", `t.csv:2: the table has no column activity or action; it has "before, deed, after". Name another with --column action=NAME`},
		{"before,activity,after,Before\n", "t.csv:1: the header has the column before twice"},
		{"Gates\n" + gates + "\nA,B,lift,C,D,false\n", `t.csv:6: the row has text beyond the header's 4 columns; a cell with ',' in it needs quotes`},
		{"before,activity,after,\nA,B,lift,C\n", "t.csv:2: the row has text beyond the header's 3 columns"},
		{gates + "A,lift\n", "t.csv:4: the row has no after"},
		{gates + "['A' 'B'C'],lift,B\n", "is not a list or a dictionary as Python, numpy or JSON writes one"},
		{gates + "A,,B\n", "t.csv:4: activity: it is empty"},
		{gates + "A,lift,B,maybe\n", `t.csv:4: failed: "maybe" is neither true nor false`},
		{gates + "\"A,,B\",lift,B\n", "t.csv:4: before: a label is empty"},
		{gates + "A,lift,\x1b[31mB\n", `t.csv:4: after: the label "\x1b[31mB" has a control character`},
		{gates + "Ferm\xe9,lift,B\n", `t.csv:4: before: "Ferm\xe9" is not valid text; save the file as UTF-8, or name its encoding`},
		{gates + "\"A,lift,B\n" + gates, `t.csv:4: a quote (") is not closed`},
		{gates + "\"" + strings.Repeat("A,lift,B\n", maxRowSize/8), "t.csv:4: the row is longer than the limit of 16 MiB"},
		{object + strings.Repeat(" ", 2*maxRowSize), "t.csv:2: the row is longer than the limit of 16 MiB"},
		{object + "[" + object + "]", "t.csv:2: this is a JSON array"},
		{object + "\n" + object[:20], "t.csv:3: the line is not one JSON object"},
		{object + `{"before":[],"action":"a","after":[]}`, "t.csv:2: the row has no activity"},
		{object + `{"before":[],"activity":"a"}`, "t.csv:2: the row has no after"},
		{object + `{"before":[],"Before":[],"activity":"a","after":[]}`, `t.csv:2: the row has before twice`},
	} {
		if _, err := rowsOf(t, source(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func newMemory(t testing.TB, activities ...string) *snnagent.Memory {
	t.Helper()
	config := snnagent.DefaultConfig()
	config.Plasticity, config.Activities = snnagent.Evidence, nil
	for _, name := range activities {
		config.Activities = append(config.Activities, snnagent.Activity{Name: name})
	}
	memory, err := snnagent.NewMemory(config, 1)
	if err != nil {
		t.Fatal(err)
	}
	return memory
}

func TestEachRowIsPredictedBeforeItIsLearned(t *testing.T) {
	const text = "before,activity,after,episode\nA,go,B,1\nA,go,B,\nA,go,B,2\nA,go,B,2\n"
	memory := newMemory(t, "go")
	report, err := source(text).Teach(t.Context(), memory, true)
	if err != nil || report.Learned != 4 || report.Episodes != 2 || report.Overall.ExactShare() != 75 || report.Warnings != nil {
		t.Fatalf("got %v, %v", report, err)
	}
	report, err = source(text).Teach(t.Context(), memory, false)
	if err != nil || report.Learned != 0 || memory.Steps() != 4 || report.Overall.ExactShare() != 100 {
		t.Errorf("without learning got %v, %v, and %d steps", report, err, memory.Steps())
	}
}

func TestLikelySlipsAreNamed(t *testing.T) {
	const text = "Gates\nbefore,activity,after,faild,Success\nUp,go,up,,\nUp,Go.,,yes,\n" +
		"Up;Yard,go,Up|Yard\nUp,go,\"at(1,2\"\nUp,go,#N/A\nNaN,go,Up\n"
	report, err := source(text).Teach(t.Context(), newMemory(t, "go", "Go."), true)
	require.NoError(t, err)
	said := fmt.Sprint(errors.Join(report.Warnings...), report)
	for _, want := range []string{
		"t.csv:4: an empty before or after", `"faild" is not used; did you mean "failed"?`, `"go" and "Go." are two activities`,
		`"Up" and "up" are two labels`, "header is on line 2", `not used: "faild", "Success"`, `"Success" is not used; a move counts`,
		`t.csv:5: "Up;Yard" is one label, since only commas separate labels (rows: 1)`, `t.csv:6: the label "at(1" has an unpaired bracket`,
		`t.csv:7: "#N/A" is read as a name, but looks like a missing value; a situation with no features is an empty cell (rows: 2)`,
	} {
		if !strings.Contains(said, want) {
			t.Errorf("%s\nlacks %s", said, want)
		}
	}
}

func TestActivitiesAreListedAsTheyAppearUpToTheLimit(t *testing.T) {
	text := "before,activity,after\nA,wait,A\nA,go,B\nB,wait,B\n"
	if names, err := source(text).Activities(t.Context()); fmt.Sprint(names) != "[wait go]" || err != nil {
		t.Errorf("got %q, %v", names, err)
	}
	for i := range maxActivities {
		text += fmt.Sprintf("A,%d,A\n", i)
	}
	if _, err := source(text).Activities(t.Context()); err == nil || !strings.Contains(err.Error(), "t.csv:259: the table has more than 256") {
		t.Errorf("got %v", err)
	}
}

// generated is a table of any length that is never held whole. It notes the most memory in use.
type generated struct {
	rows, written int
	format        string
	peak          uint64
}

func (g *generated) Read(buffer []byte) (int, error) {
	if g.written == g.rows {
		return 0, io.EOF
	}
	g.written++
	if g.written%(g.rows/4) == 0 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		g.peak = max(g.peak, stats.HeapAlloc)
	}
	return copy(buffer, fmt.Sprintf(g.format, g.written%7, g.written)), nil
}

func TestMemoryDoesNotGrowWithTheTable(t *testing.T) {
	for header, format := range map[string]string{
		"before,activity,after,episode\n": "at %[1]d,go,at %[1]d,%d\n",
		"":                                `{"before":["at %[1]d"],"activity":"go","after":["at %[1]d"],"episode":%d,"key %[2]d":0}` + "\n",
	} {
		peak := func(rows int) uint64 {
			content := &generated{rows: rows, format: format}
			report, err := Source{Reader: io.MultiReader(strings.NewReader(header), content)}.Teach(t.Context(), newMemory(t, "go"), true)
			if err != nil || report.Rows != rows {
				t.Fatalf("got %v, %v", report, err)
			}
			return content.peak
		}
		// Eight bytes kept for each row would show.
		if short, long := peak(2000), peak(20000); long > short+8*18000 {
			t.Errorf("%d bytes were in use for the short table, and %d for the long one", short, long)
		}
	}
}

func FuzzTable(f *testing.F) {
	f.Add(gates)
	f.Add("Title\r\nBefore;Activity;After;episode\r\n['a', 'b'];go;[c];1")
	f.Add("\xff\xfeb\x00")
	f.Add(`{"before":["a"],"activity":1,"after":"b, c","failed":false,"episode":2}`)
	f.Add("obs,x,action,next_obs,next_x,p\n\"{'a': array([1., nan], dtype=f), 'b': ('c', np.True_)}\",1,go,[[1 2]],2,1/2")
	f.Add("ep,t,x,action,done\n1,0,a,go,0\n1,1,b,,1")
	f.Fuzz(func(t *testing.T, text string) {
		s := source(text)
		s.Steps = strings.HasPrefix(text, "ep")
		_, err := s.each(t.Context(), func(r row) error {
			if r.verbatim {
				return nil // the memory checks these
			}
			for _, name := range append(append(r.Before, r.After...), r.Activity) {
				if err := label.Check(name); err != nil || r.line < 1 {
					t.Errorf("line %d was taken: %v", r.line, err)
				}
			}
			return nil
		})
		if err != nil && !strings.HasPrefix(err.Error(), "t.csv") {
			t.Errorf("the error names no file: %v", err)
		}
	})
}

func TestACommaWithinAnAtomPartsNeitherLabelsNorCells(t *testing.T) {
	var got []string
	_, err := source("before,activity,after\n\"on(a,b), clear(a)\",\"move(a,c)\",\"['on(a,c)']\"\non(a,c),move(a,b),on(a,b)\n").each(t.Context(), func(r row) error {
		got = append(got, fmt.Sprintf("%q", []any{r.Before, r.Activity, r.After}))
		return nil
	})
	want := `[["on(a,b)" "clear(a)"] "move(a,c)" ["on(a,c)"]] [["on(a,c)"] "move(a,b)" ["on(a,b)"]]`
	if err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %s, %v", got, err)
	}
}
