package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/snn-agent/snn-ros/internal/input/printable"
)

// output gives a command the flag --json.
type output struct {
	JSON bool `help:"Write the result as JSON."`
}

func (o output) print(result fmt.Stringer) error {
	text, err := o.format(result)
	if err != nil {
		return err
	}
	_, err = fmt.Print(printable.Text(text))
	return err
}

func (o output) format(result fmt.Stringer) (string, error) {
	if !o.JSON {
		return result.String(), nil
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(result)
	return text.String(), err
}

func warn(err error) { fmt.Fprintln(os.Stderr, "snnagent: warning:", printable.Line(err.Error())) }
