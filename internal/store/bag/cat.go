package bag

import (
	"bufio"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/snn-agent/snn-ros/internal/input/printable"
)

// Cat writes the messages of the named topics, or of all, as JSON Lines. One
// that cannot be decoded has its bytes under "data" in place of "message".
func (b *Bag) Cat(ctx context.Context, out io.Writer, topics []string) error {
	wanted := everyTopic
	if len(topics) > 0 {
		info, err := b.Info(ctx)
		if err != nil {
			return err
		}
		selected, err := info.Select(topics)
		if err != nil {
			return err
		}
		wanted = func(topic *Topic) bool {
			return slices.ContainsFunc(selected, func(t TopicInfo) bool { return t.Name == topic.Name })
		}
	}
	lines := bufio.NewWriterSize(out, 1<<16)
	printers := map[*Topic]*printer{}
	err := b.ReadTopics(ctx, wanted, func(m Message) error {
		if printers[m.Topic] == nil {
			printers[m.Topic] = newPrinter(m.Topic, b.warn)
		}
		return printers[m.Topic].print(lines, m)
	})
	return cmp.Or(err, lines.Flush())
}

// printer turns the messages of one topic into lines.
type printer struct {
	*decoders
	start string
	// warn reports the topic's first trouble only.
	warn   func(error)
	warned bool
}

func newPrinter(topic *Topic, warn func(error)) *printer {
	name, _ := json.Marshal(topic.Name) // a string cannot fail
	typeName, _ := json.Marshal(topic.Type)
	start := printable.Line(fmt.Sprintf(`{"topic":%s,"type":%s,"time_ns":`, name, typeName))
	return &printer{decoders: newDecoders(topic), start: start, warn: warn}
}

// print leaves the errors of out to its last write, which returns the first of them.
func (p *printer) print(out *bufio.Writer, m Message) error {
	_, _ = out.Write(strconv.AppendInt(append(out.AvailableBuffer(), p.start...), m.Time, 10))
	decoded, flaw := p.choose(m.Data)
	if flaw != nil && !p.warned {
		p.warned = true
		p.warn(p.complaint(decoded, flaw))
	}
	if decoded != nil {
		_, _ = out.WriteString(`,"message":`)
		decoded.json.Write(out)
	} else {
		_, _ = out.WriteString(`,"data":"`)
		encoder := base64.NewEncoder(base64.StdEncoding, out)
		_, _ = encoder.Write(m.Data)
		encoder.Close()
		_ = out.WriteByte('"')
	}
	_, err := out.WriteString("}\n")
	return err
}
