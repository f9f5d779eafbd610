package bag

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

const (
	sqliteHeaderSize = 100
	walSuffix        = "-wal"
)

type sqliteStorage struct {
	source
	db *sql.DB
	// scratch is the folder of a private copy, if one was needed.
	scratch string
	// cut means that the file has fewer pages than its header says.
	cut bool
}

// openSQLite never writes beside the bag. Where SQLite cannot read the file as
// it lies, it reads a copy.
func openSQLite(source source, header string) (_ storage, err error) {
	if len(header) < sqliteHeaderSize {
		return nil, &CutError{File: source.Name(), Unread: source.size}
	}
	pageSize := int64(binary.BigEndian.Uint16([]byte(header[16:])))
	if pageSize <= 1 {
		pageSize = 1 << 16
	}
	s := &sqliteStorage{source: source}
	defer func() {
		if err != nil {
			s.close()
		}
	}()
	path, size, options := source.Name(), source.size, "mode=ro&immutable=1"
	wal, err := os.Stat(path + walSuffix)
	hasWAL := err == nil && wal.Size() > 0
	if source.compressed || hasWAL || size%pageSize != 0 {
		path, size, err = s.copyWholePages(pageSize, hasWAL)
		if err != nil {
			return nil, fmt.Errorf("cannot make a temporary copy of %s: %w", source.Name(), err)
		}
		options = "mode=rw"
	}
	s.cut = !hasWAL && size < pageSize*int64(binary.BigEndian.Uint32([]byte(header[28:])))
	if s.cut {
		// Else SQLite refuses a short file outright.
		options += "&_pragma=writable_schema(1)"
	}
	path, err = filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: options}
	s.db, err = sql.Open("sqlite", address.String())
	return s, err
}

// copyWholePages leaves out a part of a page, which SQLite would fill with
// zeros and pass off as data.
func (s *sqliteStorage) copyWholePages(pageSize int64, withWAL bool) (path string, size int64, err error) {
	s.scratch, err = os.MkdirTemp("", "snnagent-bag-")
	if err != nil {
		return "", 0, err
	}
	content, err := s.content()
	if err != nil {
		return "", 0, err
	}
	path = filepath.Join(s.scratch, "copy.db3")
	size, err = copyTo(path, content)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return "", 0, err
	}
	size -= size % pageSize
	if err := os.Truncate(path, size); err != nil || !withWAL {
		return path, size, err
	}
	wal, err := os.Open(s.Name() + walSuffix)
	if err != nil {
		return "", 0, err
	}
	defer wal.Close()
	_, err = copyTo(path+walSuffix, wal)
	return path, size, err
}

func copyTo(path string, content io.Reader) (int64, error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	size, err := io.Copy(file, content)
	return size, errors.Join(err, file.Close())
}

func (s *sqliteStorage) close() {
	if s.db != nil {
		s.db.Close()
	}
	if s.scratch != "" {
		os.RemoveAll(s.scratch)
	}
	s.Close()
}

func (s *sqliteStorage) read(ctx context.Context, topics topicSet, wanted func(*Topic) bool, visit func(int64, Message) error) error {
	return s.scan(ctx, "data", topics, wanted, visit)
}

func (s *sqliteStorage) times(ctx context.Context, note func(place, start, end int64)) error {
	return s.scan(ctx, "NULL", topicSet{}, everyTopic, func(row int64, m Message) error {
		note(row, m.Time, m.Time)
		return nil
	})
}

func (s *sqliteStorage) count(ctx context.Context, t *tally) error {
	t.storage = "sqlite3"
	return s.scan(ctx, "NULL", t.topics, everyTopic, t.addMessage)
}

