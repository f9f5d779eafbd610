package snnagent_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/snn-agent/snn-ros/snnagent"
)

func TestNotesAreSavedWithTheMemoryAndAreBounded(t *testing.T) {
	memory := newMemory(t, snnagent.Paper, 1)
	for i := range 16 {
		require.NoError(t, memory.SetNote(fmt.Sprint("note ", i), "first"))
	}
	assert.ErrorContains(t, memory.SetNote("another", "text"), "no room")
	assert.ErrorContains(t, memory.SetNote("note 0", strings.Repeat("x", 1025)), "1024 bytes")
	for _, note := range [][2]string{{"note 0", "second"}, {"note 1", ""}, {"another", "text"}} {
		require.NoError(t, memory.SetNote(note[0], note[1]))
	}
	loaded := must(snnagent.UnmarshalMemory([]byte(bytesOf(t, memory))))(t)
	for name, want := range map[string]string{"note 0": "second", "note 1": "", "note 2": "first", "another": "text"} {
		if got := loaded.Note(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}
