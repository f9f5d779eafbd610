package mcap

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

const (
	// maxWindow is the most history that zstd's own tools accept unasked.
	maxWindow = 1 << 27
	// maxCompressionName is far longer than the names that MCAP knows.
	maxCompressionName = 64
)

// NewZstdReader returns a decoder whose memory is bounded, and which starts no
// goroutine and so needs no closing.
func NewZstdReader(in io.Reader) (*zstd.Decoder, error) {
	return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

type chunkHeader struct {
	compression string
	checksum    uint32 // 0 if there is none
	// size is the bytes of the records, stored is those that they take in the
	// file, and trailing is those that follow them in the chunk.
	size, stored, trailing uint64
}

func readChunkHeader(in input, chunkSize uint64) (h chunkHeader, err error) {
	const fixedSize = 8 + 8 + 8 + 4 + 4
	fields, err := in.fields(fixedSize)
	if err != nil {
		return h, err
	}
	fields.take(8 + 8) // the range of times
	h.size, h.checksum = fields.uint64(), fields.uint32()
	nameSize := uint64(fields.uint32())
	headerSize := fixedSize + nameSize + 8
	if nameSize > maxCompressionName || headerSize > chunkSize {
		return h, errShortRecord
	}
	fields, err = in.fields(int(nameSize) + 8)
	if err != nil {
		return h, err
	}
	h.compression, h.stored = string(fields.take(nameSize)), fields.uint64()
	if h.compression == "" {
		h.size = h.stored
	}
	if h.stored > chunkSize-headerSize || h.size > math.MaxInt64 {
		return h, errShortRecord
	}
	h.trailing = chunkSize - headerSize - h.stored
	return h, nil
}

// readChunk queues a chunk's messages in the order of their times.
func (r *Reader) readChunk(size uint64) error {
	header, err := readChunkHeader(r.file, size)
	if err != nil {
		return err
	}
	if header.compression == "" && header.checksum == 0 {
		err = r.readRecords(r.file, header.size) // which can then skip without reading
	} else {
		err = r.readPacked(header)
	}
	if err != nil {
		return err
	}
	byTime := func(a, b Message) int { return cmp.Compare(a.LogTime, b.LogTime) }
	if !slices.IsSortedFunc(r.queue, byTime) {
		slices.SortStableFunc(r.queue, byTime)
	}
	return r.file.skip(header.trailing)
}

// readPacked reads records that are compressed, or have a checksum.
func (r *Reader) readPacked(header chunkHeader) error {
	stored := &io.LimitedReader{R: r.file.Reader, N: int64(header.stored)}
	unpacked, err := r.unpacker.open(header.compression, stored)
	if err != nil {
		return err
	}
	checksum := crc32.NewIEEE()
	r.unpacker.records.Reset(io.TeeReader(io.LimitReader(unpacked, int64(header.size)), checksum))
	recordsErr := r.readRecords(input{Reader: &r.unpacker.records}, header.size)
	if err := r.file.skip(uint64(stored.N)); err != nil {
		return err // the file ends here, whatever the records made of that
	}
	if _, tooLarge := errors.AsType[*SizeError](recordsErr); tooLarge {
		return recordsErr
	}
	if recordsErr != nil {
		// Not wrapped: the end of a chunk must not pass for the end of the file.
		return errors.New("a chunk cannot be unpacked: " + recordsErr.Error())
	}
	if header.checksum != 0 && header.checksum != checksum.Sum32() {
		return errors.New("a chunk does not match its checksum")
	}
	return nil
}

// readRecords reads the records that fill the next bytes.
func (r *Reader) readRecords(in input, bytes uint64) error {
	for bytes > 0 {
		if bytes < prefixSize {
			return errShortRecord
		}
		op, size, err := in.prefix()
		switch {
		case err != nil:
			return err
		case op == opChunk || op == opFooter:
			return fmt.Errorf("a record of kind %d stands inside a chunk", op)
		case size > bytes-prefixSize:
			return errShortRecord
		}
		if err := r.readRecord(in, op, size); err != nil {
			return err
		}
		bytes -= prefixSize + size
	}
	return nil
}

// unpacker opens chunks, and reuses its memory from one to the next.
type unpacker struct {
	zstd    *zstd.Decoder
	lz4     *lz4.Reader
	records bufio.Reader
}

func (u *unpacker) open(compression string, stored io.Reader) (_ io.Reader, err error) {
	switch compression {
	case "":
		return stored, nil
	case "zstd":
		if u.zstd == nil {
			u.zstd, err = NewZstdReader(stored)
			return u.zstd, err
		}
		return u.zstd, u.zstd.Reset(stored)
	case "lz4":
		if u.lz4 == nil {
			u.lz4 = lz4.NewReader(nil)
		}
		u.lz4.Reset(stored)
		return u.lz4, nil
	default:
		return nil, fmt.Errorf("the compression %q is neither zstd nor lz4", compression)
	}
}
