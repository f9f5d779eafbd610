package bag

import (
	"bufio"
	"encoding/binary"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

func TestCatDecodesAndKeepsWhatItCannot(t *testing.T) {
	w := create(t)
	require.NoError(t, w.Write(0, 1, []byte("\x00\x01\x00\x00\x03\x00\x00\x00hi\x00")))
	require.NoError(t, w.Write(1, 2, []byte("bad")))
	require.NoError(t, w.Write(1, 3, []byte("bad")))
	require.NoError(t, w.Close())
	var warnings []error
	bag, err := Open(w.dir, func(err error) { warnings = append(warnings, err) })
	require.NoError(t, err)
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
	assert.ErrorContains(t, err, `did you mean "/even"`)
}

func TestALeadingSlashMakesNoDifferenceToATopicsName(t *testing.T) {
	info := Info{Topics: []TopicInfo{{Name: "bare"}, {Name: "/full"}, {Name: "/other"}}}
	selected, err := info.Select([]string{"/bare", "full"})
	require.NoError(t, err)
	assert.Equal(t, info.Topics[:2], selected)
}

func lineOf(t *testing.T, topic *Topic, data string) (line string, warning error) {
	t.Helper()
	var text strings.Builder
	out := bufio.NewWriter(&text)
	require.NoError(t, newPrinter(topic, func(err error) { warning = err }).print(out, Message{topic, 1, []byte(data)}))
	require.NoError(t, out.Flush())
	return text.String(), warning
}

func TestCatNoticesASchemaThatDoesNotFit(t *testing.T) {
	const data = "\x00\x01\x00\x00\x06\x00\x00\x00hello\x00"
	for typeName, want := range map[string]string{stringType: `{"data":"hello"}`, "lab/msg/Unknown": `{"first":6}`} {
		topic := &Topic{Name: "/a", Type: typeName, Encoding: "cdr", SchemaEncoding: "ros2msg", Schema: "uint8 first"}
		line, warning := lineOf(t, topic, data)
		if !strings.HasSuffix(line, `"message":`+want+"}\n") {
			t.Errorf("got %s, want the message %s", line, want)
		}
		assert.ErrorContains(t, warning, "longer than its definition")
	}
}

func TestCatOfTypesWithoutFieldsOrWithoutAName(t *testing.T) {
	const header = "\x00\x01\x00\x00"
	tick := &Topic{Name: "/tick", Type: "rover/msg/Tick", Encoding: "cdr", SchemaEncoding: "ros2msg"}
	for _, c := range []struct {
		topic               *Topic
		data, want, warning string
	}{
		{tick, header + "\x00", `"message":{}`, ""},
		{tick, header + "\x00\x00\x00\x00", `"message":{}`, ""},
		{tick, header, `"message":{}`, ""},
		{tick, header + "\x07", `"data":"AAEAAAc="`, "schema is empty, but the message is not"},
		{tick, header + strings.Repeat("\x00", 8), `"data":"AAEAAAAAAAAAAAAA"`, "schema is empty, but the message is not"},
		{&Topic{Name: "/untyped", Encoding: "cdr"}, header, `"data":"AAEAAA=="`, "/untyped: it has no type;"},
	} {
		line, warning := lineOf(t, c.topic, c.data)
		if !strings.HasSuffix(line, ","+c.want+"}\n") || (warning == nil) != (c.warning == "") {
			t.Errorf("%q gave %s with the warning %v, want %s", c.data, line, warning, c.want)
		} else if warning != nil {
			assert.ErrorContains(t, warning, c.warning)
		}
	}
}

func TestCatOfAServiceEvent(t *testing.T) {
	topic := &Topic{
		Type: "lab/srv/Lamp_Event", Encoding: "cdr", SchemaEncoding: "ros2msg",
		Schema: strings.Repeat("=", 80) + "\nSRV: lab/srv/Lamp\nbool on\n---\nstring state\n",
	}
	// The kind of event, then its time, client and number, no request, and one response.
	data := "\x00\x01\x00\x00\x02" + strings.Repeat("\x00", 39+4) + "\x01\x00\x00\x00\x04\x00\x00\x00lit\x00"
	if line, warning := lineOf(t, topic, data); warning != nil || !strings.Contains(line, `{"info":{"event_type":2,`) ||
		!strings.Contains(line, `"request":[],"response":[{"state":"lit"}]`) {
		t.Errorf("got %s with the warning %v", line, warning)
	}
}

func TestALargeMessageCostsLittleMoreThanItsSize(t *testing.T) {
	const size = 12 << 20
	definition, err := rosidl.ParseSchema("lab/msg/Image", "string note\nuint8[] pixels")
	require.NoError(t, err)
	image, err := cdr.EncodeFields(definition, cdr.Fields{"note": strings.Repeat("a", size/2-1)})
	require.NoError(t, err)
	image = append(binary.LittleEndian.AppendUint32(image[:len(image)-4], size/2), make([]byte, size/2)...)
	for form, data := range map[string][]byte{"decoded": image, "in base64": image[1:], "compressed": compress(t, image)} {
		w := create(t)
		topic, err := w.AddTopic("/image", definition)
		require.NoError(t, errors.Join(err, w.Write(topic, 1, data), w.Close()))
		bag, err := Open(w.dir, func(error) {})
		require.NoError(t, err)
		var before, after runtime.MemStats
		var out byteCounter
		runtime.ReadMemStats(&before)
		require.NoError(t, bag.Cat(t.Context(), &out, nil))
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 2*size || out < size {
			t.Errorf("%s: a message of %d bytes gave %d, and took %d", form, size, out, allocated)
		}
	}
}

type byteCounter int

func (c *byteCounter) Write(data []byte) (int, error) {
	*c += byteCounter(len(data))
	return len(data), nil
}
