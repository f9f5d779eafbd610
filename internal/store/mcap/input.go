package mcap

import (
	"bufio"
	"errors"
	"io"
	"math"
)

const bufferSize = 1 << 16

// input is a file, or the inside of a chunk.
type input struct {
	*bufio.Reader
	// section is the source if it can be read anywhere, and else nil.
	section *io.SectionReader
}

func newInput(source io.Reader) input {
	section, _ := source.(*io.SectionReader)
	return input{bufio.NewReaderSize(source, bufferSize), section}
}

// fields reads a few bytes, which are valid until the next read.
func (in input) fields(size int) (parser, error) {
	data, err := in.Peek(size)
	if err != nil {
		return parser{}, err
	}
	_, err = in.Discard(size)
	return parser{rest: data}, err
}

// prefix reads what begins a record.
func (in input) prefix() (op opcode, size uint64, err error) {
	fields, err := in.fields(prefixSize)
	if err != nil {
		return 0, 0, err
	}
	op, size = opcode(fields.number(1)), fields.uint64()
	if op == 0 || size > math.MaxInt64/2 {
		return 0, 0, errors.New("no record begins here")
	}
	return op, size, nil
}

// skip passes over bytes, without reading them where it can.
func (in input) skip(size uint64) error {
	ahead := int64(size) - int64(in.Buffered())
	if ahead <= 0 {
		_, err := in.Discard(int(size))
		return err
	}
	if in.section == nil {
		_, err := io.CopyN(io.Discard, in, int64(size))
		return err
	}
	in.Reset(in.section)
	position, err := in.section.Seek(ahead, io.SeekCurrent)
	if position > in.section.Size() {
		return io.ErrUnexpectedEOF
	}
	return err
}

// maxBlock is the largest block that several records share. It has room for a camera's image.
const maxBlock = 8 << 20

// arena holds the records of one chunk, and reuses its memory for the next.
type arena struct{ block []byte }

func (a *arena) reset() { a.block = a.block[:0] }

// read returns the next size bytes, which are valid until reset.
func (a *arena) read(in io.Reader, size int) ([]byte, error) {
	if size > cap(a.block)-len(a.block) {
		blockSize := max(bufferSize, min(2*cap(a.block), maxBlock))
		if size > blockSize {
			var err error
			a.block, err = ReadClaimed(in, size)
			return a.block, err
		}
		a.block = make([]byte, 0, blockSize)
	}
	start, end := len(a.block), len(a.block)+size
	a.block = a.block[:end]
	_, err := io.ReadFull(in, a.block[start:])
	return a.block[start:end:end], err
}

// ReadClaimed reads as many bytes as a file claims to follow. It sets memory aside for
// them once an eighth has come, so a false size costs little, and a true one little more than itself.
func ReadClaimed(in io.Reader, size int) (_ []byte, err error) {
	var first []byte
	if size > bufferSize {
		first, err = ReadClaimed(in, size/8)
		if err != nil {
			return nil, err
		}
	}
	data := make([]byte, size)
	_, err = io.ReadFull(in, data[copy(data, first):])
	return data, err
}
