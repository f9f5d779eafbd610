package snnagent

import (
	"fmt"
	"unicode/utf8"

	"github.com/snn-agent/snn-ros/internal/input/label"
)

// The limits keep the memory's size fixed.
const (
	maxNotes     = 16
	maxNoteBytes = 1024
)

// Note returns what [Memory.SetNote] has stored under a name, or "".
func (m *Memory) Note(name string) string { return m.notes[name] }

// SetNote stores a text that is saved with the memory and means nothing to it,
// such as where a robot's cells lie on its map. An empty text removes the note.
// A memory holds 16 notes of 1024 bytes.
func (m *Memory) SetNote(name, text string) error {
	if err := label.Check(name); err != nil {
		return fmt.Errorf("a note's name: %w", err)
	}
	_, replaces := m.notes[name]
	switch {
	case text == "":
		delete(m.notes, name)
	case len(text) > maxNoteBytes || !utf8.ValidString(text):
		return fmt.Errorf("the note %q must be at most %d bytes of UTF-8", name, maxNoteBytes)
	case !replaces && len(m.notes) == maxNotes:
		return fmt.Errorf("there is no room for the note %q: a memory holds %d", name, maxNotes)
	default:
		m.notes[name] = text
	}
	return nil
}