// scan goes by id and not by time: that needs no index, which a cut file may have lost.
func (s *sqliteStorage) scan(ctx context.Context, dataColumn string, topics topicSet, wanted func(*Topic) bool, visit func(int64, Message) error) error {
	byID, err := s.topics(topics)
	if err != nil {
		return s.explainEnd(err, 0)
	}
	var unwanted []string
	for id, topic := range byID {
		if !wanted(topic) {
			unwanted = append(unwanted, strconv.FormatInt(id, 10))
		}
	}
	rows, err := s.db.Query(fmt.Sprintf("SELECT rowid, topic_id, timestamp, %s FROM messages WHERE topic_id NOT IN (%s) ORDER BY rowid",
		dataColumn, strings.Join(unwanted, ",")))
	if err != nil {
		return s.explainEnd(err, 0)
	}
	defer rows.Close()
	var (
		count         uint64
		row, id, time int64
		data          sql.RawBytes
	)
	for ; rows.Next(); count++ {
		if err := rows.Scan(&row, &id, &time, &data); err != nil {
			return s.explainEnd(err, count)
		}
		if byID[id] == nil {
			return s.explainEnd(fmt.Errorf("a message is on topic %d, which is not declared", id), count)
		}
		if err := cmp.Or(ctx.Err(), visit(row, Message{Topic: byID[id], Time: time, Data: data})); err != nil {
			return err
		}
	}
	return s.explainEnd(rows.Err(), count)
}

func (s *sqliteStorage) explainEnd(err error, messages uint64) error {
	fault, _ := errors.AsType[*sqlite.Error](err)
	switch {
	case s.cut:
		return &CutError{File: s.Name(), Messages: messages}
	case err == nil:
		return nil
	case messages > 0 || fault != nil && fault.Code() == sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%s is damaged after %d messages: %w", s.Name(), messages, err)
	default:
		return fmt.Errorf("%s is not a rosbag2 database: %w", s.Name(), err)
	}
}

func (s *sqliteStorage) topics(topics topicSet) (map[int64]*Topic, error) {
	// A view in place of a table could run without end.
	var tables int
	var qos, encoding string
	// The oldest layouts lack these columns. All their messages are in CDR.
	if err := s.db.QueryRow(`SELECT
		(SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN ('topics', 'messages')),
		coalesce((SELECT name FROM pragma_table_info('topics') WHERE name = 'offered_qos_profiles'), quote('')),
		coalesce((SELECT name FROM pragma_table_info('topics') WHERE name = 'serialization_format'), quote('cdr'))`,
	).Scan(&tables, &qos, &encoding); err != nil {
		return nil, err
	}
	if tables != 2 {
		return nil, errors.New("it lacks the tables of topics and messages")
	}
	schemas, err := s.schemas()
	if err != nil && !s.cut {
		return nil, err
	}
	byID := map[int64]*Topic{}
	return byID, s.query("SELECT id, name, type, "+encoding+", "+qos+" FROM topics", func(row *sql.Rows) error {
		var id int64
		var topic Topic
		if err := row.Scan(&id, &topic.Name, &topic.Type, &topic.Encoding, &topic.OfferedQoS); err != nil {
			return err
		}
		topic.SchemaEncoding, topic.Schema = schemas[topic.Type].encoding, schemas[topic.Type].text
		topic.Type = rosidl.FullName(topic.Type)
		byID[id] = topics.intern(topic)
		return nil
	})
}

type storedSchema struct{ encoding, text string }

// schemas is empty for bags from before Iron.
func (s *sqliteStorage) schemas() (map[string]storedSchema, error) {
	var tables int
	err := s.db.QueryRow("SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name = 'message_definitions'").Scan(&tables)
	if tables == 0 {
		return nil, err
	}
	schemas := map[string]storedSchema{}
	return schemas, s.query("SELECT topic_type, encoding, encoded_message_definition FROM message_definitions", func(row *sql.Rows) error {
		var name string
		var schema storedSchema
		err := row.Scan(&name, &schema.encoding, &schema.text)
		schemas[name] = schema
		return err
	})
}

func (s *sqliteStorage) query(query string, use func(*sql.Rows) error) error {
	rows, err := s.db.Query(query)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := use(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
