package bag

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
)

const stringType = "std_msgs/msg/String"

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func writeFile(t testing.TB, path string, data []byte) string {
	t.Helper()
	_ = os.Remove(path) // ext4 waits for the disk when a file is overwritten
	require.NoError(t, os.WriteFile(path, data, 0o666))
	return path
}

func compress(t testing.TB, data []byte) []byte {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	require.NoError(t, err)
	return encoder.EncodeAll(data, nil)
}

// Message i of every sample bag is on sampleTopics[i%2] at time 1000+i.
var sampleTopics = []string{"/even", "/odd", "/silent"}

func payload(i int) []byte { return fmt.Appendf(nil, "message %d", i) }

func create(t testing.TB) *Writer {
	t.Helper()
	w, err := Create(filepath.Join(t.TempDir(), "run"))
	require.NoError(t, err)
	definition, err := rosmsgs.Definition(stringType)
	require.NoError(t, err)
	for _, name := range sampleTopics {
		_, err := w.AddTopic(name, definition, transport.QoS{Depth: 7, TransientLocal: true})
		require.NoError(t, err)
	}
	return w
}

// record writes a bag with two messages in each chunk, and returns its folder.
func record(t testing.TB, messages, chunksInFile int) string {
	t.Helper()
	w := create(t)
	w.maxChunks = chunksInFile
	for i := range messages {
		require.NoError(t, w.Write(i%2, int64(1000+i), payload(i)))
		if i%2 == 1 {
			require.NoError(t, w.mcap.Flush())
		}
	}
	require.NoError(t, w.Close())
	return w.dir
}

// read checks that a bag holds the first sample messages, and that Info agrees.
func read(t *testing.T, path string) (count int, warnings []error) {
	t.Helper()
	bag, err := Open(path, func(err error) { warnings = append(warnings, err) })
	require.NoError(t, err)
	require.NoError(t, bag.Read(t.Context(), func(m Message) error {
		if m.Topic.Name != sampleTopics[count%2] || m.Topic.Type != stringType || m.Time != int64(1000+count) ||
			!bytes.Equal(m.Data, payload(count)) {
			t.Fatalf("message %d is %q on %s at %d", count, m.Data, m.Topic.Name, m.Time)
		}
		count++
		return nil
	}))
	info, err := bag.Info(t.Context())
	require.NoError(t, err)
	if info.Messages != uint64(count) || info.Duration != int64(max(count-1, 0)) {
		t.Fatalf("read %d messages, but Info says %d in %d ns", count, info.Messages, info.Duration)
	}
	return count, warnings
}

func wantWhole(t *testing.T, path string, messages, warnings int) {
	t.Helper()
	if count, warned := read(t, path); count != messages || len(warned) != warnings {
		t.Errorf("%s: read %d messages with warnings %q, want %d with %d", path, count, warned, messages, warnings)
	}
}

func readError(path string) error {
	bag, err := Open(path, func(error) {})
	if err != nil {
		return err
	}
	return bag.Read(context.Background(), func(Message) error { return nil })
}

func TestBagOpensByFolderMetadataOrFile(t *testing.T) {
	dir := record(t, 6, 100)
	for _, name := range []string{"", metadataName, "run_0.mcap"} {
		wantWhole(t, filepath.Join(dir, name), 6, 0)
	}
	wantWhole(t, record(t, 0, 100), 0, 0)
}

func TestInfoListsSilentTopics(t *testing.T) {
	bag, err := Open(filepath.Join(record(t, 5, 100), "run_0.mcap"), nil)
	require.NoError(t, err)
	info, err := bag.Info(t.Context())
	require.NoError(t, err)
	var got []string
	for _, topic := range info.Topics {
		got = append(got, fmt.Sprint(topic.Name, " ", topic.Messages))
	}
	if want := []string{"/even 3", "/odd 2", "/silent 0"}; !slices.Equal(got, want) || info.Start != 1000 || info.Storage != "mcap" {
		t.Errorf("got %q in %+v, want %q", got, info, want)
	}
}

func TestSplitBagIsReadInOrderWithOrWithoutMetadata(t *testing.T) {
	dir := record(t, 24, 1)
	if files := storageFilesIn(dir); len(files) != 12 {
		t.Fatalf("wrote the files %q, want 12", files)
	}
	wantWhole(t, dir, 24, 0)
	writeFile(t, filepath.Join(dir, metadataName), nil)
	wantWhole(t, dir, 24, 1)
	require.NoError(t, os.Remove(filepath.Join(dir, metadataName)))
	wantWhole(t, dir, 24, 1)
}

func TestCutBagKeepsWholeChunksAndReportsTheLoss(t *testing.T) {
	whole := readFile(t, filepath.Join(record(t, 6, 100), "run_0.mcap"))
	path := filepath.Join(t.TempDir(), "run_0.mcap")
	var counts []int
	// The last bytes are the closing magic, whose loss costs nothing.
	for size := range len(whole) - 8 {
		count, warnings := read(t, filepath.Dir(writeFile(t, path, whole[:size])))
		if cut, ok := errors.AsType[*CutError](errors.Join(warnings...)); !ok || cut.Messages != uint64(count) || cut.Unread > int64(size) {
			t.Fatalf("cut at %d: read %d messages, with warnings %q", size, count, warnings)
		}
		counts = append(counts, count)
	}
	if got := slices.Compact(counts); !slices.Equal(got, []int{0, 2, 4, 6}) {
		t.Errorf("ever longer cuts held %v messages", got)
	}
}

