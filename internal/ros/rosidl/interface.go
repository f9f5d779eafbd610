package rosidl

import (
	"fmt"
	"path"
	"strings"
)

// parts names what the lines of --- divide each kind of file into.
var parts = map[string][]string{
	"msg":    {""},
	"srv":    {"_Request", "_Response"},
	"action": {"_Goal", "_Result", "_Feedback"},
}

// implied holds the types that ROS 2 wraps around the parts of a service or an
// action. A bag's schema leaves them out.
var implied = Definitions{
	"builtin_interfaces/msg/Time":       "int32 sec\nuint32 nanosec\n",
	"unique_identifier_msgs/msg/UUID":   "uint8[16] uuid\n",
	"service_msgs/msg/ServiceEventInfo": "uint8 event_type\nbuiltin_interfaces/Time stamp\nchar[16] client_gid\nint64 sequence_number\n",
}

// InterfaceOf returns the message, service or action that defines a type:
// "pkg/srv/Ask" for "pkg/srv/Ask_Request".
func InterfaceOf(name string) string {
	folder, base := path.Split(name)
	if kindOf(name) != "msg" {
		base, _, _ = strings.Cut(base, "_")
	}
	return folder + base
}

// kindOf returns the middle of a full name, such as "srv".
func kindOf(name string) string { return path.Base(path.Dir(name)) }

// ParseInterface reads the text of a .msg, .srv or .action file, given its full
// name, such as "std_srvs/srv/SetBool". It returns the file's parts, and then
// the messages that ROS 2 derives from them. Nested types stay unresolved.
func ParseInterface(name, text string) ([]*Message, error) {
	suffixes := parts[kindOf(name)]
	if suffixes == nil {
		return nil, fmt.Errorf("%.80q is no message, service or action", name)
	}
	texts := splitParts(text)
	if len(texts) != len(suffixes) {
		return nil, fmt.Errorf("%s has %d lines of ---, and should have %d", name, len(texts)-1, len(suffixes)-1)
	}
	var messages []*Message
	firstLine := 1
	for i, part := range texts {
		message, err := parse(name+suffixes[i], part, firstLine)
		if err != nil {
			return nil, err
		}
		messages = append(messages, message)
		firstLine += strings.Count(part, "\n") + 1
	}
	for _, derived := range derive(name) {
		message, err := parse(derived.name, derived.text, 1)
		if err != nil {
			return nil, err
		}
		messages = append(messages, message)
	}
	return messages, nil
}

func splitParts(text string) []string {
	var texts []string
	start, end := 0, 0
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == "---" {
			texts = append(texts, text[start:end])
			start = end + len(line)
		}
		end += len(line)
	}
	return append(texts, text[start:])
}

func derive(name string) []section {
	const goalID = "unique_identifier_msgs/UUID goal_id\n"
	switch kindOf(name) {
	case "srv":
		return []section{event(name)}
	case "action":
		return []section{
			{name: name + "_SendGoal_Request", text: goalID + name + "_Goal goal\n"},
			{name: name + "_SendGoal_Response", text: "bool accepted\nbuiltin_interfaces/Time stamp\n"},
			{name: name + "_GetResult_Request", text: goalID},
			{name: name + "_GetResult_Response", text: "int8 status\n" + name + "_Result result\n"},
			{name: name + "_FeedbackMessage", text: goalID + name + "_Feedback feedback\n"},
			event(name + "_SendGoal"),
			event(name + "_GetResult"),
		}
	}
	return nil
}

// event is the message in which a service reports its calls for recording.
func event(service string) section {
	const layout = "service_msgs/ServiceEventInfo info\n%[1]s_Request[<=1] request\n%[1]s_Response[<=1] response\n"
	return section{name: service + "_Event", text: fmt.Sprintf(layout, service)}
}
