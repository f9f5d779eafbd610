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

	"github.com/snn-agent/snn-ros/internal/ros/cdr"
	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

// Cat writes the messages of the named topics, or of all, as JSON Lines. One
// that cannot be decoded has its bytes under "data" in place of "message".
func (b *Bag) Cat(ctx context.Context, out io.Writer, topics []string) error {
	var selected []TopicInfo
	if len(topics) > 0 {
		info, err := b.Info(ctx)
		if err != nil {
			return err
		}
		selected, err = info.Select(topics)
		if err != nil {
			return err
		}
	}
	lines := bufio.NewWriterSize(out, 1<<16)
	printers := map[*Topic]*printer{}
	var line []byte
	err := b.Read(ctx, func(m Message) error {
		p, met := printers[m.Topic]
		if !met {
			if selected == nil || slices.ContainsFunc(selected, func(t TopicInfo) bool { return t.Name == m.Topic.Name }) {
				p = newPrinter(m.Topic, b.warn)
			}
			printers[m.Topic] = p
		}
		if p == nil {
			return nil
		}
		line = p.appendLine(line[:0], m)
		_, err := lines.Write(line)
		return err
	})
	return cmp.Or(err, lines.Flush())
}

// printer turns the messages of one topic into lines.
type printer struct {
	start []byte
	own   decoder
	// known stands in where the bag's own schema does not fit its messages.
	known decoder
	// warn reports the topic's first trouble only.
	warn func(outcome string, cause error)
}

// decoder is a definition, or why there is none.
type decoder struct {
	definition *rosidl.Message
	err        error
}

func (d decoder) appendMessage(line, data []byte) ([]byte, error) {
	if d.err != nil {
		return nil, d.err
	}
	return cdr.AppendJSON(append(line, `,"message":`...), data, d.definition)
}

func newPrinter(topic *Topic, warn func(error)) *printer {
	name, _ := json.Marshal(topic.Name) // a string cannot fail
	typeName, _ := json.Marshal(topic.Type)
	p := &printer{start: fmt.Appendf(nil, `{"topic":%s,"type":%s,"time_ns":`, name, typeName)}
	p.own.definition, p.own.err = topic.Definition()
	p.known.err = topic.checkCDR()
	if p.known.err == nil {
		p.known.definition, p.known.err = FindDefinition(topic.Type)
	}
	var once sync.Once
	p.warn = func(outcome string, cause error) {
		once.Do(func() { warn(fmt.Errorf("%s: %w; %s", topic.Name, cause, outcome)) })
	}
	return p
}

func (p *printer) appendLine(line []byte, m Message) []byte {
	line = strconv.AppendInt(append(line, p.start...), m.Time, 10)
	decoded, err := p.own.appendMessage(line, m.Data)
	if err == nil {
		return append(decoded, "}\n"...)
	}
	if other, otherErr := p.known.appendMessage(slices.Clip(line), m.Data); otherErr == nil {
		p.warn("using the type's usual definition in place of the bag's", err)
		return append(other, "}\n"...)
	}
	if errors.Is(err, cdr.ErrLeftover) {
		p.warn("the rest of such messages is left out", err)
		return append(decoded, "}\n"...)
	}
	p.warn("such messages are given in base64", err)
	return append(base64.StdEncoding.AppendEncode(append(line, `,"data":"`...), m.Data), "\"}\n"...)
}
