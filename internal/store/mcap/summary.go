package mcap

import (
	"errors"
	"hash/crc32"
	"io"
)

// Summary is what a closed file says of itself at its end.
type Summary struct {
	Channels []*Channel
	Statistics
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
	reader.next = start
	if _, err := reader.Next(); !errors.Is(err, io.EOF) || reader.statistics == nil {
		return Summary{}, false
	}
	summary := Summary{Channels: reader.Channels(), Statistics: *reader.statistics}
	var counted uint64
	for _, channel := range summary.Channels {
		counted += summary.ByChannel[channel.ID]
	}
	return summary, counted == summary.Messages && len(summary.Channels) > 0
}
