package mcap

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// maxWindow is the most history that zstd's own tools accept unasked.
const maxWindow = 1 << 27

// NewZstdReader returns a decoder whose memory is bounded, and which starts no
// goroutine and so needs no closing.
func NewZstdReader(in io.Reader) (*zstd.Decoder, error) {
	return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
}

// unpacker opens chunks, and reuses its memory from one to the next.
type unpacker struct {
	zstd    *zstd.Decoder
	lz4     *lz4.Reader
	records bytes.Buffer
}

// unpack returns a chunk's records, checked against its size and checksum.
func (u *unpacker) unpack(fields *parser) ([]byte, error) {
	fields.take(8 + 8) // the range of times
	size, checksum, compression := fields.uint64(), fields.uint32(), fields.text()
	records := fields.take(fields.uint64())
	if fields.err != nil {
		return nil, fields.err
	}
	if compression != "" {
		decompressed, err := u.decompress(compression, bytes.NewReader(records))
		if err == nil {
			err = fill(&u.records, decompressed, size)
		}
		if err != nil {
			// Not wrapped: the end of a chunk must not pass for the end of the file.
			return nil, errors.New("a chunk cannot be decompressed: " + err.Error())
		}
		records = u.records.Bytes()
	}
	if checksum != 0 && checksum != crc32.ChecksumIEEE(records) {
		return nil, errors.New("a chunk does not match its checksum")
	}
	return records, nil
}

func (u *unpacker) decompress(compression string, in io.Reader) (_ io.Reader, err error) {
	switch compression {
	case "zstd":
		if u.zstd == nil {
			u.zstd, err = NewZstdReader(in)
			return u.zstd, err
		}
		return u.zstd, u.zstd.Reset(in)
	case "lz4":
		if u.lz4 == nil {
			u.lz4 = lz4.NewReader(nil)
		}
		u.lz4.Reset(in)
		return u.lz4, nil
	default:
		return nil, fmt.Errorf("the compression %q is neither zstd nor lz4", compression)
	}
}
