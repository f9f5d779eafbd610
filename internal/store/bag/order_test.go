package bag

import (
	"bytes"
	"cmp"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// recordAt writes the sample messages at the given times, in chunks of three, two chunks a file.
func recordAt(t testing.TB, times []int64) string {
	t.Helper()
	w := create(t)
	w.maxChunks = 2
	for i, time := range times {
		require.NoError(t, w.Write(i%2, time, payload(i)))
		if i%3 == 2 {
			require.NoError(t, w.mcap.Flush())
		}
	}
	require.NoError(t, w.Close())
	return w.dir
}

// inOrder returns the numbers of the messages, sorted by their times.
func inOrder(times []int64) []int {
	numbers := make([]int, len(times))
	for i := range numbers {
		numbers[i] = i
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	return numbers
}

func TestEveryLayoutIsReadInTheOrderOfTime(t *testing.T) {
	times := []int64{15, 16, 17, 19, 18, 1, 2, 3, 3, 20, 3, 4, 21, 22, 23, 0, 24, 25}
	unindexed, compressed := recordAt(t, times), recordAt(t, times)
	for _, file := range storageFilesIn(unindexed) {
		data := readFile(t, file)
		writeFile(t, file, data[:len(data)-20])
	}
	for _, file := range storageFilesIn(compressed) {
		writeFile(t, file, compress(t, readFile(t, file)))
	}
	database := func(change string) string {
		path := recordSQLite(t, len(times), "")
		db, err := sql.Open("sqlite", path)
		require.NoError(t, err)
		defer db.Close()
		for i, time := range times {
			change += fmt.Sprintf("; UPDATE messages SET timestamp = %d WHERE id = %d", time, i+1)
		}
		_, err = db.Exec("BEGIN; " + change + "; COMMIT")
		require.NoError(t, err)
		return path
	}
	for layout, path := range map[string]string{
		"indexed": recordAt(t, times), "cut": unindexed, "compressed": compressed,
		"sqlite": database(""), "sqlite without an index": database("DROP INDEX timestamp_idx"),
	} {
		for _, only := range []string{"", "/odd"} {
			var got, want []string
			for _, i := range inOrder(times) {
				if only == "" || only == sampleTopics[i%2] {
					want = append(want, sampleTopics[i%2]+string(payload(i)))
				}
			}
			bag, err := Open(path, func(error) {})
			require.NoError(t, err)
			bag.maxWaiting = 3 * waitingOverhead
			require.NoError(t, bag.ReadTopics(t.Context(), func(topic *Topic) bool { return only == "" || only == topic.Name }, func(m Message) error {
				got = append(got, m.Topic.Name+string(m.Data))
				return nil
			}))
			if !slices.Equal(got, want) {
				t.Errorf("%s, topic %q: got %q, want %q", layout, only, got, want)
			}
		}
	}
}

func TestAnyOrderIsSortedWhateverTheMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var times []int64
		for i, delay := range rapid.SliceOfN(rapid.SampledFrom([]int64{0, 0, 0, 1, 5, 200}), 0, 300).Draw(t, "delays") {
			times = append(times, int64(i)-delay)
		}
		var found survey
		for i, time := range times {
			found.note(position{i / 100, int64(i % 100)}, time, time)
		}
		var got []int
		s := newSorter(found.late, rapid.IntRange(0, 5000).Draw(t, "memory"), func(m Message) error {
			got = append(got, int(binary.BigEndian.Uint16(m.Data)))
			return nil
		})
		defer s.overflow.close()
		data := make([]byte, 2)
		for i, time := range times {
			binary.BigEndian.PutUint16(data, uint16(i))
			require.NoError(t, s.add(position{i / 100, int64(i % 100)}, Message{Time: time, Data: data}))
		}
		if err := s.release(1000); err != nil || !slices.Equal(got, inOrder(times)) {
			t.Fatalf("the times %v came as %v, then %v", times, got, err)
		}
	})
}

func liveBytes() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestABagThatIsStoredBackwardsTakesBoundedMemory(t *testing.T) {
	const messages, size = 1000, 64 << 10
	w := create(t)
	data := make([]byte, size)
	for i := range messages {
		require.NoError(t, w.Write(0, int64(messages-i), data))
	}
	require.NoError(t, w.Close())
	bag, err := Open(w.dir, nil)
	require.NoError(t, err)
	bag.maxWaiting = 1 << 20
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	before, last := liveBytes(), int64(0)
	require.NoError(t, bag.Read(t.Context(), func(m Message) error {
		if last == 0 && liveBytes() > before+messages*size/4 {
			t.Errorf("%d bytes are in use at the first message", liveBytes()-before)
		}
		last++
		if m.Time != last {
			t.Fatalf("message %d has the time %d", last, m.Time)
		}
		return nil
	}))
	if left, _ := os.ReadDir(scratch); last != messages || len(left) > 0 {
		t.Errorf("read %d messages, and left %v", last, left)
	}
	t.Setenv("TMPDIR", filepath.Join(scratch, "absent"))
	assert.ErrorContains(t, bag.Read(t.Context(), func(Message) error { return nil }), "set TMPDIR")
}

func TestAFalseIndexIsWarnedOf(t *testing.T) {
	const early, late = 0x0102030405, 0x0908070605
	path := filepath.Join(recordAt(t, []int64{late, late, late, early}), "run_0.mcap")
	data := readFile(t, path)
	inBytes := func(time uint64) []byte { return binary.LittleEndian.AppendUint64(nil, time) }
	summary := data[binary.LittleEndian.Uint64(data[len(data)-28:]):]
	copy(summary, bytes.ReplaceAll(summary, inBytes(early), inBytes(late)))
	clear(data[len(data)-12 : len(data)-8]) // the summary's checksum
	var warnings []error
	bag, err := Open(writeFile(t, path, data), func(err error) { warnings = append(warnings, err) })
	require.NoError(t, err)
	require.NoError(t, bag.Read(t.Context(), func(Message) error { return nil }))
	assert.ErrorContains(t, errors.Join(warnings...), "out of the order of their times")
}
