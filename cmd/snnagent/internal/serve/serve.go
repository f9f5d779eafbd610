// Package serve is the agent for a program in any language: one JSON request a
// line in, one answer a line out. docs/python.md describes the requests.
package serve

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/snn-agent/snn-ros/internal/input/usage"
	"github.com/snn-agent/snn-ros/internal/ros/node"
	"github.com/snn-agent/snn-ros/internal/store/inspect"
	"github.com/snn-agent/snn-ros/nodes/decision"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

// Name is the node's, by which parameters address it.
const Name = "serve"

// maxLine leaves room for the largest experience, which is 10 MiB of atoms.
const maxLine = 16 << 20

var errLongLine = fmt.Errorf("the line is longer than %d MiB", maxLine>>20)

// Node serves the requests of in until it ends. Being a node gives it the
// parameters of semantic_memory and decision, and the care of the memory's file.
func Node(in io.Reader, out io.Writer) node.Definition {
	return node.Definition{Name: Name, Setup: func(n *node.Node) error {
		store, err := semanticmemory.Host(n)
		if err != nil {
			return err
		}
		decider, policy, err := decision.Host(n, store.Seed(), store.Memory)
		if err != nil {
			return err
		}
		a := &agent{store: store, decider: decider, policy: policy, log: n.LogEvery(5 * time.Second)}
		blank := store.Memory()
		paceCollector(blank) // for the loading
		n.OnStart(func() error {
			paceCollector(store.Memory())
			if store.Memory() == blank && !n.Given("activities") {
				return usage.Errorf("a new memory needs --activities, such as --activities left,right")
			}
			// Only this goroutine waits for the client, so a signal is obeyed whatever the client does.
			go converse(n, a, in, out)
			return nil
		})
		return nil
	}}
}

// paceCollector keeps the heap from doubling where most of it is an evidence memory, which stays. One with objects makes more garbage.
func paceCollector(memory *snnagent.Memory) {
	percent := 100
	if memory.Config().Plasticity == snnagent.Evidence && !inspect.HasObjects(memory) {
		percent = 20
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// converse answers on the node's goroutine, and ends the node when the input ends.
func converse(n *node.Node, a *agent, in io.Reader, out io.Writer) {
	err := answerLines(in, out, func(line []byte) (answer any, err error) {
		err = n.Do(context.Background(), func() { answer = a.answer(line) })
		return answer, err
	})
	_ = n.Do(context.Background(), func() { // fails only if the node has ended already
		n.Fail(err)
		n.Finish()
	})
}

func answerLines(in io.Reader, out io.Writer, handle func(line []byte) (any, error)) error {
	reader := bufio.NewReaderSize(in, 1<<16)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	var line []byte
	for {
		var answer any
		var err error
		line, err = readLine(reader, line[:0])
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errLongLine):
			answer = refusal{err.Error()}
		case err != nil:
			return fmt.Errorf("read a request: %w", err)
		default:
			answer, err = handle(line)
			if err != nil {
				return err
			}
		}
		if err := encoder.Encode(answer); err != nil {
			return fmt.Errorf("write an answer: %w", err)
		}
	}
}

// readLine appends the next line, which may lack its newline if it is the last.
// A line that is too long is read to its end but not kept.
func readLine(reader *bufio.Reader, line []byte) ([]byte, error) {
	for length := 0; ; {
		part, err := reader.ReadSlice('\n')
		length += len(part)
		if length <= maxLine {
			line = append(line, part...)
		}
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case err != nil && (length == 0 || !errors.Is(err, io.EOF)):
			return line, err
		case length > maxLine:
			return line, errLongLine
		}
		return line, nil
	}
}
