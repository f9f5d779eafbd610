package mcap

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// chunkSize is the size before compression at which a chunk is closed.
const chunkSize = 1 << 20

const compression = "zstd"

// Writer writes an indexed MCAP file with compressed, checksummed chunks.
// Schemas and channels stand before the chunks that use them, so a file that
// is cut off anywhere can be read up to its last whole chunk.
//
// After an error from the destination, every method returns that error.
type Writer struct {
	out     io.Writer
	err     error
	written uint64
	pending builder // records on their way to out

	schemaIDs map[Schema]uint16
	channels  []channelIndex // a channel's ID is its place here plus one

	chunk      builder // the messages of the open chunk
	chunkTimes timeRange
	compressor *zstd.Encoder
	compressed []byte

	summary                 map[opcode]*builder
	times                   timeRange
	chunks, metadataRecords uint32
}

type channelIndex struct {
	messages uint64
	inChunk  builder // log time and offset of each message in the open chunk
}

type timeRange struct {
	start, end uint64
	used       bool
}

func (r *timeRange) include(time uint64) {
	if !r.used {
		*r = timeRange{time, time, true}
	}
	r.start, r.end = min(r.start, time), max(r.end, time)
}

// NewWriter begins a file. Nothing reaches out before the first flush.
func NewWriter(out io.Writer, profile, library string) *Writer {
	w := &Writer{out: out, pending: builder(Magic), schemaIDs: map[Schema]uint16{}, summary: map[opcode]*builder{}}
	w.compressor, w.err = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithWindowSize(chunkSize))
	w.pending.record(opHeader, func() {
		w.pending.text(profile)
		w.pending.text(library)
	})
	return w
}

// Size is the bytes in the file so far, without the open chunk.
func (w *Writer) Size() uint64 { return w.written + w.pending.size() }

// Chunks counts the closed chunks. The writer keeps an index entry for each.
func (w *Writer) Chunks() int { return int(w.chunks) }

// AddChannel declares a channel and returns the ID that it gives it.
func (w *Writer) AddChannel(channel Channel) (uint16, error) {
	if len(w.channels) == math.MaxUint16 {
		return 0, fmt.Errorf("a file holds at most %d channels", math.MaxUint16)
	}
	schemaID := w.schemaID(channel.Schema)
	w.channels = append(w.channels, channelIndex{})
	id := uint16(len(w.channels))
	w.declare(opChannel, func(b *builder) {
		b.uint16(id)
		b.uint16(schemaID)
		b.text(channel.Topic)
		b.text(channel.Encoding)
		b.textMap(channel.Metadata)
	})
	return id, w.err
}

func (w *Writer) schemaID(schema Schema) uint16 {
	id, known := w.schemaIDs[schema]
	if known || schema == (Schema{}) {
		return id
	}
	id = uint16(len(w.schemaIDs) + 1)
	w.schemaIDs[schema] = id
	w.declare(opSchema, func(b *builder) {
		b.uint16(id)
		b.text(schema.Name)
		b.text(schema.Encoding)
		b.text(schema.Data)
	})
	return id
}

// declare writes a record now, and again in the summary.
func (w *Writer) declare(op opcode, fields func(*builder)) {
	w.pending.record(op, func() { fields(&w.pending) })
	w.summarize(op, fields)
}

func (w *Writer) summarize(op opcode, fields func(*builder)) {
	if w.summary[op] == nil {
		w.summary[op] = new(builder)
	}
	group := w.summary[op]
	group.record(op, func() { fields(group) })
}

// AddMetadata writes a named set of values.
func (w *Writer) AddMetadata(name string, values map[string]string) {
	start := w.Size()
	w.pending.record(opMetadata, func() {
		w.pending.text(name)
		w.pending.textMap(values)
	})
	w.metadataRecords++
	w.summarize(opMetadataIndex, func(b *builder) {
		b.uint64(start)
		b.uint64(w.Size() - start)
		b.text(name)
	})
}

// Write adds a message to the open chunk, and flushes the chunk if it is full.
func (w *Writer) Write(channelID uint16, logTime uint64, data []byte) error {
	switch {
	case w.err != nil:
		return w.err
	case channelID == 0 || int(channelID) > len(w.channels):
		return fmt.Errorf("there is no channel %d", channelID)
	case len(data) > MaxRecordSize-2*chunkSize:
		return fmt.Errorf("a message of %d bytes is too large", len(data))
	}
	channel := &w.channels[channelID-1]
	channel.messages++
	channel.inChunk.uint64(logTime)
	channel.inChunk.uint64(w.chunk.size())
	w.chunkTimes.include(logTime)
	w.times.include(logTime)
	w.chunk.record(opMessage, func() {
		w.chunk.uint16(channelID)
		w.chunk.uint32(0) // no sequence number
		w.chunk.uint64(logTime)
		w.chunk.uint64(logTime) // the time of publication is not known
		w.chunk.raw(data)
	})
	if len(w.chunk) < chunkSize {
		return nil
	}
	return w.Flush()
}

