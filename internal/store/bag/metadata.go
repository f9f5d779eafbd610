package bag

import (
	"errors"
	"fmt"
	"io"
	"os"

	"go.yaml.in/yaml/v3"

	"github.com/snn-agent/snn-ros/internal/ros/rosidl"
)

const (
	metadataName    = "metadata.yaml"
	maxMetadataSize = 16 << 20
	// writtenVersion is Humble's own, which all later releases read.
	writtenVersion = 5
	newestVersion  = 9
)

type metadataFile struct {
	Metadata metadata `yaml:"rosbag2_bagfile_information"`
}

// metadata has the keys of version 5. Later versions add none that matter here.
type metadata struct {
	Version           int          `yaml:"version"`
	StorageIdentifier string       `yaml:"storage_identifier"`
	Extent            extent       `yaml:",inline"`
	Topics            []topicCount `yaml:"topics_with_message_count"`
	CompressionFormat string       `yaml:"compression_format"`
	CompressionMode   string       `yaml:"compression_mode"`
	RelativeFilePaths []string     `yaml:"relative_file_paths"`
	Files             []fileExtent `yaml:"files"`
}

type extent struct {
	Duration struct {
		Nanoseconds int64 `yaml:"nanoseconds"`
	} `yaml:"duration"`
	StartingTime struct {
		Nanoseconds int64 `yaml:"nanoseconds_since_epoch"`
	} `yaml:"starting_time"`
	MessageCount uint64 `yaml:"message_count"`
}

func (s span) extent() extent {
	e := extent{MessageCount: s.messages}
	e.Duration.Nanoseconds, e.StartingTime.Nanoseconds = s.end-s.start, s.start
	return e
}

type fileExtent struct {
	Path   string `yaml:"path"`
	Extent extent `yaml:",inline"`
}

type topicCount struct {
	Topic        topicMetadata `yaml:"topic_metadata"`
	MessageCount uint64        `yaml:"message_count"`
}

type topicMetadata struct {
	Name                string `yaml:"name"`
	Type                string `yaml:"type"`
	SerializationFormat string `yaml:"serialization_format"`
	// OfferedQoS is YAML in a string up to version 8, and then a list.
	OfferedQoS any `yaml:"offered_qos_profiles"`
}

func (t topicMetadata) fullType() string { return rosidl.FullName(t.Type) }

// unsupportedError is sound metadata of a bag that this release cannot read.
type unsupportedError struct{ error }

func readMetadata(path string) (metadata, error) {
	file, err := os.Open(path)
	if err != nil {
		return metadata{}, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxMetadataSize+1))
	if err != nil {
		return metadata{}, err
	}
	m, err := parseMetadata(text)
	if err != nil {
		return metadata{}, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func parseMetadata(text []byte) (metadata, error) {
	if len(text) > maxMetadataSize {
		return metadata{}, fmt.Errorf("it is over the limit of %d MiB", maxMetadataSize>>20)
	}
	var file metadataFile
	err := yaml.Unmarshal(text, &file)
	switch m := file.Metadata; {
	case m.Version > newestVersion:
		return m, unsupportedError{fmt.Errorf("version %d is newer than %d, the last one known; name a storage file to read it alone", m.Version, newestVersion)}
	case err != nil:
		return m, err
	case m.Version < 1 || len(m.RelativeFilePaths) == 0:
		return m, errors.New("it lacks the version or the list of files")
	case m.CompressionFormat != "" && m.CompressionFormat != "zstd":
		return m, unsupportedError{fmt.Errorf("the compression %q is not zstd", m.CompressionFormat)}
	default:
		return m, nil
	}
}
