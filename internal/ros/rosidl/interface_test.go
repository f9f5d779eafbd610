package rosidl

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// outline names the fields of a resolved message, with those of nested ones in braces.
func outline(m *Message) string {
	var names []string
	for _, field := range m.Fields {
		if field.Kind == Nested {
			field.Name += "{" + outline(field.Type) + "}"
		}
		names = append(names, field.Name)
	}
	return strings.Join(names, " ")
}

func TestFaultsOfAnInterfaceAreNamed(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"pkg/srv/Ask", "bool a", "has 0 lines of ---, and should have 1"},
		{"pkg/action/Do", "---\n", "has 1 lines of ---, and should have 2"},
		{"pkg/srv/Ask", "bool a\n---\n\nbool", "Ask_Response, line 4"},
		{"pkg/action/Do", "bool a\r\n---\r\n---\r\nbool", "Do_Feedback, line 4"},
		{"pkg/idl/Ask", "", "is no message, service or action"},
	} {
		if _, err := ParseInterface(c.name, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want an error with %q", c.text, err, c.want)
		}
	}
}

func TestSchemasOfServicesAndActions(t *testing.T) {
	const info = "info{event_type stamp{sec nanosec} client_gid sequence_number}"
	service := separator + "\nSRV: a/srv/Ask\nThing thing\n---\n" + nested("a/Thing", "bool flag")
	action := separator + "\nACTION: a/action/Do\nint8 order\n---\nbool done\n---\nint8 left\n"
	for _, c := range []struct{ name, schema, want string }{
		{"a/srv/Ask_Event", service, info + " request{thing{flag}} response{}"},
		{"a/srv/Ask_Event", "Thing thing\n---\n" + nested("a/Thing", "bool flag"), info + " request{thing{flag}} response{}"},
		{"a/action/Do_FeedbackMessage", action, "goal_id{uuid} feedback{left}"},
		{"a/action/Do_SendGoal_Event", action, info + " request{goal_id{uuid} goal{order}} response{accepted stamp{sec nanosec}}"},
		{"a/action/Do_GetResult_Event", action, info + " request{goal_id{uuid}} response{status result{done}}"},
		{"a/msg/Tick", "", ""},
	} {
		message, err := ParseSchema(c.name, c.schema)
		require.NoError(t, err)
		again, err := ParseSchema(c.name, message.Schema())
		require.NoError(t, err)
		if outline(message) != c.want || outline(again) != c.want {
			t.Errorf("%s is %q, and written and read again %q; want %q", c.name, outline(message), outline(again), c.want)
		}
	}
	if _, err := ParseSchema("a/srv/Other_Event", service); err == nil {
		t.Error("the schema of another service passed for an empty message")
	}
}

func TestInstalledTypes(t *testing.T) {
	overlay, underlay := t.TempDir(), t.TempDir()
	t.Setenv("AMENT_PREFIX_PATH", overlay+string(filepath.ListSeparator)+underlay)
	for file, text := range map[string]string{
		overlay + "/share/a/msg/Thing.msg":                                 "bool newer",
		underlay + "/share/a/msg/Thing.msg":                                "bool older",
		underlay + "/share/a/tasks/Dock.action":                            "Thing thing\n---\n---\n",
		underlay + "/share/ament_index/resource_index/rosidl_interfaces/a": "action/Dock.idl\nmsg/Thing.msg\ntasks/Dock.action",
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o755))
		require.NoError(t, os.WriteFile(file, []byte(text), 0o644))
	}
	if goal, err := Resolve("a/action/Dock_Goal", Installed); err != nil || outline(goal) != "thing{newer}" {
		t.Errorf("got %+v, %v", goal, err)
	}
	for name, want := range map[string]string{
		"a/Thong":          `"a/msg/Thing"`,
		"b/Thing":          "no sourced ROS 2 workspace has the package b",
		"a/action/Dock":    "one of its messages is a/action/Dock_Goal",
		"a/../a/msg/Thing": "is not a type's full name",
	} {
		if _, err := Resolve(name, Installed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, want)
		}
	}
}
