package cdr

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// ErrLeftover means that more than padding follows a message's last field, so
// the definition may be another type's, or an older one.
var ErrLeftover = errors.New("the data is longer than its definition")

// maxPadding is the most that rounding up to the largest alignment adds.
const maxPadding = 7

// AppendJSON decodes CDR by a resolved definition and adds it to buf as one
// JSON object, with the definition's field names in their order. Numbers that
// JSON lacks become the strings "NaN", "Infinity" and "-Infinity". On an error
// it returns buf as it was, but with [ErrLeftover] it adds the object too.
func AppendJSON(buf, data []byte, definition *rosidl.Message) ([]byte, error) {
	t := transcoder{out: buf}
	err := t.run(data, definition)
	if err != nil && !errors.Is(err, ErrLeftover) {
		return buf, err
	}
	return t.out, err
}

// pieceSize is how much text a [JSON] holds at a time.
const pieceSize = 1 << 16

// JSON is [AppendJSON] for messages of any size, whose text it never holds whole.
// The zero value is ready, and can serve for one message after another.
type JSON struct {
	text []byte
	// These are set if the text is too long to keep, and so is made again.
	data       []byte
	definition *rosidl.Message
}

// Load finds out whether a message can be decoded. If the error is nil or
// [ErrLeftover], [JSON.Write] may follow, while the data is still valid.
func (j *JSON) Load(data []byte, definition *rosidl.Message) error {
	t := transcoder{out: j.text[:0], sink: io.Discard}
	err := t.run(data, definition)
	*j = JSON{text: t.out}
	if t.inPieces {
		j.data, j.definition = data, definition
	}
	return err
}

// Write writes the loaded message. As with any use of a [bufio.Writer], its Flush reports a failure.
func (j *JSON) Write(out *bufio.Writer) {
	if j.definition != nil {
		t := transcoder{out: j.text[:0], sink: out}
		_ = t.run(j.data, j.definition) // Load has reported the error
		j.text = t.out
	}
	_, _ = out.Write(j.text)
}

// transcoder consumes at least one byte for each value that it writes, so no
// definition can make it work without end.
type transcoder struct {
	reader
	out []byte
	// sink, unless it is nil, takes the text a piece at a time.
	sink     io.Writer
	inPieces bool
}

func (t *transcoder) run(data []byte, definition *rosidl.Message) (err error) {
	t.reader, err = newReader(data)
	switch {
	case err != nil:
	case len(definition.Fields) == 0 && t.remaining() == 0: // some writers leave out the one byte
		t.out = append(t.out, "{}"...)
	default:
		err = t.message(definition)
	}
	if err == nil && t.remaining() > maxPadding {
		err = ErrLeftover
	}
	if err != nil {
		return fmt.Errorf("decode %s: %w", definition.Name, err)
	}
	return nil
}

func (t *transcoder) handOver() {
	if len(t.out) >= pieceSize && t.sink != nil {
		_, _ = t.sink.Write(t.out)
		t.out, t.inPieces = t.out[:0], true
	}
}

func (t *transcoder) message(definition *rosidl.Message) error {
	if len(definition.Fields) == 0 {
		t.out = append(t.out, "{}"...)
		_, err := t.number(1)
		return err
	}
	lead := byte('{')
	for i := range definition.Fields {
		field := &definition.Fields[i]
		if field.Optional && t.remaining() < field.Kind.Size() && i > 0 {
			break
		}
		t.out = append(append(append(t.out, lead, '"'), field.Name...), '"', ':')
		lead = ','
		if err := t.field(field); err != nil {
			return inField(field.Name, err)
		}
	}
	t.out = append(t.out, '}')
	return nil
}

func (t *transcoder) field(field *rosidl.Field) error {
	if field.Shape == rosidl.Single {
		return t.value(field)
	}
	length := field.Length
	if field.Shape == rosidl.Sequence {
		var err error
		length, err = t.length(max(1, field.Kind.Size()))
		if err := cmp.Or(err, checkBound(length, field.Length)); err != nil {
			return err
		}
	}
	t.out = append(t.out, '[')
	for i := range length {
		size := field.Kind.Size()
		if checkOnly := t.inPieces && t.sink == io.Discard; checkOnly && i > 0 && size > 0 && length-i <= t.remaining()/size {
			t.take((length - i) * size) // any bits make a number
			break
		}
		if i > 0 {
			t.out = append(t.out, ',')
		}
		if err := t.value(field); err != nil {
			return inElement(i, err)
		}
	}
	t.out = append(t.out, ']')
	return nil
}

func (t *transcoder) value(field *rosidl.Field) error {
	t.handOver()
	switch field.Kind {
	case rosidl.Nested:
		return t.message(field.Type)
	case rosidl.String:
		text, err := t.text()
		t.quote(text)
		return err
	case rosidl.WideString:
		text, err := t.wideText()
		t.quote([]byte(text))
		return err
	}
	size := field.Kind.Size()
	bits, err := t.number(size)
	switch field.Kind {
	case rosidl.Bool:
		t.out = strconv.AppendBool(t.out, bits != 0)
	case rosidl.Int8, rosidl.Int16, rosidl.Int32, rosidl.Int64:
		t.out = strconv.AppendInt(t.out, signExtend(bits, size), 10)
	case rosidl.Float32:
		t.out = appendFloat(t.out, float64(math.Float32frombits(uint32(bits))), 32)
	case rosidl.Float64:
		t.out = appendFloat(t.out, math.Float64frombits(bits), 64)
	default:
		t.out = strconv.AppendUint(t.out, bits, 10)
	}
	return err
}

func appendFloat(out []byte, value float64, bitSize int) []byte {
	switch magnitude := math.Abs(value); {
	case math.IsNaN(value):
		return append(out, `"NaN"`...)
	case math.IsInf(value, 1):
		return append(out, `"Infinity"`...)
	case math.IsInf(value, -1):
		return append(out, `"-Infinity"`...)
	case magnitude != 0 && (magnitude < 1e-6 || magnitude >= 1e21):
		return strconv.AppendFloat(out, value, 'e', -1, bitSize)
	default:
		return strconv.AppendFloat(out, value, 'f', -1, bitSize)
	}
}

// quote escapes all control characters, also those that JSON would allow, and
// puts U+FFFD for each byte that is not UTF-8.
func (t *transcoder) quote(text []byte) {
	t.out = append(t.out, '"')
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		t.handOver()
		switch {
		case r == '"' || r == '\\':
			t.out = append(t.out, '\\', byte(r))
		case r == '\n':
			t.out = append(t.out, `\n`...)
		case unicode.IsControl(r):
			t.out = fmt.Appendf(t.out, `\u%04x`, r)
		default:
			t.out = utf8.AppendRune(t.out, r)
		}
	}
	t.out = append(t.out, '"')
}