func TestDamageIsAnErrorButGarbageAfterACrashIsNot(t *testing.T) {
	path := filepath.Join(record(t, 6, 100), "run_0.mcap")
	data := readFile(t, path)
	at := bytes.Index(data, payload(4))
	data[at] ^= 1
	assert.ErrorContains(t, readError(writeFile(t, path, data)), "after 4 messages: a chunk does not match its checksum")
	clear(data[at:])
	wantWhole(t, writeFile(t, path, data), 4, 1)
}

func TestCompressedFile(t *testing.T) {
	dir := record(t, 6, 100)
	path := filepath.Join(dir, "run_0.mcap")
	compressed := compress(t, readFile(t, path))
	require.NoError(t, os.Remove(filepath.Join(dir, metadataName)))
	writeFile(t, path+".zstd", compressed[:len(compressed)/2])
	wantWhole(t, dir, 6, 1) // the unfinished copy is passed over
	wantWhole(t, path+".zstd", 0, 1)
	wantWhole(t, writeFile(t, path+".zstd", compressed), 6, 0)
}

func TestCompressedMessages(t *testing.T) {
	w := create(t)
	for i := range 3 {
		require.NoError(t, w.Write(i%2, int64(1000+i), compress(t, payload(i))))
	}
	require.NoError(t, w.Close())
	wantWhole(t, w.dir, 3, 0)
}

func TestNothingIsOverwritten(t *testing.T) {
	dir := record(t, 2, 100)
	for _, path := range []string{dir, filepath.Join(dir, metadataName)} {
		if _, err := Create(path); !errors.Is(err, ErrExists) {
			t.Errorf("Create(%s) gave %v", path, err)
		}
	}
	wantWhole(t, dir, 2, 0)
	w, err := Create(t.TempDir())
	require.NoError(t, err)
	require.NoError(t, w.Close())
}

func TestWhatIsNoBagIsNamed(t *testing.T) {
	dir, split := t.TempDir(), record(t, 4, 1)
	require.NoError(t, os.Remove(filepath.Join(split, "run_1.mcap")))
	for cause, path := range map[string]string{
		"no such file":    filepath.Join(dir, "absent"),
		"is not a bag":    dir,
		"ROS 1":           writeFile(t, filepath.Join(dir, "old.bag"), []byte("#ROSBAG V2.0\n")),
		"neither an MCAP": writeFile(t, filepath.Join(dir, "notes"), []byte("notes")),
		"run_1.mcap":      split,
	} {
		assert.ErrorContains(t, readError(path), cause)
	}
}

func TestReadingStreams(t *testing.T) {
	const messages, size = 4000, 16 << 10
	w := create(t)
	data := make([]byte, size)
	for i := range messages {
		require.NoError(t, w.Write(0, int64(i), data))
	}
	require.NoError(t, w.Close())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.NoError(t, readError(w.dir))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > messages*size/4 {
		t.Errorf("reading %d bytes allocated %d", messages*size, allocated)
	}
}

func TestDefinitionComesFromTheBagThenTheInstallationThenTheBinary(t *testing.T) {
	prefix := t.TempDir()
	require.NoError(t, os.MkdirAll(filepath.Join(prefix, "share/lab/msg"), 0o777))
	writeFile(t, filepath.Join(prefix, "share/lab/msg/Outer.msg"), []byte("Inner installed"))
	writeFile(t, filepath.Join(prefix, "share/lab/msg/Inner.msg"), []byte("bool flag"))
	t.Setenv("AMENT_PREFIX_PATH", "/absent:"+prefix)
	var got []string
	for _, topic := range []Topic{
		{Type: stringType, Encoding: "cdr", SchemaEncoding: "ros2msg", Schema: "int8 own"},
		{Type: "lab/msg/Outer", Encoding: "cdr"},
		{Type: stringType, Encoding: "cdr", SchemaEncoding: "ros2idl", Schema: "module std_msgs {};"},
		{Type: "lab/srv/Ask_Request", Encoding: "cdr", SchemaEncoding: "unknown", Schema: "bool question\n---\nbool answer"},
	} {
		definition, err := topic.Definition()
		require.NoError(t, err)
		got = append(got, definition.Fields[0].Name)
	}
	if diff := cmp.Diff([]string{"own", "installed", "data", "question"}, got); diff != "" {
		t.Error(diff)
	}
	_, err := (&Topic{Type: "lab/msg/Other", Encoding: "cdr"}).Definition()
	assert.ErrorContains(t, err, "no schema")
}

func FuzzRead(f *testing.F) {
	file := readFile(f, filepath.Join(record(f, 4, 100), "run_0.mcap"))
	f.Add(file)
	f.Add(compress(f, file))
	f.Add(readFile(f, recordSQLite(f, 4, "PRAGMA page_size=512")))
	path := filepath.Join(f.TempDir(), "fuzzed")
	f.Fuzz(func(t *testing.T, data []byte) {
		warned, latest := false, int64(math.MinInt64)
		bag, err := Open(writeFile(t, path, data), func(error) { warned = true })
		require.NoError(t, err)
		_, _ = bag.Info(t.Context())
		_ = bag.Read(t.Context(), func(m Message) error {
			if m.Topic == nil || m.Time < latest && !warned {
				t.Fatalf("a message on %v came at %d, after one at %d", m.Topic, m.Time, latest)
			}
			latest = m.Time
			return nil
		})
	})
}
