package bag

import (
	"bufio"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/snn-agent/snn-ros/internal/input/printable"
	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/rosmsgs"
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
	start string
	own   decoder
	// known stands in where the bag's own schema does not fit its messages.
	known decoder
	// warn reports the topic's first trouble only.
	warn func(outcome string, cause error)
}

// decoder has a definition, or why there is none.
type decoder struct {
	definition *rosidl.Message
	err        error
	json       cdr.JSON
}

func (d *decoder) load(data []byte) error {
	if d.err != nil {
		return d.err
	}
	return d.json.Load(data, d.definition)
}

func newPrinter(topic *Topic, warn func(error)) *printer {
	name, _ := json.Marshal(topic.Name) // a string cannot fail
	typeName, _ := json.Marshal(topic.Type)
	p := &printer{start: printable.Line(fmt.Sprintf(`{"topic":%s,"type":%s,"time_ns":`, name, typeName))}
	p.own.definition, p.own.err = topic.Definition()
	p.known.err = topic.checkCDR()
	if p.known.err == nil {
		p.known.definition, p.known.err = rosmsgs.Find(topic.Type)
	}
	var once sync.Once
	p.warn = func(outcome string, cause error) {
		once.Do(func() { warn(fmt.Errorf("%s: %w; %s", topic.Name, cause, outcome)) })
	}
	return p
}

// print leaves the errors of out to its last write, which returns the first of them.
func (p *printer) print(out *bufio.Writer, m Message) error {
	_, _ = out.Write(strconv.AppendInt(append(out.AvailableBuffer(), p.start...), m.Time, 10))
	if decoded := p.decode(m); decoded != nil {
		_, _ = out.WriteString(`,"message":`)
		decoded.Write(out)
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

// decode returns nil if no definition fits.
func (p *printer) decode(m Message) *cdr.JSON {
	err := p.own.load(m.Data)
	if m.Topic.hasEmptySchema() && p.known.err != nil && p.own.err == nil && !looksEmpty(m.Data) {
		err = fmt.Errorf("the bag's schema is empty, but the message is not, and %w", p.known.err)
	}
	switch {
	case err == nil:
		return &p.own.json
	case p.known.load(m.Data) == nil:
		p.warn("using the type's usual definition in place of the bag's", err)
		return &p.known.json
	case errors.Is(err, cdr.ErrLeftover):
		p.warn("the rest of such messages is left out", err)
		return &p.own.json
	default:
		p.warn("such messages are given in base64", err)
		return nil
	}
}

// looksEmpty tells whether CDR can be that of a type without fields: the header,
// and at most a zero byte that is padded to four.
func looksEmpty(data []byte) bool {
	const header, padded = 4, 4
	return len(data) <= header || len(data) <= header+padded && data[header] == 0
}
