package mcap

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
)

// builder appends records and their fields.
type builder []byte

func (b *builder) uint16(v uint16) { *b = binary.LittleEndian.AppendUint16(*b, v) }
func (b *builder) uint32(v uint32) { *b = binary.LittleEndian.AppendUint32(*b, v) }
func (b *builder) uint64(v uint64) { *b = binary.LittleEndian.AppendUint64(*b, v) }
func (b *builder) raw(data []byte) { *b = append(*b, data...) }
func (b *builder) size() uint64    { return uint64(len(*b)) }

func (b *builder) text(s string) {
	b.uint32(uint32(len(s)))
	*b = append(*b, s...)
}

// list puts their length in bytes before the items.
func (b *builder) list(items func()) {
	b.uint32(0)
	start := len(*b)
	items()
	binary.LittleEndian.PutUint32((*b)[start-4:], uint32(len(*b)-start))
}

func (b *builder) textMap(entries map[string]string) {
	b.list(func() {
		for _, key := range slices.Sorted(maps.Keys(entries)) {
			b.text(key)
			b.text(entries[key])
		}
	})
}

func (b *builder) record(op opcode, fields func()) {
	*b = append(*b, byte(op))
	b.uint64(0)
	start := len(*b)
	fields()
	binary.LittleEndian.PutUint64((*b)[start-8:], uint64(len(*b)-start))
}

var errShortRecord = errors.New("a record is shorter than its fields")

// parser takes fields off the front of some bytes. Once it has run out it
// yields zeros and keeps the error.
type parser struct {
	rest []byte
	err  error
}

func (p *parser) more() bool { return len(p.rest) > 0 }

func (p *parser) take(size uint64) []byte {
	if size > uint64(len(p.rest)) {
		p.rest, p.err = nil, errShortRecord
		return nil
	}
	taken := p.rest[:size:size]
	p.rest = p.rest[size:]
	return taken
}

func (p *parser) number(size uint64) uint64 {
	var padded [8]byte
	copy(padded[:], p.take(size))
	return binary.LittleEndian.Uint64(padded[:])
}

func (p *parser) uint16() uint16 { return uint16(p.number(2)) }
func (p *parser) uint32() uint32 { return uint32(p.number(4)) }
func (p *parser) uint64() uint64 { return p.number(8) }
func (p *parser) text() string   { return string(p.take(p.number(4))) }

// list calls item until the list's bytes are used up.
func (p *parser) list(item func(*parser)) {
	items := parser{rest: p.take(p.number(4))}
	for items.more() {
		item(&items)
	}
	if items.err != nil {
		p.rest, p.err = nil, items.err
	}
}

func (p *parser) record() (opcode, []byte) {
	return opcode(p.number(1)), p.take(p.uint64())
}
