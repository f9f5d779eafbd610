//go:build ros2

package rcl_test

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/test/internal/rostest"
)

// sample is one line to or from testdata/cdr_peer.py.
type sample struct {
	Type  string          `json:"type"`
	CDR   []byte          `json:"cdr"`
	Value json.RawMessage `json:"value,omitempty"`
}

// message builds the sample's value by the fields' names, with no use of CDR.
func (s sample) message(t *testing.T) transport.Message {
	t.Helper()
	message, _ := rosmsgs.New(s.Type)
	decoder := json.NewDecoder(bytes.NewReader(s.Value))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(message); err != nil {
		t.Fatalf("%s: %v", s.Type, err)
	}
	return message
}

func parseSamples(t *testing.T, text string) (samples []sample) {
	t.Helper()
	for line := range strings.Lines(text) {
		var s sample
		require.NoError(t, json.Unmarshal([]byte(line), &s))
		samples = append(samples, s)
	}
	return samples
}

func TestCDRAgreesWithRclpy(t *testing.T) {
	const seed, perType = 1, 25
	domain := rostest.NewDomain(t)
	arguments := append([]string{"write", strconv.Itoa(seed), strconv.Itoa(perType)}, rosmsgs.Types()...)
	theirs := parseSamples(t, domain.Python("testdata/cdr_peer.py", arguments...).Wait())
	if want := perType * len(rosmsgs.Types()); len(theirs) != want {
		t.Fatalf("rclpy wrote %d of %d samples", len(theirs), want)
	}

	var ours bytes.Buffer
	for _, s := range theirs {
		want := s.message(t)
		got, _ := rosmsgs.New(s.Type)
		require.NoError(t, cdr.Unmarshal(s.CDR, got))
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("we misread a %s from rclpy:\n%s", s.Type, diff)
		}
		data, err := cdr.Append(nil, want)
		require.NoError(t, err)
		require.NoError(t, json.NewEncoder(&ours).Encode(sample{Type: s.Type, CDR: data}))
	}

	reader := domain.Command("python3", "testdata/cdr_peer.py", "read")
	reader.Stdin = &ours
	returned := parseSamples(t, rostest.Start(t, reader).Wait())
	if len(returned) != len(theirs) {
		t.Fatalf("rclpy read %d of %d samples", len(returned), len(theirs))
	}
	for i, s := range returned {
		if !bytes.Equal(s.Value, theirs[i].Value) {
			t.Fatalf("rclpy misread our %s:\n got %s\nwant %s", s.Type, s.Value, theirs[i].Value)
		}
	}
}
