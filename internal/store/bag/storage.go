package bag

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/snn-agent/snn-ros/internal/store/mcap"
)

const (
	sqliteMagic = "SQLite format 3\x00"
	zstdMagic   = "\x28\xb5\x2f\xfd"
	ros1Magic   = "#ROSBAG V"
)

// storage is one file of a bag. Its methods end with a [*CutError] if they have
// read all that is left of a file whose end is missing.
type storage interface {
	// read goes through the wanted messages as they are stored, each with its place.
	read(ctx context.Context, topics topicSet, wanted func(*Topic) bool, visit func(place int64, m Message) error) error
	// times goes through the places in the same order, with the range of times at each.
	times(ctx context.Context, note func(place, start, end int64)) error
	count(context.Context, *tally) error
	close()
}

// CutError reports a file that was not written to its end.
type CutError struct {
	File string
	// Messages counts those that could be read.
	Messages uint64
	// Unread is the bytes at the end that could not be, where that is known.
	Unread int64
}

func (e *CutError) Error() string {
	text := fmt.Sprintf("%s is cut off after %d messages", e.File, e.Messages)
	if e.Unread > 0 {
		text += fmt.Sprintf("; its last %d bytes are lost", e.Unread)
	}
	return text
}

// source is an open file, perhaps compressed as a whole.
type source struct {
	*os.File
	size       int64
	compressed bool
}

// content reads the file from its start, decompressed.
func (s source) content() (io.Reader, error) {
	whole := io.NewSectionReader(s.File, 0, s.size)
	if s.compressed {
		return mcap.NewZstdReader(whole)
	}
	return whole, nil
}

// head returns as many of the content's first bytes as can be had.
func (s source) head(size int64) (string, error) {
	content, err := s.content()
	if err != nil {
		return "", err
	}
	head, err := io.ReadAll(io.LimitReader(content, size))
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return "", fmt.Errorf("%s: %w", s.Name(), err)
	}
	return string(head), nil
}

// openStorage goes by a file's content, since names and metadata can be wrong.
func openStorage(path string) (_ storage, err error) {
	stat, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !stat.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			file.Close()
		}
	}()
	source := source{File: file, size: stat.Size()}
	head, err := source.head(sqliteHeaderSize)
	source.compressed = strings.HasPrefix(head, zstdMagic)
	if source.compressed {
		head, err = source.head(sqliteHeaderSize)
	}
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(head, mcap.Magic):
		return mcapStorage{source}, nil
	case strings.HasPrefix(head, sqliteMagic):
		return openSQLite(source, head)
	case strings.HasPrefix(head, ros1Magic):
		return nil, fmt.Errorf("%s is a ROS 1 bag; convert it with rosbags-convert", path)
	case storageName.MatchString(stat.Name()) && (isStartOf(head, mcap.Magic) || isStartOf(head, sqliteMagic)):
		return nil, &CutError{File: path, Unread: source.size}
	default:
		return nil, fmt.Errorf("%s is neither an MCAP file nor an sqlite3 database", path)
	}
}

func isStartOf(part, whole string) bool { return strings.HasPrefix(whole, part) }
