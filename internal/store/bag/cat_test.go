package bag

import (
	"strings"
	"testing"
)

func TestCatDecodesAndKeepsWhatItCannot(t *testing.T) {
	w := create(t)
	must(t, w.Write(0, 1, []byte("\x00\x01\x00\x00\x03\x00\x00\x00hi\x00")))
	must(t, w.Write(1, 2, []byte("bad")))
	must(t, w.Write(1, 3, []byte("bad")))
	must(t, w.Close())
	var warnings []error
	bag, err := Open(w.dir, func(err error) { warnings = append(warnings, err) })
	must(t, err)
	cat := func(topics ...string) (string, error) {
		var out strings.Builder
		err := bag.Cat(t.Context(), &out, topics)
		return out.String(), err
	}
	const even = `{"topic":"/even","type":"std_msgs/msg/String","time_ns":1,"message":{"data":"hi"}}` + "\n"
	const odd = `{"topic":"/odd","type":"std_msgs/msg/String","time_ns":2,"data":"YmFk"}` + "\n"
	if got, err := cat(); err != nil || !strings.HasPrefix(got, even+odd) || len(warnings) != 1 {
		t.Errorf("got %v, the warnings %q and\n%s", err, warnings, got)
	}
	if got, err := cat("even"); got != even || err != nil {
		t.Errorf("for one topic got %v and\n%s", err, got)
	}
	_, err = cat("/evn")
	wantError(t, err, `did you mean "/even"`)
}

func TestCatNoticesASchemaThatDoesNotFit(t *testing.T) {
	const data = "\x00\x01\x00\x00\x06\x00\x00\x00hello\x00"
	for typeName, want := range map[string]string{stringType: `{"data":"hello"}`, "lab/msg/Unknown": `{"first":6}`} {
		var warning error
		topic := &Topic{Name: "/a", Type: typeName, Encoding: "cdr", SchemaEncoding: "ros2msg", Schema: "uint8 first"}
		line := newPrinter(topic, func(err error) { warning = err }).appendLine(nil, Message{topic, 1, []byte(data)})
		if !strings.HasSuffix(string(line), `"message":`+want+"}\n") {
			t.Errorf("got %s, want the message %s", line, want)
		}
		wantError(t, warning, "longer than its definition")
	}
}
