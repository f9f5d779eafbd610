// Generate writes the Go types of the .msg, .srv and .action files. Its argument
// is the root of the module.
package main

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

const (
	ownPackage     = "snn_agent_msgs"
	standardFolder = "internal/ros/rosmsgs/definitions/"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate MODULE_ROOT")
	}
	root := os.Args[1]
	files, err := generate(os.DirFS(root))
	if err != nil {
		log.Fatal(err)
	}
	for name, source := range files {
		if err := os.WriteFile(filepath.Join(root, name), source, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the generated files by their paths in the module.
func generate(module fs.FS) (map[string][]byte, error) {
	messages, err := load(module)
	if err != nil {
		return nil, err
	}
	defined := slices.DeleteFunc(messages, func(m *rosidl.Message) bool { return strings.HasSuffix(m.Name, "_Event") })
	messages = slices.DeleteFunc(slices.Clone(defined), func(m *rosidl.Message) bool { return !written.MatchString(m.Name) })
	if err := check(messages); err != nil {
		return nil, err
	}
	public, standard := newFile("msgs"), newFile("rosmsgs", "msgs")
	for _, message := range messages {
		if isPublic(message.Name) {
			public.declare(message)
		} else {
			standard.declare(message)
		}
	}
	registry := newFile("rosmsgs", "internal/ros/rosidl", "internal/ros/transport", "msgs")
	registry.register(messages, defined)

	files := map[string][]byte{}
	for name, file := range map[string]*file{
		"msgs/types.gen.go":                    public,
		"internal/ros/rosmsgs/types.gen.go":    standard,
		"internal/ros/rosmsgs/registry.gen.go": registry,
	} {
		files[name], err = file.source()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return files, nil
}

func load(module fs.FS) ([]*rosidl.Message, error) {
	var messages []*rosidl.Message
	for _, pattern := range []string{
		"msgs/msg/*.msg", "msgs/srv/*.srv", "msgs/action/*.action", standardFolder + "*/msg/*.msg", standardFolder + "*/srv/*.srv",
	} {
		paths, err := fs.Glob(module, pattern)
		if err != nil {
			return nil, err
		}
		for _, file := range paths {
			parsed, err := loadFile(module, file)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
			messages = append(messages, parsed...)
		}
	}
	return messages, nil
}

func loadFile(module fs.FS, file string) ([]*rosidl.Message, error) {
	text, err := fs.ReadFile(module, file)
	if err != nil {
		return nil, err
	}
	name, standard := strings.CutPrefix(strings.TrimSuffix(file, path.Ext(file)), standardFolder)
	if !standard {
		name = ownPackage + strings.TrimPrefix(name, "msgs")
	}
	return rosidl.ParseInterface(name, string(text))
}

// written matches the types that people write, which get a Go type. The node
// API wraps an action's goal, result and feedback for the wire by itself.
var written = regexp.MustCompile(`/[^_/]+(_(Request|Response|Goal|Result|Feedback))?$`)

// check refuses definitions that would give wrong or uncompilable Go.
func check(messages []*rosidl.Message) error {
	definitions := rosidl.Definitions{}
	owners := map[string]string{}
	for _, message := range messages {
		definitions[message.Name] = message.Text
		name := qualifiedName(message.Name, "")
		if owner, taken := owners[name]; taken {
			return fmt.Errorf("%s and %s would both be %s", owner, message.Name, name)
		}
		owners[name] = message.Name
	}
	for _, message := range messages {
		if _, err := definitions.Resolve(message.Name); err != nil {
			return err
		}
		for _, field := range message.Fields {
			if field.Kind == rosidl.WideString {
				return fmt.Errorf("%s: %s is a wstring, which middlewares encode differently", message.Name, field.Name)
			}
			if field.Kind == rosidl.Nested && isPublic(message.Name) && !isPublic(field.TypeName) {
				return fmt.Errorf("%s uses %s, which is not in package msgs", message.Name, field.TypeName)
			}
		}
	}
	return nil
}

// isPublic reports whether a type belongs in package msgs.
func isPublic(name string) bool {
	return strings.HasPrefix(name, ownPackage+"/") || name == "std_msgs/msg/Header" || name == "builtin_interfaces/msg/Time"
}
