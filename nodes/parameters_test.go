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
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/nodes"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/parameters.md")

// table is a section of the page. It has the parameters that a node declares
// when it is given some values, but for those in the node's earlier tables.
type table struct {
	heading string
	given   []string
	// only lists the last parts of the names to show. Nil shows all.
	only []string
}

// furtherTables follow that of a node on its defaults.
var furtherTables = map[string][]table{
	"perception": {
		{"perception on a robot", under("sources", "type:=cell"), nil},
		{"Every source with a topic", under("sources", "topic:=in", "type:=sensor_msgs/LaserScan"), []string{"topic", "required", "latched", "timeout", "readings"}},
		{"A source of labels", under("sources", "topic:=in", "type:=std_msgs/Header", "labels:=frame_id"), nil},
		{"A source of one feature", under("sources", "topic:=in", "type:=std_msgs/Header", "value:=stamp.sec", "feature:=Late", "above:=0"), nil},
		{"A source of atoms", under("sources", "topic:=in", "type:=std_msgs/Header", "atoms:=in({frame_id})"), nil},
		{"A source that is a service", under("sources", "service:=state", "type:=std_srvs/Trigger", "labels:=message"), []string{"service", "failure"}},
		{"A source of regions", append(under("sources", "type:=region"), "regions.NAME:=[0.0, 0.0, 1.0]"), nil},
		{"A source of walls", under("sources", "topic:=in", "type:=sensor_msgs/LaserScan"), nil},
	},
	"motor": {
		{"motor on wheels", []string{"base:=differential"}, nil},
		{"motor with Nav2", []string{"base:=nav2"}, nil},
		{"motor with Nav2 and places", []string{"base:=nav2", "nav2.places.NAME:=[0, 0, 0]"}, nil},
		{"A skill that is an action", append(under("skills", "action:=dock", "type:=snn_agent_msgs/Reach"), "base:=none"), nil},
	},
}

func under(group string, values ...string) []string {
	for i := range values {
		values[i] = group + ".NAME." + values[i]
	}
	return values
}

// The page's tables come from what the nodes say of themselves.
func TestTheParametersPageIsCurrent(t *testing.T) {
	const page = "../docs/parameters.md"
	installInterfaces(t)
	have, err := os.ReadFile(page)
	require.NoError(t, err)
	want, _, _ := strings.Cut(string(have), "\n## ")
	needed := map[string][]string{
		"recorder":  {"directory:=" + filepath.Join(t.TempDir(), "bag")},
		"dashboard": {"address:=127.0.0.1:0"},
	}
	for _, definition := range nodes.All() {
		shown := map[string]bool{"use_sim_time": true}
		want += tableOf(t, definition, table{heading: "## " + definition.Name, given: needed[definition.Name]}, shown)
		for _, further := range furtherTables[definition.Name] {
			further.heading = "### " + further.heading
			want += tableOf(t, definition, further, shown)
		}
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

func tableOf(t *testing.T, definition node.Definition, section table, shown map[string]bool) string {
	g := nodetest.New(t)
	var rosArgs []string
	given := map[string]bool{}
	for _, value := range section.given {
		name, _, _ := strings.Cut(value, ":=")
		rosArgs, given[name] = append(rosArgs, "-p", value), true
	}
	g.Start(definition, rosArgs...)
	var listed rosmsgs.ListParametersResponse
	g.Call(definition.Name+"/list_parameters", &rosmsgs.ListParametersRequest{}, &listed)
	names := slices.DeleteFunc(listed.Result.Names, func(name string) bool {
		return shown[name] || section.only != nil && !slices.Contains(section.only, name[strings.LastIndex(name, ".")+1:])
	})
	for _, name := range names {
		shown[name] = true
	}
	const head = "\n%s\n\n| Parameter | Default | Range | Meaning |\n|---|---|---|---|\n"
	return fmt.Sprintf(head, section.heading) + parameterRows(g, definition.Name, names, given)
}

func parameterRows(g *nodetest.Graph, node string, names []string, given map[string]bool) string {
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
		if given[d.Name] {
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
		return formatDouble(v.DoubleValue)
	case rosmsgs.ParameterTypeParameterDoubleArray:
		var items []string
		for _, item := range v.DoubleArrayValue {
			items = append(items, formatDouble(item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case rosmsgs.ParameterTypeParameterStringArray:
		return strings.ReplaceAll(fmt.Sprintf("%q", v.StringArrayValue), `" "`, `", "`)
	}
	return fmt.Sprintf("%q", v.StringValue)
}

func formatDouble(number float64) string {
	if number == math.Trunc(number) {
		return fmt.Sprintf("%.1f", number)
	}
	return setting.Format(number)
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
	if from <= -unbounded {
		return ""
	}
	if to >= unbounded {
		return "from " + setting.Format(from)
	}
	return setting.Format(from) + " to " + setting.Format(to)
}
