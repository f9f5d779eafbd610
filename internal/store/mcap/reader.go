package mcap

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
)

// ErrNotMCAP means that a file does not begin with [Magic].
var ErrNotMCAP = errors.New("not an MCAP file")

// Reader reads a file from front to back, so it needs neither an index nor an
// end. It holds one chunk at a time.
type Reader struct {
	in *bufio.Reader
	// offset is where the current record begins, and next where it ends.
	offset, next int64
	body         bytes.Buffer
	chunk        parser // the records that are left in the current chunk
	unpacker     unpacker

	schemas    map[uint16]Schema
	channels   map[uint16]*Channel
	statistics *Statistics
}

// NewReader returns a reader of the file that in yields.
func NewReader(in io.Reader) *Reader {
	return &Reader{in: bufio.NewReaderSize(in, 1<<16), schemas: map[uint16]Schema{}, channels: map[uint16]*Channel{}}
}

// Offset is how many bytes of the file lie before the record being read. After
// an error, all of those were sound.
func (r *Reader) Offset() int64 { return r.offset }

// Channels returns the channels met so far, by rising ID.
func (r *Reader) Channels() []*Channel {
	return slices.SortedFunc(maps.Values(r.channels), func(a, b *Channel) int { return cmp.Compare(a.ID, b.ID) })
}

// Next returns the next message in the order of the file. Its data is valid
// until the next call. The error is [io.EOF] at the file's footer, and
// [io.ErrUnexpectedEOF] if the file ends before that. Any error is final.
func (r *Reader) Next() (Message, error) {
	for {
		op, body, err := r.nextRecord()
		if err != nil {
			return Message{}, err
		}
		fields := parser{rest: body}
		switch op {
		case opMessage:
			return r.message(&fields)
		case opSchema:
			r.addSchema(&fields)
		case opChannel:
			err = r.addChannel(&fields)
		case opStatistics:
			r.statistics = parseStatistics(&fields)
		case opChunk:
			r.chunk.rest, err = r.unpacker.unpack(&fields)
		case opFooter:
			err = io.EOF
		}
		if err := cmp.Or(fields.err, err); err != nil {
			return Message{}, err
		}
	}
}

func (r *Reader) nextRecord() (opcode, []byte, error) {
	if !r.chunk.more() {
		op, body, err := r.readRecord()
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return op, body, err
	}
	op, body := r.chunk.record()
	if op == opChunk || op == opFooter {
		return 0, nil, fmt.Errorf("a record of kind %d stands inside a chunk", op)
	}
	return op, body, r.chunk.err
}

// readRecord skips the body of a record that the reader has no use for.
func (r *Reader) readRecord() (opcode, []byte, error) {
	if r.next == 0 {
		if err := r.readMagic(); err != nil {
			return 0, nil, err
		}
	}
	r.offset = r.next
	prefix, err := r.in.Peek(prefixSize)
	if err != nil {
		return 0, nil, err
	}
	fields := parser{rest: prefix}
	op, size := opcode(fields.number(1)), fields.uint64()
	if op == 0 || size > math.MaxInt64/2 {
		return 0, nil, errors.New("no record begins here")
	}
	r.next += prefixSize + int64(size)
	switch op {
	case opSchema, opChannel, opMessage, opChunk, opStatistics, opFooter:
		if err := fill(&r.body, r.in, prefixSize+size); err != nil {
			return 0, nil, err
		}
		return op, r.body.Bytes()[prefixSize:], nil
	default:
		_, err := io.CopyN(io.Discard, r.in, prefixSize+int64(size))
		return op, nil, err
	}
}

func (r *Reader) readMagic() error {
	start := make([]byte, len(Magic))
	size, err := io.ReadFull(r.in, start)
	if string(start[:size]) != Magic[:size] {
		return ErrNotMCAP
	}
	r.next = int64(size)
	return err
}

// fill replaces the buffer's content with size bytes. The buffer grows as they
// arrive, so a false size costs no memory.
func fill(buffer *bytes.Buffer, in io.Reader, size uint64) error {
	if size > MaxRecordSize {
		return fmt.Errorf("a record of %d bytes is over the limit of %d MiB", size, MaxRecordSize>>20)
	}
	buffer.Reset()
	_, err := io.CopyN(buffer, in, int64(size))
	return err
}

func (r *Reader) message(fields *parser) (Message, error) {
	id, _, logTime, _ := fields.uint16(), fields.uint32(), fields.uint64(), fields.uint64()
	channel := r.channels[id]
	if fields.err == nil && channel == nil {
		return Message{}, fmt.Errorf("a message is on channel %d, which is not declared", id)
	}
	return Message{Channel: channel, LogTime: logTime, Data: fields.rest}, fields.err
}

func (r *Reader) addSchema(fields *parser) {
	if id := fields.uint16(); id != 0 {
		r.schemas[id] = Schema{Name: fields.text(), Encoding: fields.text(), Data: fields.text()}
	}
}

func (r *Reader) addChannel(fields *parser) error {
	id, schemaID := fields.uint16(), fields.uint16()
	if r.channels[id] != nil {
		return nil
	}
	schema, declared := r.schemas[schemaID]
	channel := &Channel{ID: id, Topic: fields.text(), Encoding: fields.text(), Schema: schema, Metadata: map[string]string{}}
	fields.list(func(entry *parser) {
		key := entry.text()
		channel.Metadata[key] = entry.text()
	})
	if !declared && schemaID != 0 {
		return fmt.Errorf("the topic %q has schema %d, which is not declared", channel.Topic, schemaID)
	}
	if fields.err == nil {
		r.channels[id] = channel
	}
	return nil
}

func parseStatistics(fields *parser) *Statistics {
	statistics := &Statistics{Messages: fields.uint64(), ByChannel: map[uint16]uint64{}}
	fields.take(2 + 4 + 4 + 4 + 4) // the counts of other records
	statistics.Start, statistics.End = fields.uint64(), fields.uint64()
	fields.list(func(entry *parser) {
		id := entry.uint16()
		statistics.ByChannel[id] = entry.uint64()
	})
	return statistics
}
