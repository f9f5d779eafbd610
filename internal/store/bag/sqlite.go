package bag

import (
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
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
