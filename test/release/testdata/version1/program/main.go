// This program compiles against release 30e6a0c. It cannot name the type of a node, which is internal.
package main

import (
	"fmt"

	"github.com/snn-agent/snn-ros/nodes"
	"github.com/snn-agent/snn-ros/nodes/semanticmemory"
	"github.com/snn-agent/snn-ros/snnagent"
)

type teacher func(*snnagent.Memory) error

func teach(*snnagent.Memory) error { return nil }

var offline = semanticmemory.Offline

func main() {
	all := append(nodes.All(),
		semanticmemory.Offline(teach),
		semanticmemory.Offline(teacher(teach)),
		semanticmemory.Offline(nil),
		offline(func(*snnagent.Memory) error { return nil }),
	)
	for _, definition := range all {
		fmt.Println(definition.Name, definition.Summary, definition.Observer, definition.Setup != nil)
	}
}
