package bag

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// recordSQLite writes a database in Humble's layout, and leaves it open as a
// running recorder would.
func recordSQLite(t testing.TB, messages int, pragma string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run_0.db3")
	db, err := sql.Open("sqlite", path)
	require.NoError(t, err)
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1)
	_, err = db.Exec(pragma + `;
		CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT, offered_qos_profiles TEXT);
		CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
		CREATE INDEX timestamp_idx ON messages(timestamp);
		INSERT INTO topics VALUES (1, '/even', 'std_msgs/String', 'cdr', ''), (2, '/odd', 'std_msgs/msg/String', 'cdr', '');
		BEGIN`)
	require.NoError(t, err)
	for i := range messages {
		_, err := db.Exec("INSERT INTO messages VALUES (NULL, ?, ?, ?)", 1+i%2, 1000+i, payload(i))
		require.NoError(t, err)
	}
	_, err = db.Exec("COMMIT")
	require.NoError(t, err)
	return path
}

func TestSQLitePlainAndCompressed(t *testing.T) {
	data := readFile(t, recordSQLite(t, 50, ""))
	dir := t.TempDir()
	wantWhole(t, writeFile(t, filepath.Join(dir, "odd ?#% name"), data), 50, 0)
	wantWhole(t, writeFile(t, filepath.Join(dir, "run_0.db3.zstd"), compress(t, data)), 50, 0)
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("reading left files beside the bag: %v", entries)
	}
}

func TestSQLiteMessagesStillInTheWriteAheadLog(t *testing.T) {
	wantWhole(t, recordSQLite(t, 50, "PRAGMA journal_mode=WAL"), 50, 0)
}

func TestCutSQLiteKeepsWholePages(t *testing.T) {
	const messages = 200
	whole := readFile(t, recordSQLite(t, messages, "PRAGMA page_size=512"))
	path := filepath.Join(t.TempDir(), "run_0.db3")
	var counts []int
	for size := 0; size < len(whole); size += 64 {
		count, warnings := read(t, writeFile(t, path, whole[:size]))
		if len(warnings) != 1 {
			t.Fatalf("cut at %d: warnings %q", size, warnings)
		}
		counts = append(counts, count)
	}
	if !slices.IsSorted(counts) || slices.Max(counts) < messages*8/10 {
		t.Errorf("ever longer cuts held %v messages", slices.Compact(counts))
	}
}

func TestForeignDatabaseIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "addresses.db3")
	db, err := sql.Open("sqlite", path)
	require.NoError(t, err)
	defer db.Close()
	_, err = db.Exec("CREATE TABLE people(name)")
	require.NoError(t, err)
	assert.ErrorContains(t, readError(path), "not a rosbag2 database")
}

func TestTheOldestLayoutsOfSQLite(t *testing.T) {
	path := recordSQLite(t, 4, "")
	db, err := sql.Open("sqlite", path)
	require.NoError(t, err)
	defer db.Close()
	for _, column := range []string{"offered_qos_profiles", "serialization_format"} {
		_, err := db.Exec("ALTER TABLE topics DROP COLUMN " + column)
		require.NoError(t, err)
		wantWhole(t, path, 4, 0)
	}
	bag, err := Open(path, nil)
	require.NoError(t, err)
	require.NoError(t, bag.Read(t.Context(), func(m Message) error { return m.Topic.CheckCDR() }))
}
