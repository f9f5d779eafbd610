package snnagent

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/snn-agent/snn-ros/internal/input/label"
	"github.com/snn-agent/snn-ros/internal/input/setting"
	"github.com/snn-agent/snn-ros/snnagent/internal/evidence"
	"github.com/snn-agent/snn-ros/snnagent/internal/objects"
)

// A memory file is the magic, the version in 4 bytes and the body's length in 8 (both
// little-endian), the body in JSON, and the SHA-256 of all that. Every version
// keeps this frame. The first release wrote version 1, and the second 2.
const (
	magic         = "\x89SNNMEM\n"
	formatVersion = 3
	headerSize    = len(magic) + 4 + 8
)

type body[State any] struct {
	// A number that an older file lacks takes its default.
	Config Config `json:"config"`
	Steps  uint64 `json:"steps"`
	// Vocabulary has a word for each feature neuron in use.
	Vocabulary []word `json:"vocabulary"`
	// Network has the rule's neurons, with paper's random state or evidence's packed experiences.
	Network State `json:"network"`
	// Notes mean nothing to the memory. "grid" has a robot's cells.
	Notes map[string]string `json:"notes,omitempty"`
	// Objects is there in place of a network and a vocabulary.
	Objects *objects.State `json:"objects,omitempty"`
	// Told has the told laws of a memory without objects, and the experiences that mend them.
	Told *objects.State `json:"told,omitempty"`
}

// MarshalBinary returns all that the memory is: its configuration, vocabulary,
// synapses and random state. Equal memories give equal bytes.
func (m *Memory) MarshalBinary() ([]byte, error) {
	stored := body[any]{Config: m.config, Steps: m.steps, Vocabulary: m.vocabulary.words, Notes: m.notes}
	if m.objects != nil {
		stored.Objects = m.objects.State()
	} else {
		stored.Network = m.network.State()
	}
	if m.told != nil {
		stored.Told = m.told.State()
	}
	encoded, err := json.Marshal(stored)
	if err != nil {
		return nil, fmt.Errorf("encoding the memory: %w", err)
	}
	data := binary.LittleEndian.AppendUint32([]byte(magic), formatVersion)
	data = append(binary.LittleEndian.AppendUint64(data, uint64(len(encoded))), encoded...)
	sum := sha256.Sum256(data)
	return append(data, sum[:]...), nil
}

// UnmarshalMemory reads what [Memory.MarshalBinary] wrote, in this release or an
// earlier one. The result goes on exactly as the original would have, except that an
// [Evidence] memory of an earlier release goes on by the present rule.
func UnmarshalMemory(data []byte) (*Memory, error) {
	encoded, err := unframe(data)
	if err != nil {
		return nil, err
	}
	memory, err := decodeBody(encoded, binary.LittleEndian.Uint32(data[len(magic):]))
	if err != nil {
		return nil, fmt.Errorf("the memory is not valid: %w", err)
	}
	return memory, nil
}

func unframe(data []byte) ([]byte, error) {
	switch {
	case len(data) == 0:
		return nil, errors.New("it is empty, not a snnagent memory")
	case !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]):
		return nil, errors.New("it is not a snnagent memory")
	case len(data) < headerSize+sha256.Size:
		return nil, fmt.Errorf("the memory is damaged: it ends after %d bytes", len(data))
	}
	version, length := binary.LittleEndian.Uint32(data[len(magic):]), binary.LittleEndian.Uint64(data[len(magic)+4:])
	summed, sum := data[:len(data)-sha256.Size], data[len(data)-sha256.Size:]
	encoded := summed[headerSize:]
	switch {
	case length != uint64(len(encoded)):
		return nil, fmt.Errorf("the memory is damaged: its body has %d bytes in place of %d", len(encoded), length)
	case sha256.Sum256(summed) != [sha256.Size]byte(sum):
		return nil, errors.New("the memory is damaged: its checksum is wrong")
	case version > formatVersion:
		return nil, fmt.Errorf("the memory has format version %d, and this release reads up to %d: use a newer snnagent", version, formatVersion)
	case version == 0:
		return nil, errors.New("the memory is damaged: there is no format version 0")
	}
	return encoded, nil
}

func decodeBody(encoded []byte, version uint32) (*Memory, error) {
	var stored body[json.RawMessage]
	setting.SetDefaults(&stored.Config) // for settings that are newer than the file
	if err := decodeStrictly(encoded, &stored); err != nil {
		return nil, err
	}
	// An earlier release took a name with a ? as it stood, and its memories go on doing so.
	m, err := newMemory(stored.Config, 0, stored.Objects != nil)
	if err != nil {
		return nil, err
	}
	if len(stored.Vocabulary) > m.vocabulary.capacity {
		return nil, fmt.Errorf("it has %d labels for %d feature neurons", len(stored.Vocabulary), m.vocabulary.capacity)
	}
	m.steps = stored.Steps
	if m.steps >= 1<<63 {
		return nil, fmt.Errorf("%d steps are out of range", m.steps)
	}
	for _, w := range stored.Vocabulary {
		if err := label.Check(w.Label); err != nil {
			return nil, err
		}
		if _, repeated := m.vocabulary.neurons[w.Label]; repeated || w.UsedAt > m.steps {
			return nil, fmt.Errorf("the label %q is repeated or from the future", w.Label)
		}
		neuron, _ := m.vocabulary.add(w.Label, w.UsedAt)
		m.network.SetGroups(neuron, m.config.groupsOf(w.Label))
	}
	for name, text := range stored.Notes {
		if err := m.SetNote(name, text); err != nil {
			return nil, err
		}
	}
	if m.objects != nil {
		if err := m.objects.Restore(stored.Objects, int64(m.steps)); err != nil {
			return nil, err
		}
		return m, nil
	}
	if stored.Told != nil && m.config.Plasticity == Evidence {
		m.told = newMender(m.config)
		if err := m.told.Restore(stored.Told, stored.Told.Steps); err != nil {
			return nil, fmt.Errorf("what it was told: %w", err)
		}
	}
	restore := m.network.Restore
	if learner, ok := m.network.(*evidence.Learner); ok && version < formatVersion {
		restore = [...]func(func(any) error) error{1: learner.MigrateFormat1, 2: learner.MigrateFormat2}[version]
	}
	if err := restore(func(state any) error { return decodeStrictly(stored.Network, state) }); err != nil {
		return nil, err
	}
	return m, nil
}

func decodeStrictly(encoded []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}
