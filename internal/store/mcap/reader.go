package mcap

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
)

// ErrNotMCAP means that a file does not begin with [Magic].
var ErrNotMCAP = errors.New("not an MCAP file")

// Reader reads a file from front to back, so it needs neither an index nor an
// end. It holds the wanted messages of one chunk at a time.
type Reader struct {
	file input
	// offset is where the current record begins, and next where it ends.
	offset, next int64
	unpacker     unpacker

	queue []Message // those of the current record
	taken int       // how many of them Next has returned
	held  uint64    // their size in the file
	arena arena

	wanted       func(*Channel) bool // nil if all are
	unusedChunks map[int64]bool      // by offset

	schemas  map[uint16]Schema
	channels map[uint16]*Channel
	summary  *Summary // nil unless that is what is being read
}

// NewReader returns a reader of the file that in yields. If that is an
// [*io.SectionReader], what is not wanted is passed over without being read.
func NewReader(in io.Reader) *Reader {
	return &Reader{file: newInput(in), schemas: map[uint16]Schema{}, channels: map[uint16]*Channel{}}
}

// Select leaves out the messages of other channels. The file's summary, which
// may be zero, spares it the chunks that hold nothing else.
func (r *Reader) Select(wanted func(*Channel) bool, summary Summary) {
	r.wanted, r.unusedChunks = wanted, map[int64]bool{}
	for _, channel := range summary.Channels {
		r.channels[channel.ID] = channel // it may be declared in a chunk that is not read
	}
	maps.Copy(r.schemas, summary.schemas)
	needed := func(id uint16) bool { return r.channels[id] == nil || wanted(r.channels[id]) }
	for _, chunk := range summary.Chunks {
		if len(chunk.Channels) > 0 && !slices.ContainsFunc(chunk.Channels, needed) {
			r.unusedChunks[chunk.Offset] = true
		}
	}
}

// Offset is how many bytes of the file lie before the record being read, which
// for a message in a chunk is the chunk. After an error, all of those were sound.
func (r *Reader) Offset() int64 { return r.offset }

// Channels returns the channels met so far, by rising ID.
func (r *Reader) Channels() []*Channel {
	return slices.SortedFunc(maps.Values(r.channels), func(a, b *Channel) int { return cmp.Compare(a.ID, b.ID) })
}

// Next returns the next message in the order of the file, except that those of one
// chunk come in the order of their times. Its data is valid until the next call. The
// error is [io.EOF] at the file's footer, and [io.ErrUnexpectedEOF] if the file ends
// before that. Any error is final.
func (r *Reader) Next() (Message, error) {
	for r.taken == len(r.queue) {
		clear(r.queue) // or a large message would outlive its use
		r.queue, r.taken, r.held = r.queue[:0], 0, 0
		r.arena.reset()
		op, err := r.advance()
		switch {
		case errors.Is(err, io.EOF):
			return Message{}, io.ErrUnexpectedEOF
		case err != nil:
			return Message{}, err
		case op == opFooter:
			return Message{}, io.EOF
		}
	}
	r.taken++
	return r.queue[r.taken-1], nil
}

// advance reads the next record outside the chunks.
func (r *Reader) advance() (opcode, error) {
	if r.next == 0 {
		if err := r.readMagic(); err != nil {
			return 0, err
		}
	}
	r.offset = r.next
	op, size, err := r.file.prefix()
	if err != nil {
		return 0, err
	}
	r.next += prefixSize + int64(size)
	if op == opChunk && !r.unusedChunks[r.offset] {
		return op, r.readChunk(size)
	}
	return op, r.readRecord(r.file, op, size)
}

func (r *Reader) readMagic() error {
	start := make([]byte, len(Magic))
	size, err := io.ReadFull(r.file, start)
	if string(start[:size]) != Magic[:size] {
		return ErrNotMCAP
	}
	r.next = int64(size)
	return err
}

// readRecord reads what follows a record's prefix, or skips it if it has no use for it.
func (r *Reader) readRecord(in input, op opcode, size uint64) error {
	isIndex := op == opStatistics || op == opChunkIndex
	switch {
	case op == opMessage:
		return r.readMessage(in, size)
	case op != opSchema && op != opChannel && (!isIndex || r.summary == nil):
		return in.skip(size)
	case size > MaxRecordSize:
		return fmt.Errorf("a record of %d bytes is over the limit of %d MiB", size, MaxRecordSize>>20)
	}
	body, err := ReadClaimed(in, int(size))
	if err != nil {
		return err
	}
	fields := parser{rest: body}
	switch op {
	case opSchema:
		r.addSchema(&fields)
	case opChannel:
		err = r.addChannel(&fields)
	case opStatistics:
		r.summary.addStatistics(&fields)
	default:
		r.summary.addChunk(&fields)
	}
	return cmp.Or(fields.err, err)
}

func (r *Reader) readMessage(in input, size uint64) error {
	const headerSize = 2 + 4 + 8 + 8
	if size < headerSize {
		return errShortRecord
	}
	fields, err := in.fields(headerSize)
	if err != nil {
		return err
	}
	id, _, logTime := fields.uint16(), fields.uint32(), fields.uint64()
	channel, dataSize := r.channels[id], size-headerSize
	switch {
	case channel == nil:
		return fmt.Errorf("a message is on channel %d, which is not declared", id)
	case r.wanted != nil && !r.wanted(channel):
		return in.skip(dataSize)
	case r.held+size > MaxRecordSize:
		return &SizeError{Topic: channel.Topic, Size: dataSize}
	}
	data, err := r.arena.read(in, int(dataSize))
	r.queue = append(r.queue, Message{Channel: channel, LogTime: logTime, Data: data})
	r.held += size
	return err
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
