package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"

	"github.com/snn-agent/snn-ros/internal/input/charset"
)

const (
	// maxRowSize has room for the 20,000 longest atoms that a memory can take at once, before and after.
	maxRowSize = 16 << 20
	// sniffSize is how much of a file's start tells its kind.
	sniffSize = 512
)

var errLongRow = fmt.Errorf("the row is longer than the limit of %d MiB; a closing quote may be missing", maxRowSize>>20)

// text is a file as UTF-8, with \n at the ends of its lines and no byte-order mark.
type text struct {
	*bufio.Reader
	source lineEnds
	line   int // the last that readLine returned
}

func newText(raw *bufio.Reader, encodingName string) (*text, error) {
	start, _ := raw.Peek(4) // an error comes again at the next read
	if kind := binaryKind(start); kind != "" {
		return nil, fmt.Errorf("it is %s, and not CSV, JSON Lines or .xlsx; save it as CSV", kind)
	}
	found := charset.Detect(start)
	if found == nil && encodingName != "" {
		var err error
		found, err = htmlindex.Get(encodingName)
		if err != nil {
			return nil, fmt.Errorf("the encoding %q is unknown; some known ones are windows-1252, macintosh, shift_jis and gbk", encodingName)
		}
	}
	t := &text{source: lineEnds{in: raw}}
	if found != nil {
		t.source.in = transform.NewReader(raw, found.NewDecoder())
	}
	t.Reader = bufio.NewReader(&t.source)
	return t, nil
}

func binaryKind(start []byte) string {
	for magic, kind := range map[string]string{
		"\xd0\xcf\x11\xe0": "an old or encrypted workbook",
		"\x1f\x8b":         "compressed with gzip",
		"PAR1":             "a Parquet file",
	} {
		if bytes.HasPrefix(start, []byte(magic)) {
			return kind
		}
	}
	return ""
}

// beginRow starts the count towards [maxRowSize] again.
func (t *text) beginRow() { t.source.sinceRow = 0 }

// readLine returns [io.EOF] after the last line, whether or not that has an end.
func (t *text) readLine() (string, error) {
	t.beginRow()
	t.line++
	line, err := t.ReadString('\n')
	if errors.Is(err, io.EOF) && line != "" {
		err = nil
	}
	return strings.TrimSuffix(line, "\n"), err
}

// lineEnds turns \r\n and \r into \n. It also ends a row that would fill the memory.
type lineEnds struct {
	in       io.Reader
	afterCR  bool
	sinceRow int
}

func (l *lineEnds) Read(buffer []byte) (int, error) {
	if l.sinceRow > maxRowSize {
		return 0, errLongRow
	}
	size, err := l.in.Read(buffer)
	kept := buffer[:0]
	for _, b := range buffer[:size] {
		switch {
		case b == '\r':
			kept = append(kept, '\n')
		case b != '\n' || !l.afterCR:
			kept = append(kept, b)
		}
		l.afterCR = b == '\r'
	}
	l.sinceRow += len(kept)
	return len(kept), err
}
