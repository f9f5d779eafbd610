package cdr_test

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"math"
	"math/rand"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs/msgtest"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/msgs"
)

type sample struct {
	Flag  bool
	Small int16
	None  []float64
	Name  string `stringbound:"3"`
	Wide  float64
	Pair  [2]int8
	Bytes []uint8 `bound:"2"`
}

func (*sample) ROSType() string { return "test/msg/Sample" }

const sampleDefinition = "bool flag\nint16 small\nfloat64[] none\nstring<=3 name\nfloat64 wide\nint8[2] pair\nbyte[<=2] bytes"

var sampleValue = &sample{true, -2, nil, "hi", 1.5, [2]int8{-1, 1}, []uint8{7}}

const (
	littleSample = "00010000 01 00 feff 00000000 03000000 686900 00 000000000000f83f ff01 0000 01000000 07"
	bigSample    = "00000000 01 00 fffe 00000000 00000003 686900 00 3ff8000000000000 ff01 0000 00000001 07"
)

func unhex(t testing.TB, text string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func encode(t testing.TB, message transport.Message) []byte {
	t.Helper()
	data, err := cdr.Append(nil, message)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func toJSON(t testing.TB, data []byte, schema string) (string, error) {
	t.Helper()
	definition, err := rosidl.ParseSchema("test/msg/Sample", schema)
	if err != nil {
		t.Fatal(err)
	}
	text, err := cdr.AppendJSON(nil, data, definition)
	return string(text), err
}

func TestAlignmentCountsFromTheEndOfTheHeader(t *testing.T) {
	got, err := cdr.Append([]byte{9}, sampleValue)
	if want := unhex(t, "09"+littleSample); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %x, %v\nwant %x", got, err, want)
	}
}

func TestEmptySequenceAddsNoAlignment(t *testing.T) {
	got, err := toJSON(t, unhex(t, "00010000 00000000 05"), "float64[] none\nuint8 next")
	if want := `{"none":[],"next":5}`; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestEmptyMessageIsOneByte(t *testing.T) {
	if got := encode(t, &rosmsgs.TriggerRequest{}); !bytes.Equal(got, []byte{0, 1, 0, 0, 0}) {
		t.Errorf("got %x", got)
	}
}

func TestReadsBothByteOrdersAndTrailingPadding(t *testing.T) {
	for _, text := range []string{littleSample, bigSample, littleSample + "aabbcc"} {
		got := &sample{None: []float64{1}}
		require.NoError(t, cdr.Unmarshal(unhex(t, text), got))
		if diff := cmp.Diff(sampleValue, got); diff != "" {
			t.Errorf("%s: %s", text, diff)
		}
		const want = `{"flag":true,"small":-2,"none":[],"name":"hi","wide":1.5,"pair":[-1,1],"bytes":[7]}`
		if got, err := toJSON(t, unhex(t, text), sampleDefinition); err != nil || got != want {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}

func TestEveryPrefixIsRefused(t *testing.T) {
	data := unhex(t, littleSample)
	for length := range data {
		if cdr.Unmarshal(data[:length], &sample{}) == nil {
			t.Errorf("Unmarshal took %d of %d bytes", length, len(data))
		}
		if _, err := toJSON(t, data[:length], sampleDefinition); err == nil {
			t.Errorf("AppendJSON took %d of %d bytes", length, len(data))
		}
	}
}

type withMap struct{ Table map[string]string }

func (*withMap) ROSType() string { return "test/msg/WithMap" }

func TestErrorsNameTheField(t *testing.T) {
	appending := func(message transport.Message) error {
		_, err := cdr.Append(nil, message)
		return err
	}
	for want, err := range map[string]error{
		"Name: a length of 4 is over the bound of 3":  appending(&sample{Name: "long"}),
		"Bytes: a length of 3 is over the bound of 2": appending(&sample{Bytes: []byte("abc")}),
		"Descriptors[1].IntegerRange: a length of 2": appending(&rosmsgs.DescribeParametersResponse{
			Descriptors: []rosmsgs.ParameterDescriptor{{}, {IntegerRange: make([]rosmsgs.IntegerRange, 2)}},
		}),
		"withMap.Table: ROS 2 has no type":           appending(&withMap{}),
		"must point to a struct":                     appending((*sample)(nil)),
		"0x0007 is not plain CDR":                    cdr.Unmarshal(unhex(t, "00070000 01"), &rosmsgs.Bool{}),
		"Data: a string lacks its closing zero":      cdr.Unmarshal(unhex(t, "00010000 01000000 41"), &rosmsgs.String{}),
		"Markers: a length of 4294967295 does not f": cdr.Unmarshal(unhex(t, "00010000 ffffffff 00"), &rosmsgs.MarkerArray{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRangeFromHumbleHasNoVariance(t *testing.T) {
	data := encode(t, &rosmsgs.Range{Range: 2, Variance: 3})
	for length, want := range map[int]float32{len(data): 3, len(data) - 4: 0} {
		got := &rosmsgs.Range{Variance: 9}
		if err := cdr.Unmarshal(data[:length], got); err != nil || got.Range != 2 || got.Variance != want {
			t.Errorf("%d bytes: got %+v, %v", length, got, err)
		}
		definition, _ := rosmsgs.Definition(got.ROSType())
		text, err := cdr.AppendJSON(nil, data[:length], definition)
		if err != nil || bytes.Contains(text, []byte("variance")) != (want != 0) {
			t.Errorf("%d bytes: got %s, %v", length, text, err)
		}
	}
}

func TestJSONStaysValid(t *testing.T) {
	data := encode(t, &msgs.Detections{
		Labels: []string{"a\"\\\n\x01\u009bé\xff"},
		Scores: []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e-9, 1e21, 1e6},
	})
	definition, _ := rosmsgs.Definition("snn_agent_msgs/Detections")
	got, err := cdr.AppendJSON(nil, data, definition)
	const want = `"labels":["a\"\\\n\u0001\u009bé` + "\ufffd" + `"],"scores":["NaN","Infinity","-Infinity",1e-09,1e+21,1000000]}`
	if err != nil || !json.Valid(got) || !strings.HasSuffix(string(got), want) {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestLongJSONComesInPiecesAndIsCheckedFirst(t *testing.T) {
	data := encode(t, &msgs.Detections{Labels: []string{strings.Repeat("é\n", 50000)}, Scores: make([]float64, 50000)})
	definition, _ := rosmsgs.Definition("snn_agent_msgs/Detections")
	want, _ := cdr.AppendJSON(nil, data, definition)
	var long cdr.JSON
	if err := long.Load(data[:len(data)-1], definition); err == nil {
		t.Error("a message without its last byte was taken")
	}
	var got bytes.Buffer
	out := bufio.NewWriter(&got)
	err := long.Load(data, definition)
	long.Write(out)
	if err := errors.Join(err, out.Flush()); err != nil || !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got %d bytes and %v, want %d", got.Len(), err, len(want))
	}
}

func TestWideString(t *testing.T) {
	got, err := toJSON(t, unhex(t, "00010000 03000000 e9000000 3dd80000 00de0000"), "wstring w")
	if want := `{"w":"é😀"}`; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestEveryTypeSurvivesTheRoundTrip(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for _, name := range rosmsgs.Types() {
		definition, err := rosmsgs.Definition(name)
		require.NoError(t, err)
		definition, err = rosidl.ParseSchema(name, definition.Schema())
		require.NoError(t, err)
		for range 10 {
			want, got := msgtest.Random(name, random), msgtest.Random(name, random)
			data := encode(t, want)
			if err := cdr.Unmarshal(data, got); err != nil || got.ROSType() != name {
				t.Fatalf("%s as %s: %v", name, got.ROSType(), err)
			}
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%s: %s", name, diff)
			}
			// encoding/json matches names in any case, but not with underscores.
			text, err := cdr.AppendJSON(nil, data, definition)
			require.NoError(t, err)
			got, _ = rosmsgs.New(name)
			if err := json.Unmarshal(withoutUnderscoresInKeys(text), got); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%s by its schema: %s", name, diff)
			}
		}
	}
}

var keyPattern = regexp.MustCompile(`"\w+":`)

func withoutUnderscoresInKeys(text []byte) []byte {
	return keyPattern.ReplaceAllFunc(text, func(key []byte) []byte { return bytes.ReplaceAll(key, []byte("_"), nil) })
}

func FuzzUnmarshal(f *testing.F) {
	types := rosmsgs.Types()
	random := rand.New(rand.NewSource(1))
	for i, name := range types {
		f.Add(uint8(i), encode(f, msgtest.Random(name, random)))
	}
	f.Fuzz(func(t *testing.T, index uint8, data []byte) {
		name := types[int(index)%len(types)]
		message, _ := rosmsgs.New(name)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := cdr.Unmarshal(data, message)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > uint64(1<<20+64*len(data)) {
			t.Fatalf("%d bytes of %s allocated %d", len(data), name, allocated)
		}
		if err != nil {
			return
		}
		canonical := encode(t, message)
		if err := cdr.Unmarshal(canonical, message); err != nil || !bytes.Equal(canonical, encode(t, message)) {
			t.Fatalf("%s changed in a second round trip: %v", name, err)
		}
	})
}

func FuzzAppendJSON(f *testing.F) {
	f.Add(sampleDefinition, unhex(f, bigSample))
	f.Add("wstring[] w\nfloat32 f", unhex(f, "00010000 01000000 01000000 41000000 0000c07f"))
	situation, _ := rosmsgs.Definition("snn_agent_msgs/Situation")
	f.Add(situation.Schema(), encode(f, msgtest.Random(situation.Name, rand.New(rand.NewSource(1)))))
	f.Fuzz(func(t *testing.T, schema string, data []byte) {
		definition, err := rosidl.ParseSchema("snn_agent_msgs/Fuzzed", schema)
		if err != nil {
			return
		}
		if text, err := cdr.AppendJSON(nil, data, definition); err == nil && !json.Valid(text) {
			t.Fatalf("not JSON: %s", text)
		}
	})
}

func BenchmarkSituation(b *testing.B) {
	prediction := msgs.Prediction{MotorFeatures: []string{"NE", "Diag"}, Features: []string{"OK", "Cold"}, Confidences: []float64{1, 0.5}}
	situation := &msgs.Situation{Features: prediction.Features, Predictions: slices.Repeat([]msgs.Prediction{prediction}, 8)}
	data := encode(b, situation)
	b.Run("Append", func(b *testing.B) {
		for b.Loop() {
			data, _ = cdr.Append(data[:0], situation)
		}
	})
	b.Run("Unmarshal", func(b *testing.B) {
		for b.Loop() {
			if err := cdr.Unmarshal(data, situation); err != nil {
				b.Fatal(err)
			}
		}
	})
}
