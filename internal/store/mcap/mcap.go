// Package mcap reads and writes MCAP, the container of ROS 2 bags. The format
// is specified at https://mcap.dev/spec.
package mcap

import "fmt"

// Magic opens every MCAP file, and ends one that was closed.
const Magic = "\x89MCAP0\r\n"

// MaxRecordSize is the most bytes that a message, or the wanted messages of a chunk, may take.
const MaxRecordSize = 1 << 30

// SizeError reports a message that is too large to be read.
type SizeError struct {
	Topic string
	Size  uint64
}

func (e *SizeError) Error() string {
	return fmt.Sprintf("a message of %d bytes on %s passes the limit of %d MiB for a message or a chunk", e.Size, e.Topic, MaxRecordSize>>20)
}

type opcode byte

const (
	opHeader        opcode = 1
	opFooter        opcode = 2
	opSchema        opcode = 3
	opChannel       opcode = 4
	opMessage       opcode = 5
	opChunk         opcode = 6
	opMessageIndex  opcode = 7
	opChunkIndex    opcode = 8
	opStatistics    opcode = 11
	opMetadata      opcode = 12
	opMetadataIndex opcode = 13
	opSummaryOffset opcode = 14
	opDataEnd       opcode = 15
)

const (
	prefixSize = 1 + 8                  // opcode and length
	footerSize = prefixSize + 8 + 8 + 4 // two offsets and a checksum
)

// Schema defines a message type.
type Schema struct {
	Name     string
	Encoding string
	Data     string
}

// Channel is a stream of messages on one topic.
type Channel struct {
	ID       uint16
	Topic    string
	Encoding string
	// Schema is zero if the channel has none.
	Schema   Schema
	Metadata map[string]string
}

// Message is one message of a channel.
type Message struct {
	Channel *Channel
	// LogTime is when it was recorded, in nanoseconds.
	LogTime uint64
	Data    []byte
}

// Statistics counts the messages of a file.
type Statistics struct {
	Messages uint64
	// Start and End are the least and the greatest log time.
	Start, End uint64
	ByChannel  map[uint16]uint64
}
