package bag

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

func TestMetadataSuitsHumble(t *testing.T) {
	m, err := readMetadata(filepath.Join(record(t, 5, 2), metadataName))
	require.NoError(t, err)
	qos, isString := m.Topics[0].Topic.OfferedQoS.(string)
	if m.Version != 5 || !isString || !strings.Contains(qos, "depth: 7\n  reliability: 1\n  durability: 1\n") {
		t.Errorf("version %d with the QoS %#v", m.Version, m.Topics[0].Topic.OfferedQoS)
	}
	got := fmt.Sprint(m.Extent, m.Files, m.Topics[0].MessageCount)
	if want := "{{4} {1000} 5} [{run_0.mcap {{3} {1000} 4}} {run_1.mcap {{0} {1004} 1}}] 3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// metadataOf has each key that its version has.
func metadataOf(version int) []byte {
	since := func(first int, text string) string {
		if version < first {
			return ""
		}
		return text
	}
	qos := `"- history: 3\n  depth: 0"`
	if version >= 9 {
		qos = "[{history: keep_last, depth: 10, reliability: reliable, deadline: {sec: 0, nsec: 0}}]"
	}
	return fmt.Appendf(nil, `rosbag2_bagfile_information:
  version: %d
  storage_identifier: ""
  duration: {nanoseconds: 3}
  starting_time: {nanoseconds_since_epoch: 1000}
  message_count: 4
  relative_file_paths: [run_0.mcap]
  compression_format: ""
  compression_mode: ""
  topics_with_message_count:
    - message_count: 4
      topic_metadata:
        name: /even
        type: std_msgs/msg/String
        serialization_format: cdr
        offered_qos_profiles: %s
%s%s%s%s`, version, qos,
		since(7, "        type_description_hash: RIHS01_00\n"),
		since(5, "  files: [{path: run_0.mcap, message_count: 4}]\n"),
		since(6, "  custom_data: ~\n"),
		since(8, "  ros_distro: jazzy\n"))
}

func TestVersionsFourToNine(t *testing.T) {
	dir := record(t, 4, 100)
	for version := 4; version <= 9; version++ {
		wantWhole(t, writeFile(t, filepath.Join(dir, metadataName), metadataOf(version)), 4, 0)
	}
	assert.ErrorContains(t, readError(writeFile(t, filepath.Join(dir, metadataName), metadataOf(10))), "version 10 is newer")
}

func TestQoSReachesEveryRecordedSubscriber(t *testing.T) {
	latched := transport.QoS{Depth: 3, TransientLocal: true}
	for offered, want := range map[string]transport.QoS{
		"":                 {},
		formatQoS(latched): latched,
		"[{reliability: 2, durability: 2, depth: 5}]":                                        {Depth: 5, BestEffort: true},
		"[{reliability: best_effort}]":                                                       {BestEffort: true},
		"[{reliability: best_effort}, {reliability: reliable, durability: transient_local}]": {TransientLocal: true},
	} {
		if got, err := (&Topic{OfferedQoS: offered}).QoS(); got != want || err != nil {
			t.Errorf("%q gave %+v, %v; want %+v", offered, got, err, want)
		}
	}
}

func FuzzMetadata(f *testing.F) {
	f.Add(metadataOf(4))
	f.Add(metadataOf(9))
	f.Add([]byte(formatQoS(transport.QoS{})))
	f.Fuzz(func(t *testing.T, text []byte) {
		_, _ = (&Topic{OfferedQoS: string(text)}).QoS()
		if m, err := parseMetadata(text); err == nil && (len(m.RelativeFilePaths) == 0 || m.Version > newestVersion) {
			t.Fatalf("accepted %+v", m)
		}
	})
}
