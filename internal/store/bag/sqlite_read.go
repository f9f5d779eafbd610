package bag

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// selection is a way through the messages, in SQL.
type selection struct{ place, data, order string }

var (
	// byTime needs rosbag2's index of times. The whole file is then one place.
	byTime = selection{place: "0", data: "data", order: "timestamp, rowid"}
	// byRow needs no index, which a cut file may have lost and the oldest never had.
	byRow     = selection{place: "rowid", data: "data", order: "rowid"}
	timesOnly = selection{place: "rowid", data: "NULL", order: "rowid"}
)

// indexedTimes returns the least and the greatest time, if the file has a usable index of them.
func (s *sqliteStorage) indexedTimes() (start, end int64, ok bool) {
	if s.cut {
		return 0, 0, false
	}
	err := s.db.QueryRow(`SELECT (SELECT min(timestamp) FROM messages), (SELECT max(timestamp) FROM messages)
		FROM pragma_index_list('messages') AS list, pragma_index_info(list.name) AS info
		WHERE info.seqno = 0 AND info.name = 'timestamp'`).Scan(&start, &end)
	return start, end, err == nil
}

func (s *sqliteStorage) read(ctx context.Context, topics topicSet, wanted func(*Topic) bool, visit func(int64, Message) error) error {
	if _, _, ok := s.indexedTimes(); ok {
		return s.scan(ctx, byTime, topics, wanted, visit)
	}
	return s.scan(ctx, byRow, topics, wanted, visit)
}

func (s *sqliteStorage) times(ctx context.Context, note func(place, start, end int64)) error {
	if start, end, ok := s.indexedTimes(); ok {
		note(0, start, end)
		return nil
	}
	return s.scan(ctx, timesOnly, topicSet{}, everyTopic, func(place int64, m Message) error {
		note(place, m.Time, m.Time)
		return nil
	})
}

func (s *sqliteStorage) count(ctx context.Context, t *tally) error {
	t.storage = "sqlite3"
	return s.scan(ctx, timesOnly, t.topics, everyTopic, t.addMessage)
}

func (s *sqliteStorage) scan(ctx context.Context, way selection, topics topicSet, wanted func(*Topic) bool, visit func(int64, Message) error) error {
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
	rows, err := s.db.Query(fmt.Sprintf("SELECT %s, topic_id, timestamp, %s FROM messages WHERE topic_id NOT IN (%s) ORDER BY %s",
		way.place, way.data, strings.Join(unwanted, ","), way.order))
	if err != nil {
		return s.explainEnd(err, 0)
	}
	defer rows.Close()
	var (
		count           uint64
		place, id, time int64
		data            sql.RawBytes
	)
	for ; rows.Next(); count++ {
		if err := rows.Scan(&place, &id, &time, &data); err != nil {
			return s.explainEnd(err, count)
		}
		if byID[id] == nil {
			return s.explainEnd(fmt.Errorf("a message is on topic %d, which is not declared", id), count)
		}
		if err := cmp.Or(ctx.Err(), visit(place, Message{Topic: byID[id], Time: time, Data: data})); err != nil {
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
