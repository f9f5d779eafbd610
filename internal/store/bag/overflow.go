package bag

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"os"
)

// overflow is the temporary file of a [sorter]. It is made when it is first needed.
type overflow struct {
	file    *os.File
	size    int64
	topics  []*Topic
	numbers map[*Topic]int
	data    []byte // of the message last read
}

// batch is a sorted part of the file, read up to the data of its first message.
type batch struct {
	*bufio.Reader
	left     int // messages after the first
	dataSize uint64
}

// overflowHeader precedes a message's data in the file.
type overflowHeader struct {
	Time                 int64
	Arrival, Topic, Size uint64
}

func overflowError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the bag is far out of order, and cannot be sorted in %s (set TMPDIR to use another folder): %w", os.TempDir(), err)
}

// write adds a batch, and returns its first message.
func (o *overflow) write(messages []*waiting) (_ *waiting, err error) {
	defer func() { err = overflowError(err) }()
	if o.file == nil {
		o.file, err = os.CreateTemp("", "snnagent-bag-")
		if err != nil {
			return nil, err
		}
		o.numbers = map[*Topic]int{}
		os.Remove(o.file.Name()) // now, so that no crash leaves it behind
	}
	start, out := o.size, bufio.NewWriter(o.file)
	for _, m := range messages {
		header := overflowHeader{m.Time, m.arrival, uint64(o.number(m.Topic)), uint64(len(m.Data))}
		// Flush reports the errors of both.
		_ = binary.Write(out, binary.NativeEndian, header)
		_, _ = out.Write(m.Data)
		o.size += int64(binary.Size(header) + len(m.Data))
	}
	if err := out.Flush(); err != nil {
		return nil, err
	}
	return o.first(&batch{Reader: bufio.NewReader(io.NewSectionReader(o.file, start, o.size-start)), left: len(messages)})
}

func (o *overflow) number(topic *Topic) int {
	if _, known := o.numbers[topic]; !known {
		o.numbers[topic] = len(o.topics)
		o.topics = append(o.topics, topic)
	}
	return o.numbers[topic]
}

func (o *overflow) first(b *batch) (*waiting, error) {
	var header overflowHeader
	if err := binary.Read(b, binary.NativeEndian, &header); err != nil {
		return nil, err
	}
	b.left, b.dataSize = b.left-1, header.Size
	return &waiting{Message{Topic: o.topics[header.Topic], Time: header.Time}, header.Arrival, b}, nil
}

// read gives the first message of a batch its data, which is valid until the
// next call. It returns the message after it, or nil.
func (o *overflow) read(first *waiting) (next *waiting, err error) {
	if first.batch.dataSize > uint64(len(o.data)) {
		o.data = make([]byte, first.batch.dataSize)
	}
	first.Data = o.data[:first.batch.dataSize]
	_, err = io.ReadFull(first.batch, first.Data)
	if err == nil && first.batch.left > 0 {
		next, err = o.first(first.batch)
	}
	return next, overflowError(err)
}

func (o *overflow) close() {
	if o.file != nil {
		o.file.Close()
	}
}
