package cdr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
)

// Alignment counts from the end of the header.
const headerSize = 4

var errShort = errors.New("the data ends too soon")

// padding is the gap before a value whose size is a power of two.
func padding(offset, size int) int { return -offset & (size - 1) }

type writer struct {
	buf    []byte
	origin int
}

func newWriter(buf []byte) writer {
	return writer{buf: append(buf, 0, 1, 0, 0), origin: len(buf) + headerSize}
}

// number writes the low size bytes of value.
func (w *writer) number(size int, value uint64) {
	for range padding(len(w.buf)-w.origin, size) {
		w.buf = append(w.buf, 0)
	}
	switch size {
	case 1:
		w.buf = append(w.buf, byte(value))
	case 2:
		w.buf = binary.LittleEndian.AppendUint16(w.buf, uint16(value))
	case 4:
		w.buf = binary.LittleEndian.AppendUint32(w.buf, uint32(value))
	default:
		w.buf = binary.LittleEndian.AppendUint64(w.buf, value)
	}
}

func (w *writer) text(s string) {
	w.number(4, uint64(len(s)+1))
	w.buf = append(append(w.buf, s...), 0)
}

type reader struct {
	data      []byte // without the header
	offset    int
	bigEndian bool
}

func newReader(data []byte) (reader, error) {
	if len(data) < headerSize {
		return reader{}, errShort
	}
	if data[0] != 0 || data[1] > 1 {
		return reader{}, fmt.Errorf("the encoding %#x is not plain CDR", data[:2])
	}
	return reader{data: data[headerSize:], bigEndian: data[1] == 0}, nil
}

func (r *reader) remaining() int { return len(r.data) - r.offset }

// take returns bytes that the caller knows to be there.
func (r *reader) take(count int) []byte {
	r.offset += count
	return r.data[r.offset-count : r.offset]
}

// number reads an unsigned value of size bytes.
func (r *reader) number(size int) (uint64, error) {
	gap := padding(r.offset, size)
	if gap+size > r.remaining() {
		return 0, errShort
	}
	var value uint64
	switch raw := r.take(gap + size)[gap:]; size {
	case 1:
		value = uint64(raw[0])
	case 2:
		value = uint64(binary.LittleEndian.Uint16(raw))
	case 4:
		value = uint64(binary.LittleEndian.Uint32(raw))
	default:
		value = binary.LittleEndian.Uint64(raw)
	}
	if r.bigEndian {
		value = bits.ReverseBytes64(value) >> (64 - 8*size)
	}
	return value, nil
}

// length reads how many elements follow, and makes sure that the data has room
// for them at leastSize bytes each.
func (r *reader) length(leastSize int) (int, error) {
	length, err := r.number(4)
	if err != nil {
		return 0, err
	}
	if length > uint64(r.remaining()/leastSize) {
		return 0, fmt.Errorf("a length of %d does not fit the %d bytes that are left", length, r.remaining())
	}
	return int(length), nil
}

// text returns a string's bytes, which still belong to the data.
func (r *reader) text() ([]byte, error) {
	length, err := r.length(1)
	if err != nil || length == 0 {
		return nil, err
	}
	text := r.take(length)
	if text[length-1] != 0 {
		return nil, errors.New("a string lacks its closing zero byte")
	}
	return text[:length-1], nil
}

func signExtend(value uint64, size int) int64 {
	shift := 64 - 8*size
	return int64(value<<shift) >> shift
}

// checkBound passes any length if bound is 0.
func checkBound(length, bound int) error {
	if bound > 0 && length > bound {
		return fmt.Errorf("a length of %d is over the bound of %d", length, bound)
	}
	return nil
}

// fieldError says where in a message a fault lies.
type fieldError struct {
	path  string
	cause error
}

func (e *fieldError) Error() string { return e.path[1:] + ": " + e.cause.Error() }
func (e *fieldError) Unwrap() error { return e.cause }

func inField(name string, err error) error { return within("."+name, err) }
func inElement(index int, err error) error { return within(fmt.Sprintf("[%d]", index), err) }

func within(step string, err error) error {
	if inner, ok := errors.AsType[*fieldError](err); ok {
		return &fieldError{step + inner.path, inner.cause}
	}
	return &fieldError{step, err}
}
