package mcap

import (
	"cmp"
	"errors"
	"hash/crc32"
	"io"
	"slices"
)

// Summary is what a closed file says of itself at its end.
type Summary struct {
	Channels []*Channel
	Statistics
	// Chunks is empty unless the file has an index of all its chunks.
	Chunks []Chunk

	schemas    map[uint16]Schema
	chunkCount uint32
}

// Chunk is what the index says of a group of messages.
type Chunk struct {
	Offset int64
	// Start and End are the least and the greatest log time.
	Start, End uint64
	// Channels is empty if the index does not list them.
	Channels []uint16
}

func (s *Summary) addStatistics(fields *parser) {
	s.Statistics = Statistics{Messages: fields.uint64(), ByChannel: map[uint16]uint64{}}
	fields.take(2 + 4 + 4 + 4) // the counts of other records
	s.chunkCount = fields.uint32()
	s.Start, s.End = fields.uint64(), fields.uint64()
	fields.list(func(entry *parser) {
		id := entry.uint16()
		s.ByChannel[id] = entry.uint64()
	})
}

func (s *Summary) addChunk(fields *parser) {
	chunk := Chunk{Start: fields.uint64(), End: fields.uint64(), Offset: int64(fields.uint64())}
	fields.uint64() // its length
	fields.list(func(entry *parser) {
		chunk.Channels = append(chunk.Channels, entry.uint16())
		entry.uint64() // where the channel's own index is
	})
	s.Chunks = append(s.Chunks, chunk)
}

type footer struct {
	start        int64
	summaryStart uint64
	summaryCRC   uint32
}

// IsClosed tells whether a file of the given size ends as a whole one does.
func IsClosed(file io.ReaderAt, size int64) bool {
	_, ok := readFooter(file, size)
	return ok
}

func readFooter(file io.ReaderAt, size int64) (_ footer, ok bool) {
	tail := make([]byte, footerSize+len(Magic))
	start := size - int64(len(tail))
	if read, _ := file.ReadAt(tail, start); read < len(tail) {
		return footer{}, false
	}
	records := parser{rest: tail}
	op, body := records.record()
	fields := parser{rest: body}
	summaryStart, _, summaryCRC := fields.uint64(), fields.uint64(), fields.uint32()
	return footer{start, summaryStart, summaryCRC}, op == opFooter && string(records.rest) == Magic
}

// ReadSummary counts a file's messages without reading them. It returns false
// if the summary is absent, damaged or incomplete: only a [Reader] can tell then.
func ReadSummary(file io.ReaderAt, size int64) (_ Summary, ok bool) {
	footer, ok := readFooter(file, size)
	if !ok || footer.summaryStart == 0 || footer.summaryStart > uint64(footer.start) {
		return Summary{}, false
	}
	start := int64(footer.summaryStart)
	length := footer.start + footerSize - start
	checksum := crc32.NewIEEE()
	if _, err := io.Copy(checksum, io.NewSectionReader(file, start, length-crc32.Size)); err != nil ||
		footer.summaryCRC != 0 && footer.summaryCRC != checksum.Sum32() {
		return Summary{}, false
	}
	reader := NewReader(io.NewSectionReader(file, start, length))
	var summary Summary
	reader.next, reader.summary = start, &summary
	if _, err := reader.Next(); !errors.Is(err, io.EOF) || summary.ByChannel == nil {
		return Summary{}, false
	}
	summary.Channels, summary.schemas = reader.Channels(), reader.schemas
	if len(summary.Chunks) != int(summary.chunkCount) {
		summary.Chunks = nil
	}
	slices.SortFunc(summary.Chunks, func(a, b Chunk) int { return cmp.Compare(a.Offset, b.Offset) })
	var counted uint64
	for _, channel := range summary.Channels {
		counted += summary.ByChannel[channel.ID]
	}
	if counted != summary.Messages || len(summary.Channels) == 0 {
		return Summary{}, false
	}
	return summary, true
}
