package bag

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"go.yaml.in/yaml/v3"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
	"github.com/snn-agent/snn-ros/internal/ros/transport"
	"github.com/snn-agent/snn-ros/internal/store/mcap"
	"github.com/snn-agent/snn-ros/internal/store/wholefile"
)

// A new file begins at either limit. The second bounds the index that the
// writer keeps in memory, which would else grow for as long as a robot runs.
const (
	maxFileSize   = 1 << 30
	maxFileChunks = 1 << 14
)

// ErrExists means that a bag would overwrite something.
var ErrExists = errors.New("it exists already, and a bag is never overwritten")

// Writer records a bag of MCAP files. What has been flushed survives a crash;
// metadata.yaml appears when the bag is closed, as it does with rosbag2.
type Writer struct {
	dir       string
	maxChunks int
	topics    []writtenTopic
	all       span
	finished  []fileExtent

	file   *syncedFile
	mcap   *mcap.Writer
	inFile span
}

type writtenTopic struct {
	channel          mcap.Channel
	messages, inFile uint64
}

// Create begins a bag in a folder that is new or empty.
func Create(dir string) (*Writer, error) {
	w := &Writer{maxChunks: maxFileChunks}
	var err error
	w.dir, err = filepath.Abs(dir)
	if err == nil {
		err = CheckUnused(w.dir)
	}
	if err == nil {
		err = os.MkdirAll(w.dir, 0o777)
	}
	if err == nil {
		err = w.beginFile()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot record to %s: %w", dir, err)
	}
	return w, nil
}

// CheckUnused returns [ErrExists] for a file, or a folder that is not empty.
func CheckUnused(dir string) error {
	stat, err := os.Stat(dir)
	if entries, _ := os.ReadDir(dir); len(entries) > 0 || err == nil && !stat.IsDir() {
		return ErrExists
	}
	return nil
}

func (w *Writer) beginFile() error {
	name := fmt.Sprintf("%s_%d.mcap", filepath.Base(w.dir), len(w.finished))
	file, err := os.OpenFile(filepath.Join(w.dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return ErrExists
	}
	if err != nil {
		return err
	}
	w.file, w.mcap, w.inFile = newSyncedFile(file), mcap.NewWriter(file, "ros2", "snnagent"), span{}
	for i := range w.topics {
		w.topics[i].inFile = 0
		if _, err := w.mcap.AddChannel(w.topics[i].channel); err != nil {
			return err
		}
	}
	return w.describeFile()
}

// AddTopic declares a topic with what each of its publishers offers, and returns its number for [Writer.Write].
func (w *Writer) AddTopic(name string, definition *rosidl.Message, offers ...transport.QoS) (int, error) {
	channel := mcap.Channel{
		Topic: name, Encoding: "cdr", Metadata: map[string]string{qosKey: formatOffers(offers)},
		Schema: mcap.Schema{Name: definition.Name, Encoding: "ros2msg", Data: definition.Schema()},
	}
	var err error
	channel.ID, err = w.mcap.AddChannel(channel)
	if err != nil {
		return 0, err
	}
	w.topics = append(w.topics, writtenTopic{channel: channel})
	return len(w.topics) - 1, nil
}

// Write records CDR at a time in nanoseconds since 1970.
func (w *Writer) Write(topic int, time int64, data []byte) error {
	if w.mcap.Size() >= maxFileSize || w.mcap.Chunks() >= w.maxChunks {
		if err := w.endFile(); err != nil {
			return err
		}
		if err := w.beginFile(); err != nil {
			return err
		}
	}
	written := &w.topics[topic]
	if err := w.mcap.Write(written.channel.ID, uint64(time), data); err != nil {
		return err
	}
	written.messages++
	written.inFile++
	w.all.add(1, time, time)
	w.inFile.add(1, time, time)
	return nil
}

// Messages counts what has been written.
func (w *Writer) Messages() uint64 { return w.all.messages }

// Flush makes all that has been written safe from the death of the process, and
// soon after from a power cut.
func (w *Writer) Flush() error {
	if err := w.mcap.Flush(); err != nil {
		return err
	}
	return w.file.syncSoon()
}

// Discard is [Writer.Close], but leaves the folder empty if no message has
// been written.
func (w *Writer) Discard() error {
	if w.all.messages > 0 {
		return w.Close()
	}
	return errors.Join(w.file.close(), os.Remove(w.file.Name()))
}

// Close finishes the bag. If that fails, as on a full disk, the bag can still
// be read as one that was cut off. A file that got no byte is removed.
func (w *Writer) Close() error {
	if err := w.endFile(); err != nil {
		if stat, _ := os.Stat(w.file.Name()); stat != nil && stat.Size() == 0 {
			os.Remove(w.file.Name())
		}
		return err
	}
	text, err := formatYAML(metadataFile{w.metadata(w.all, w.finished, func(t writtenTopic) uint64 { return t.messages })})
	if err != nil {
		return err
	}
	return wholefile.Write(filepath.Join(w.dir, metadataName), text)
}

func (w *Writer) endFile() error {
	w.finished = append(w.finished, w.currentFile())
	return cmp.Or(w.describeFile(), w.mcap.Close(), w.file.close())
}

func (w *Writer) currentFile() fileExtent {
	return fileExtent{Path: filepath.Base(w.file.Name()), Extent: w.inFile.extent()}
}

// describeFile puts the metadata in the file too, where Jazzy looks for the
// version when it opens the file alone.
func (w *Writer) describeFile() error {
	text, err := formatYAML(w.metadata(w.inFile, []fileExtent{w.currentFile()}, func(t writtenTopic) uint64 { return t.inFile }))
	w.mcap.AddMetadata("rosbag2", map[string]string{"serialized_metadata": string(text)})
	return err
}

func (w *Writer) metadata(messages span, files []fileExtent, count func(writtenTopic) uint64) metadata {
	m := metadata{Version: writtenVersion, StorageIdentifier: "mcap", Extent: messages.extent(), Files: files}
	for _, file := range files {
		m.RelativeFilePaths = append(m.RelativeFilePaths, file.Path)
	}
	for _, topic := range w.topics {
		channel := topic.channel
		m.Topics = append(m.Topics, topicCount{
			topicMetadata{channel.Topic, channel.Schema.Name, channel.Encoding, channel.Metadata[qosKey]}, count(topic),
		})
	}
	return m
}

func formatYAML(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(value), encoder.Close())
	return text.Bytes(), err
}
