package nodes_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/parameters.md")

// The page's tables come from what the nodes say of themselves.
func TestTheParametersPageIsCurrent(t *testing.T) {
	const page = "../docs/parameters.md"
	have, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	want, _, _ := strings.Cut(string(have), "\n## ")
	given := map[string]map[string]string{
		"recorder":  {"directory": filepath.Join(t.TempDir(), "bag")},
		"dashboard": {"address": "127.0.0.1:0"},
	}
	for _, definition := range nodes.All() {
		g := nodetest.New(t)
		var rosArgs []string
		for name, value := range given[definition.Name] {
			rosArgs = append(rosArgs, "-p", name+":="+value)
		}
		g.Start(definition, rosArgs...)
		want += fmt.Sprintf("\n## %s\n\n| Parameter | Default | Range | Meaning |\n|---|---|---|---|\n", definition.Name)
		want += parameterRows(g, definition.Name, given[definition.Name])
	}
	if *update {
		err = os.WriteFile(page, []byte(want), 0o666)
	} else if diff := cmp.Diff(string(have), want); diff != "" {
		err = fmt.Errorf("run go test ./nodes -update:\n%s", diff)
	}
	if err != nil {
		t.Error(err)
	}
}

func parameterRows(g *nodetest.Graph, node string, given map[string]string) string {
	var listed rosmsgs.ListParametersResponse
	g.Call(node+"/list_parameters", &rosmsgs.ListParametersRequest{}, &listed)
	names := slices.DeleteFunc(listed.Result.Names, func(name string) bool { return name == "use_sim_time" })
	slices.SortStableFunc(names, func(a, b string) int { return strings.Count(a, ".") - strings.Count(b, ".") })
	var described rosmsgs.DescribeParametersResponse
	var values rosmsgs.GetParametersResponse
	g.Call(node+"/describe_parameters", &rosmsgs.DescribeParametersRequest{Names: names}, &described)
	g.Call(node+"/get_parameters", &rosmsgs.GetParametersRequest{Names: names}, &values)

	var rows strings.Builder
	for i, d := range described.Descriptors {
		name, fallback := "`"+d.Name+"`", "`"+formatValue(values.Values[i])+"`"
		if !d.ReadOnly {
			name += " ✎"
		}
		if _, isGiven := given[d.Name]; isGiven {
			fallback = "see its page"
		}
		fmt.Fprintf(&rows, "| %s | %s | %s | %s |\n", name, fallback, formatRange(d), strings.ReplaceAll(d.Description, "*", `\*`))
	}
	return rows.String()
}

func formatValue(v rosmsgs.ParameterValue) string {
	switch v.Type {
	case rosmsgs.ParameterTypeParameterBool:
		return fmt.Sprint(v.BoolValue)
	case rosmsgs.ParameterTypeParameterInteger:
		return fmt.Sprint(v.IntegerValue)
	case rosmsgs.ParameterTypeParameterDouble:
		if v.DoubleValue == math.Trunc(v.DoubleValue) {
			return fmt.Sprintf("%.1f", v.DoubleValue)
		}
		return setting.Format(v.DoubleValue)
	case rosmsgs.ParameterTypeParameterStringArray:
		return strings.ReplaceAll(fmt.Sprintf("%q", v.StringArrayValue), `" "`, `", "`)
	}
	return fmt.Sprintf("%q", v.StringValue)
}

func formatRange(d rosmsgs.ParameterDescriptor) string {
	const unbounded = 1 << 53
	var from, to float64
	switch {
	case len(d.IntegerRange) > 0:
		from, to = float64(d.IntegerRange[0].FromValue), float64(d.IntegerRange[0].ToValue)
	case len(d.FloatingPointRange) > 0:
		from, to = d.FloatingPointRange[0].FromValue, d.FloatingPointRange[0].ToValue
	default:
		return d.AdditionalConstraints
	}
	if to >= unbounded {
		return "from " + setting.Format(from)
	}
	return setting.Format(from) + " to " + setting.Format(to)
}