// Flush closes the open chunk and hands all that is pending to the destination.
func (w *Writer) Flush() error {
	if w.err != nil {
		return w.err
	}
	if len(w.chunk) > 0 {
		w.closeChunk()
	}
	if len(w.pending) > 0 {
		_, w.err = w.out.Write(w.pending)
		w.written, w.pending = w.Size(), w.pending[:0]
	}
	return w.err
}

func (w *Writer) closeChunk() {
	w.compressed = w.compressor.EncodeAll(w.chunk, w.compressed[:0])
	start := w.Size()
	w.pending.record(opChunk, func() {
		w.pending.uint64(w.chunkTimes.start)
		w.pending.uint64(w.chunkTimes.end)
		w.pending.uint64(w.chunk.size())
		w.pending.uint32(crc32.ChecksumIEEE(w.chunk))
		w.pending.text(compression)
		w.pending.uint64(uint64(len(w.compressed)))
		w.pending.raw(w.compressed)
	})
	end := w.Size()
	indexOffsets := w.writeMessageIndexes()
	w.summarize(opChunkIndex, func(b *builder) {
		b.uint64(w.chunkTimes.start)
		b.uint64(w.chunkTimes.end)
		b.uint64(start)
		b.uint64(end - start)
		b.list(func() { b.raw(indexOffsets) })
		b.uint64(w.Size() - end)
		b.text(compression)
		b.uint64(uint64(len(w.compressed)))
		b.uint64(w.chunk.size())
	})
	w.chunks++
	w.chunk, w.chunkTimes = w.chunk[:0], timeRange{}
}

// writeMessageIndexes returns where it put the index of each channel.
func (w *Writer) writeMessageIndexes() (offsets builder) {
	for i := range w.channels {
		id, entries := uint16(i+1), &w.channels[i].inChunk
		if len(*entries) == 0 {
			continue
		}
		offsets.uint16(id)
		offsets.uint64(w.Size())
		w.pending.record(opMessageIndex, func() {
			w.pending.uint16(id)
			w.pending.list(func() { w.pending.raw(*entries) })
		})
		*entries = (*entries)[:0]
	}
	return offsets
}

// Close ends the file with its summary. It does not close the destination.
func (w *Writer) Close() error {
	if err := w.Flush(); err != nil {
		return err
	}
	w.pending.record(opDataEnd, func() { w.pending.uint32(0) }) // the chunks have the checksums
	w.summarize(opStatistics, w.statistics)
	w.writeSummary()
	w.pending.raw([]byte(Magic))
	if err := w.Flush(); err != nil {
		return err
	}
	w.err = errors.New("the file is closed")
	return nil
}

func (w *Writer) statistics(b *builder) {
	var messages uint64
	for _, channel := range w.channels {
		messages += channel.messages
	}
	b.uint64(messages)
	b.uint16(uint16(len(w.schemaIDs)))
	b.uint32(uint32(len(w.channels)))
	b.uint32(0) // attachments
	b.uint32(w.metadataRecords)
	b.uint32(w.chunks)
	b.uint64(w.times.start)
	b.uint64(w.times.end)
	b.list(func() {
		for i, channel := range w.channels {
			b.uint16(uint16(i + 1))
			b.uint64(channel.messages)
		}
	})
}

// writeSummary relies on the opcodes' order: schemas come before channels, and
// those before the statistics, as readers require.
func (w *Writer) writeSummary() {
	summaryStart, checkedFrom := w.Size(), len(w.pending)
	var offsets builder
	for _, op := range slices.Sorted(maps.Keys(w.summary)) {
		offsets.record(opSummaryOffset, func() {
			offsets.raw([]byte{byte(op)})
			offsets.uint64(w.Size())
			offsets.uint64(w.summary[op].size())
		})
		w.pending.raw(*w.summary[op])
	}
	offsetsStart := w.Size()
	w.pending.raw(offsets)
	// The footer's checksum covers its own length, which so cannot be filled in last.
	w.pending.raw([]byte{byte(opFooter)})
	w.pending.uint64(footerSize - prefixSize)
	w.pending.uint64(summaryStart)
	w.pending.uint64(offsetsStart)
	w.pending.uint32(crc32.ChecksumIEEE(w.pending[checkedFrom:]))
}
