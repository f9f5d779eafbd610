package dashboard_test

import (
	"encoding/json"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/input/userfile"
	"github.com/snn-agent/snn-ros/internal/ros/launch"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/ros/node/nodetest"
	"github.com/snn-agent/snn-ros/internal/ros/rosargs"
	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/dashboard"
)

// patience is for a machine that is busy with much else.
const patience = time.Minute

// watched is a launch with dashboard:=true, whose dashboard can stop on its own.
type watched struct {
	*nodetest.Graph
	t                *testing.T
	agent, dashboard *nodetest.Running
	url              string
}

func newGraph(t *testing.T) *watched {
	w := &watched{Graph: nodetest.New(t), t: t}
	w.JSON = true
	return w
}

// watch runs a shipped launch file.
func watch(t *testing.T, name string, arguments ...string) *watched {
	t.Helper()
	w := newGraph(t)
	own, others := load(t, name, arguments...)
	w.startDashboard(own)
	w.startAgent(others)
	return w
}

// load parts a launch's dashboard from its other nodes.
func load(t *testing.T, name string, arguments ...string) (own node.Member, others []node.Member) {
	t.Helper()
	file, err := launch.Find(name)
	require.NoError(t, err)
	launcher := launch.Launcher{Nodes: nodes.All(), ReadFile: userfile.ReadFile, LookupEnv: os.LookupEnv}
	launched, err := launcher.Load(file, append(arguments, "dashboard:=true", "dashboard_address:=127.0.0.1:0"))
	require.NoError(t, err)
	members := launch.Members(launched)
	i := slices.IndexFunc(members, func(m node.Member) bool { return m.Name == dashboard.Node.Name })
	// Apart from the others, it would refuse the parameters that are meant for them.
	args := &members[i].Args
	args.Overrides = slices.DeleteFunc(args.Overrides, func(o rosargs.Override) bool { return o.Name != "address" })
	own = members[i]
	return own, slices.Delete(members, i, i+1)
}

func (w *watched) startAgent(members []node.Member) {
	w.t.Helper()
	var err error
	w.agent, err = w.Launch(members...)
	require.NoError(w.t, err)
}

func (w *watched) startDashboard(member node.Member) {
	w.t.Helper()
	var err error
	w.dashboard, err = w.Launch(member)
	require.NoError(w.t, err)
	w.url = result[struct{ URL string }](w, member.Args.FullName()).URL
}

func (w *watched) host() string { return strings.Split(w.url, "/")[2] }

// result decodes the latest that a node has reported.
func result[T any](w *watched, nodeName string) T {
	w.t.Helper()
	for _, line := range slices.Backward(slices.Collect(strings.Lines(w.Results()))) {
		var report struct {
			Node   string
			Result T
		}
		require.NoError(w.t, json.Unmarshal([]byte(line), &report))
		if report.Node == nodeName {
			return report.Result
		}
	}
	w.t.Fatalf("%s has reported nothing", nodeName)
	panic("unreachable")
}

func (w *watched) request(method, path, body string) (status int, answer string) {
	w.t.Helper()
	request, err := http.NewRequestWithContext(w.t.Context(), method, w.url+"api/"+path, strings.NewReader(body))
	require.NoError(w.t, err)
	response, err := http.DefaultClient.Do(request)
	require.NoError(w.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	require.NoError(w.t, err)
	return response.StatusCode, string(data)
}

func (w *watched) post(path, body string) {
	w.t.Helper()
	if status, answer := w.request(http.MethodPost, path, body); status != http.StatusNoContent {
		w.t.Fatalf("POST %s %s: %d %s", path, body, status, answer)
	}
}

func get[T any](w *watched, path string) (value T) {
	w.t.Helper()
	status, answer := w.request(http.MethodGet, path, "")
	if status != http.StatusOK {
		w.t.Fatalf("GET %s: %d %s", path, status, answer)
	}
	require.NoError(w.t, json.Unmarshal([]byte(answer), &value))
	return value
}

// state is what the tests read of the page's state.
type state struct {
	Version      json.Number
	Life         int64
	WorldVersion int64 `json:"world_version"`
	Status       struct {
		Step   int
		X, Y   int
		Paused bool
		Rate   float64
	}
	Situation struct {
		Step     int
		Features []string
	}
	Plan     struct{ Goal []string }
	Wants    struct{ Seek, Avoid []string }
	Trail    [][2]int
	Troubles []struct{ Name, Message string }
	Moves    []struct{ Verdict string }
	History  []struct{ Last, Steps, Exact, Hits, Present, Exploited, Sought int }
}

// await follows the states, as the page does, until one fits.
func (w *watched) await(what string, fits func(state) bool) state {
	w.t.Helper()
	var s state
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		s = get[state](w, "state?after="+s.Version.String())
		if fits(s) {
			return s
		}
	}
	w.t.Fatalf("waited in vain for %s; the state is %+v", what, s)
	return s
}

func (w *watched) awaitPauseAt(step int) state {
	w.t.Helper()
	return w.await("a pause", func(s state) bool {
		return s.WorldVersion != 0 && s.Status.Paused && s.Status.Step == step && len(s.History) > 0 && s.History[len(s.History)-1].Last == step && s.Situation.Step == step
	})
}
